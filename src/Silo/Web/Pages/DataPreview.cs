using DoseGrain.Reports.Html;
using DoseGrain.Silo.Web.Forms;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using DoseGrain.Studies.Data;
using static System.FormattableString;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Silo.Web.Pages;

/// <summary>How the study would read an uploaded file, its first rows, and what it offers the form.</summary>
/// <param name="Table">Null where the file is no table.</param>
internal sealed record DataPreview(string Html, DataChoices? Table)
{
    private const int LongestCell = 40;

    /// <summary>A fault is an ordinary answer here: the rows are shown so that the user can mend it.</summary>
    public static DataPreview Of(ILookup<string, FormPart> form)
    {
        FormPart file = form["data"].Single();
        Study? study = UnlessFaulty(() => TrialForm.ReadStudy(form));
        DataSpecification? spec = study is null ? null : UnlessFaulty(() => Specification(study));
        FirstRows? rows = UnlessFaulty(() => FirstRows.Of(file.Bytes, file.Source, spec));
        DataFile? data = null;
        Markup reading;
        try
        {
            data = TrialForm.Read(form).Data;
            reading = Reading(data);
        }
        catch (InputException fault)
        {
            reading = AnalysisPage.Fault(fault);
        }

        return rows is null
            ? new DataPreview(reading.ToString(), null)
            : new DataPreview(
                Markup.Of($"{reading}{Rows(file.Source, rows)}").ToString(),
                new DataChoices(rows.Sheets, rows.Columns, DoseColumn(data, rows), Arms(spec?.Scenario)));
    }

    /// <summary>Options that contradict each other must not take away the lists in which to correct them.</summary>
    private static DataSpecification Specification(Study study) =>
        UnlessFaulty(() => new DataSpecification(study.Design, study.Data))
        ?? new DataSpecification(study.Design, new DataOptions { Sheet = study.Data.Sheet });

    private static T? UnlessFaulty<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static string? DoseColumn(DataFile? data, FirstRows rows) =>
        data?.Reading?.Columns.FirstOrDefault(column => column.Role == "dose")?.Header
        ?? ColumnNames.Dose.Append("arm")
            .SelectMany(usual => rows.Columns.Where(column => HeaderRow.Plain(column.Name) == usual))
            .FirstOrDefault()?.Name;

    private static string[] Arms(Scenario? scenario) => scenario switch
    {
        { Arms.Count: > 0 } => [.. scenario.TrialArms.Select(arm => arm.Name)],
        { Doses.Levels: { Count: <= Limits.Arms } levels } => [.. levels.Select(dose => Invariant($"{dose}"))],
        _ => [],
    };

    private static Markup Reading(DataFile data) =>
        $"""
        <section id="reading" class="answer" role="status">
        <p><b>The data are ready to analyse.</b></p><p>{data.Reading?.Sentence}</p></section>
        {PageWording.Of(Prose.Warnings(data.Warnings))}
        """;

    private static Markup Rows(string file, FirstRows rows)
    {
        HtmlTable<string[]> table = rows.Columns.Index().Aggregate(
            HtmlTable.Of(rows.Rows),
            (some, column) => some.Text(column.Item.Name, row => Shorten(row[column.Index], LongestCell)));
        string caption = $"{file}: the first {Count(rows.Rows.Count)} of {Count(rows.RowCount, "row")}";
        return $"<div id=\"first-rows\">{table.Render(caption)}</div>";
    }
}
