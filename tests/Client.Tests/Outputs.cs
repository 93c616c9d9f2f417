using System.Text;
using System.Text.Json.Nodes;
using DoseGrain.Reports;
using DoseGrain.Reports.Html;
using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Client.Tests;

/// <summary>Results that are computed in this process, in each of the forms that a user gets.</summary>
internal static class Outputs
{
    public static CampaignDocument Simulate(string text)
    {
        Study study = Study.Parse(text, "study.yaml");
        IEnumerable<ScenarioResult> results = Enumerable.Range(0, study.ScenarioCount)
            .Select(study.ScenarioAt)
            .Select(at => new ScenarioResult(
                at.Index,
                at.Settings,
                Planner.Plan(at.Scenario),
                new Simulator(at.Scenario).Run()));
        return new CampaignDocument("0", Engine.Version, study, [.. results], new Timing(1, 1));
    }

    public static FitDocument Fit(string text, string csv, string source = "data.csv")
    {
        Study study = Study.ParseDesign(text, "study.yaml");
        DataFile data = DataFile.Parse(Encoding.UTF8.GetBytes(csv), source, study.Design);
        return new FitDocument(study, data, Analysis.Fit(study.Design, data.Data));
    }

    public static InterimDocument Interim(string text, string csv)
    {
        Study study = Study.ParseDesign(text, "study.yaml");
        DataFile data = DataFile.Parse(Encoding.UTF8.GetBytes(csv), "data.csv", study.Design);
        return new InterimDocument(study, data, Analysis.Interim(study.Design, data.Data));
    }

    public static string Csv(Document document, string file) =>
        Text(CsvReport.Tables(document).Single(table => table.FileName == file).Write);

    public static JsonNode Json(Document document)
    {
        using var bytes = new MemoryStream();
        JsonReport.Write(bytes, document);
        return JsonNode.Parse(bytes.ToArray())!;
    }

    public static string Terminal(Document document) =>
        Text(writer => ResultView.Show(new Page(writer, int.MaxValue, styled: false), document));

    public static string Report(Document document) => Text(writer => HtmlReport.Write(writer, document));

    public static string Text(Action<TextWriter> write)
    {
        using var text = new StringWriter { NewLine = "\n" };
        write(text);
        return text.ToString();
    }
}
