using DoseGrain.Reports.Decisions;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Html;

/// <summary>The report of a campaign. It charts the whole sweep, and gives a few scenarios in detail.</summary>
internal static class CampaignReport
{
    private const int MostInDetail = 3;
    private const int MostOpeningRows = 12;
    private const int MostPrintedRows = 60;
    private const int MostRows = 1000;

    private const string Efficiency = "Bias, RMSE and coverage are those of the simulated trials at their real size. A "
        + "trial's large-sample efficiency compares its allocation with the best one-stage design for the true curve: "
        + "at 50%, a large trial takes twice the patients to match it.";

    public static Markup Render(CampaignDocument document, CancellationToken cancellation)
    {
        if (document.Scenarios.Count == 0)
        {
            return Prose.Opening(document.Opening, document.Warnings);
        }

        var sweep = new Sweep(document);
        ScenarioResult example = sweep.Example;
        return $"""
            {(sweep.Simulated ? VerdictSection.Render(document.Verdict) : Prose.Answer(document.Opening))}
            {Prose.Warnings([.. document.Warnings.Except(document.Opening.Notices)])}
            {(sweep.Simulated ? Simulated(sweep, example, cancellation) : Designed(sweep, example, cancellation))}
            {AllScenarios(sweep)}
            """;
    }

    private static Markup Designed(Sweep sweep, ScenarioResult example, CancellationToken cancellation)
    {
        Scenario scenario = sweep.ScenarioOf(example);
        Markup across = sweep.Scenarios.Count == 1 ? Markup.Empty : $"""
            <h2>Across the scenarios</h2>
            {SweepFigures.Efficiencies(sweep)}
            {SweepFigures.Designs(sweep)}
            {SweepTables.Range(sweep)}
            {SimulationProtocol.Varied(sweep)}
            <p>The sections that follow are for scenario {example.Index}, with {sweep.Settings(example.Index)}.</p>
            """;
        return $"""
            {across}
            <h2>The design</h2>
            {DesignReport.Details(sweep.Document.SubjectOf(example, example.Plan))}
            {DesignReport.Proof(scenario, example.Plan, cancellation)}
            {DesignReport.Assumed(scenario)}
            """;
    }

    private static Markup Simulated(Sweep sweep, ScenarioResult example, CancellationToken cancellation)
    {
        Scenario scenario = sweep.ScenarioOf(example);
        string which = sweep.Axes.Count > 0 ? $" of scenario {example.Index}" : "";

        // Another engine would draw other trials than those that were counted. A study about power shows no fits.
        bool replayable = sweep.Document.EngineVersion == Engine.Version && sweep.HasEfficiencies;
        return $"""
            {DecisionSections.Chances(sweep, example)}
            {Overview(sweep, example)}
            {DecisionSections.Price(sweep, cancellation)}
            {FollowUpFigure.Render(sweep)}
            {SimulationProtocol.Render(sweep, example)}
            <h2>Performance</h2>
            <p>{Markup.If(sweep.HasEfficiencies, $"{Efficiency} ")}Standard errors of percentages are in percentage
            points.</p>
            {Markup.If(sweep.Scenarios.Count > 1, SweepTables.Range(sweep))}
            {Markup.If(sweep.Scenarios.Count > MostInDetail, SweepTables.Outcomes(sweep))}
            {Markup.Each(InDetail(sweep, example), each => Detail(sweep, each.Result, each.Reason))}
            {(replayable ? ExampleTrials.Render(scenario, example, cancellation) : Markup.Empty)}
            <h2>The {(example.Plan.Trial is null ? "design" : "trial")}{which}</h2>
            {Prose.Answer(CampaignAnswer.Of(sweep))}
            {DesignReport.Details(sweep.Document.SubjectOf(example, example.Plan))}
            {SweepFigures.Designs(sweep)}
            {DesignReport.Proof(scenario, example.Plan, cancellation)}
            """;
    }

    private static Markup Overview(Sweep sweep, ScenarioResult example)
    {
        Markup figures = sweep.Document.Study.ScenarioCount > 1
            ? SweepFigures.Performance(sweep, SweepFigures.Efficiencies)
            : new ScenarioSection(sweep.Document, example).Means();
        return sweep.Scenarios.Count <= MostOpeningRows
            ? $"{VerdictSection.Tables(sweep.Document.Verdict, MostOpeningRows)}{figures}"
            : figures;
    }

    /// <summary>Every scenario where they are few, or else the central one and two extremes.</summary>
    private static IEnumerable<(ScenarioResult Result, string Reason)> InDetail(Sweep sweep, ScenarioResult example)
    {
        if (sweep.Scenarios.Count <= MostInDetail)
        {
            return sweep.Scenarios.Select(result => (result, ""));
        }

        Contender first =
            (sweep.Document.Verdict?.ByMetric is [var main, ..] ? sweep.AtRealSize(main) : sweep).Contenders[0];
        (ScenarioResult Result, string Reason)[] chosen = sweep.Ranked(first) is [var worst, .., var best]
            ? [(worst, $", the worst for “{first.Name}”"), (best, $", the best for “{first.Name}”"), (example, "")]
            : [(example, "")];
        return chosen.DistinctBy(each => each.Result.Index).OrderBy(each => each.Result.Index != example.Index);
    }

    private static Markup Detail(Sweep sweep, ScenarioResult result, string reason)
    {
        Markup heading = $"<h3>Scenario {result.Index}{reason}: {sweep.Settings(result.Index)}</h3>";
        return result.Simulation is null ? Markup.Empty : $"""
            {Markup.If(sweep.Axes.Count > 0, heading)}
            {new ScenarioSection(sweep.Document, result).Render()}
            """;
    }

    private static Markup AllScenarios(Sweep sweep)
    {
        int count = sweep.Scenarios.Count;
        Markup table = $"""
            {Markup.If(count > MostOpeningRows, VerdictSection.Tables(sweep.Document.Verdict, MostRows))}
            {SweepTables.Scenarios(sweep, [.. sweep.Scenarios.Take(MostRows)], index => $"{index}")}
            """;
        string listed = count > MostRows ? $"the first {Count(MostRows)} scenarios" : $"all {Count(count)} scenarios";
        return Markup.If(
            count > MostOpeningRows || (count > 1 && sweep.HasEfficiencies),
            $"""
            <h2>Every scenario</h2>
            <p>The CSV tables and results.json hold every result of every scenario.</p>
            {(count <= MostPrintedRows ? table : $"<details><summary>Show {listed}</summary>{table}</details>")}
            """);
    }
}
