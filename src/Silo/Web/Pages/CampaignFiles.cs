using DoseGrain.Grains.Interfaces;
using DoseGrain.Reports;
using DoseGrain.Reports.Html;

namespace DoseGrain.Silo.Web.Pages;

/// <summary>A campaign's downloads, each with what it holds.</summary>
internal static class CampaignFiles
{
    private static readonly Dictionary<string, string> Tables = new()
    {
        ["design.csv"] = "The planned doses, shares and patients",
        ["trial.csv"] = "The trial's arms, ratios and patients",
        ["plan.csv"] = "The criterion's value, and the proof of optimality",
        ["targets.csv"] = "The target doses at the planning values",
        ["compare.csv"] = "The efficiency of each compared design",
        ["parts.csv"] = "The efficiency for each part of the criterion",
        ["sample-size.csv"] = "The patients on each dose for the wanted power",
        ["planned-means.csv"] = "Each arm's mean under each candidate",
        ["optimal.csv"] = "The optimal shares, as advice",
        ["optimal-risk.csv"] = "The trial and the optimal shares under each candidate",
        ["contrasts.csv"] = "The test's contrasts",
        ["power.csv"] = "The planned power under each candidate",
        ["simulated-power.csv"] = "The same by simulation, where events are few",
        ["power-curve.csv"] = "The planned power against the patients",
        ["test.csv"] = "The planned test's critical value and sample size",
        ["rankings.csv"] = "The strategies in order of merit",
        ["tests.csv"] = "The simulated test, and its sample size",
        ["estimates.csv"] = "The bias, RMSE and coverage of each estimate",
        ["measures.csv"] = "Power, type I error, patients and the other simulated measures",
        ["efficiency.csv"] = "The efficiency of the simulated trials",
        ["allocation.csv"] = "The mean patients on each dose",
        ["outcomes.csv"] = "The trials that were out of the ordinary",
        ["selection.csv"] = "How often each candidate was selected",
        ["discrimination.csv"] = "How often the model was told from its rival",
        ["truths.csv"] = "How the simulated data depart from the assumptions",
        ["prior.csv"] = "The prior for the effect and the control",
        ["prior-candidates.csv"] = "The candidates' prior probabilities and shapes",
        ["prior-curves.csv"] = "The range of the prior's curves at each dose",
        ["borrowing.csv"] = "The chance of a go if the control differs from its history",
        ["decisions.csv"] = "How often the trials decide go, consider and stop",
        ["chosen-doses.csv"] = "How often each dose goes forward, or is closed",
        ["decisions-by-effect.csv"] = "The decisions by the true effect that the prior drew",
        ["protocols.csv"] = "The best protocols, with their values",
        ["settings.csv"] = "The settings of those protocols",
        ["constraints.csv"] = "The constraints: what they cost a design, or whether a protocol meets them",
        ["sensitivity.csv"] = "What changing each setting of the winner costs",
        ["passed-over.csv"] = "The protocols that were invalid, and why",
        ["rounds.csv"] = "The best value in each round",
        ["departures.csv"] = "The worst type I error and power under each departure",
        ["stress.csv"] = "The rejection rate in each scenario",
    };

    public static Markup Render(CampaignStatus status, Document results)
    {
        Markup Item(string route, string file, string content) =>
            $"""
            <li><a href="/api/campaigns/{status.Campaign}/{route}" download="{file}">{file}</a>
            <span class="quiet">{content}</span></li>
            """;
        Markup Table(string file) => Item($"tables/{file}", file, Tables.GetValueOrDefault(file) ?? Columns(file));
        var search = results as SearchDocument;
        return $"""
            <p><a class="button primary" href="/api/campaigns/{status.Campaign}/report">Open the report</a></p>
            <details><summary>Download the results{(status.State == CampaignState.Completed ? "" : " so far")}</summary>
            <ul class="files">
            {Item("report", "report.html", "The report, as one page to send or print")}
            {Item("results", "results.json", "Every result, for R or another program")}
            {Item("study", "study.yaml", "The study as it was submitted")}
            {Markup.If(
                search?.Result.Best is not null, Item("best-study", OutputFolder.BestStudy, "The winner's study"))}
            {Markup.If(
                search?.Result.OneStage is not null,
                Item("one-stage-study", OutputFolder.OneStageStudy, "The best study without an interim"))}
            {Markup.Each(CsvReport.Tables(results).Select(table => table.FileName), Table)}
            </ul></details>
            """;
    }

    private static string Columns(string file) =>
        $"A table of {Typeset.List(CsvReport.Layouts().FirstOrDefault(table => table.FileName == file).Columns ?? [])}";
}
