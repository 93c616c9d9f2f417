using System.Text.Json;
using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Reports.Json;

internal static class FitJson
{
    public static void Fit(this Utf8JsonWriter json, FitResult fit)
    {
        json.WriteString("status", Wording.Status(fit.Status));
        json.Named("estimates", fit.Estimates, estimate => json.Members(Fields.Estimate, estimate));
        json.Named("targets", fit.Targets, estimate => json.Members(Fields.Estimate, estimate));
        json.Number("rss", fit.Rss);
        json.Number("aic", fit.Aic);
        json.WriteNumber("patients", fit.Patients);
        if (fit.Sd is { } sd)
        {
            json.Numbers("sd", sd);
        }

        if (fit.Correlation is { } correlation)
        {
            json.Matrix("correlation", correlation);
        }

        json.List("candidates", fit.Candidates, json.Candidate);
        json.Object("rival", fit.Rival, rival =>
        {
            json.Number("aic", rival.Aic);
            json.Number("lackOfFitPValue", rival.LackOfFitPValue);
        });
    }

    public static void Interim(this Utf8JsonWriter json, InterimResult interim)
    {
        json.Object("fit", interim.Fit, json.Fit);
        json.WriteNumber("stage", interim.Stage);
        json.Object("design", interim.Design, json.Design);
        json.Object("overall", interim.Overall, json.Design);
        json.Object("certificate", interim.Certificate, json.Certificate);
        json.WriteBoolean("fallbackUsed", interim.FallbackUsed);
        json.Object("unchanged", interim.Unchanged, json.Comparison);
    }

    public static void Data(this Utf8JsonWriter json, DataFile data)
    {
        json.WriteString("file", data.Name);
        json.WriteString("sha256", data.Sha256);
        json.Words("options", data.Options.ToArguments());
        json.Object("reading", data.Reading, json.Reading);
        json.WriteNumber("enrolled", data.Enrolled);
        json.WriteNumber("pending", data.Pending);
        json.Groups(data.Data, data.Responses);
    }

    public static void Groups(this Utf8JsonWriter json, TrialData data, IReadOnlyList<string> responses) =>
        json.List("groups", data.Groups, group =>
        {
            json.Dose("dose", group.Dose);
            json.WriteNumber("enrolled", group.Enrolled);
            json.WriteNumber("observed", group.Observed);
            json.Map("means", responses.Zip(group.Means, KeyValuePair.Create), json.Number);
        });

    private static void Reading(this Utf8JsonWriter json, DataFileReading reading)
    {
        json.WriteString("layout", JsonNamingPolicy.KebabCaseLower.ConvertName(reading.Layout.ToString()));
        json.List("columns", reading.Columns, column =>
        {
            json.WriteString("role", column.Role);
            json.WriteString("header", column.Header);
        });
        json.List("filters", reading.Filters, filter =>
        {
            json.WriteString("column", filter.Column);
            json.WriteString("value", filter.Value);
        });
        json.Words("leftOut", reading.LeftOut);
        json.WriteString("sentence", reading.Sentence);
    }

    private static void Candidate(this Utf8JsonWriter json, CandidateFit candidate)
    {
        json.WriteString("name", candidate.Name);
        json.WriteString("status", Wording.Status(candidate.Status));
        json.Number("aic", candidate.Aic);
        json.Number("weight", candidate.Weight);
    }
}
