using DoseGrain.Statistics;
using DoseGrain.Studies;
using static DoseGrain.Reports.Wording;

namespace DoseGrain.Client;

/// <summary>A model fitted to data.</summary>
internal static class FitView
{
    /// <summary>Doses given by body weight differ for nearly every patient.</summary>
    private const int ListedGroups = 30;

    public static void Show(Page page, DataFile file, FitResult fit)
    {
        string pending = file.Pending > 0 ? $", {Count(file.Pending)} of them with no outcome yet" : "";
        string doses = Count(file.Data.Groups.Count, "dose");
        page.Paragraph($"{file.Name} holds {Count(file.Enrolled, "patient")} on {doses}{pending}.");
        if (file.Reading is { } reading)
        {
            page.Paragraph(reading.Sentence);
        }

        if (file.Data.Groups.Count <= ListedGroups)
        {
            page.Table(Groups(file.Data, file.Responses));
        }

        Show(page, fit);
        page.Paragraph($"Engine {Engine.Version}. SHA-256 of the data file: {file.Sha256}");
    }

    public static void Show(Page page, FitResult fit)
    {
        page.Paragraph(Summary(fit));
        if (fit.Status != FitStatus.Failed)
        {
            page.Table(Estimates(fit));
        }

        page.Table("Candidate curves", Candidates(fit));
        if (fit.Rival is { } rival)
        {
            string test = $"The test of its lack of fit gives p = {Number(rival.LackOfFitPValue, 3)}.";
            page.Paragraph($"The rival has AIC {Fixed(rival.Aic, 2)}. {test}");
        }
    }

    public static TextTable Groups(TrialData data, IReadOnlyList<string> responses)
    {
        bool pending = data.Groups.Any(group => group.Observed < group.Enrolled);
        int digits = DigitsFor([.. data.Groups.Select(group => group.Dose)]);
        var table = new TextTable(0, ["Dose", "Patients", "With outcome", .. responses.Select(name => $"Mean {name}")]);
        foreach (DoseGroup group in data.Groups)
        {
            string[] counts = [Count(group.Enrolled), pending ? Count(group.Observed) : ""];
            table.Add([Number(group.Dose, digits), .. counts, .. group.Means.Select(mean => Number(mean))]);
        }

        return table;
    }

    private static string Summary(FitResult fit)
    {
        if (fit.Status == FitStatus.Failed)
        {
            return "The fit failed.";
        }

        string status = fit.Status == FitStatus.AtBound ? "The fit ended at a bound" : "The fit converged";
        string sd = fit.Sd is null ? "" : $", residual SD {string.Join(" and ", fit.Sd.Select(each => Number(each)))}";
        string rss = double.IsNaN(fit.Rss) ? "" : $", RSS {Number(fit.Rss, 6)}";
        return $"{status}: AIC {Fixed(fit.Aic, 2)}{rss}{sd}.";
    }

    private static TextTable Estimates(FitResult fit)
    {
        var table = new TextTable(1, "", "Estimate", "Standard error", "Lower 95%", "Upper 95%");
        var rows = fit.Estimates.Concat(fit.Targets);
        foreach ((string name, (double value, double se, double lower, double upper)) in rows)
        {
            table.Add(name, Number(value), Number(se), Number(lower), Number(upper));
        }

        return table;
    }

    private static TextTable Candidates(FitResult fit)
    {
        var table = new TextTable(2, "Curve", "Fit", "AIC", "Weight");
        foreach (CandidateFit candidate in fit.Candidates ?? [])
        {
            table.Add(candidate.Name, Status(candidate.Status), Fixed(candidate.Aic, 2), Percent(candidate.Weight));
        }

        return table;
    }
}
