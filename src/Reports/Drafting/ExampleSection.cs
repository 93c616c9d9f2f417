using DoseGrain.Reports.Decisions;
using DoseGrain.Reports.Html;
using DoseGrain.Reports.Manuscripts;
using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Tables;
using DoseGrain.Statistics;
using static System.FormattableString;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Drafting;

/// <summary>The first few simulated trials, replayed to show how single trials run.</summary>
internal static class ExampleSection
{
    private const int Shown = 4;

    public static IEnumerable<Block?> Of(ProtocolDraft draft, CancellationToken cancellation)
    {
        if (draft.Campaign is not { } campaign)
        {
            return [];
        }

        var sweep = new Sweep(campaign);
        string own = draft.Request.OwnStrategy;
        ScenarioResult[] scenarios =
        [
            .. campaign.Scenarios
                .Where(each => each.Simulation!.Strategies[own].Test?.FlatTruth == true
                    || each.Simulation.TrueEffects?.Largest == 0)
                .Take(1)
                .Prepend(sweep.Example)
                .DistinctBy(each => each.Index),
        ];

        // A calibrated test would need all its null trials again, which the campaign has stored only for itself.
        bool isTested = draft.Outline.TestMethod != TestMethodNames.Calibrated;
        int trials = Shown / scenarios.Length;
        Example[] examples = [.. scenarios.SelectMany(one => Replay(sweep, one, own, trials, isTested, cancellation))];
        string names = List(scenarios.Select(each => Name(sweep, each)));
        TableBlock table = Table(examples);
        return
        [
            new HeadingBlock("Example trials"),
            new ParagraphBlock(
                new TableReference(table, $"shows the first trials of {names}."),
                "They were not selected for their results.",
                scenarios.Length > 1 ? "Trials with the same number share their random numbers." : null,
                isTested || examples[0].Trial.Fit.Test is not null ? null : "Their calibrated test is left out here"
                    + (ExampleTrials.WithoutCalibration(draft.Trial) == draft.Trial.Fit
                        ? "."
                        : ", so their curves were chosen without it."),
                Invariant($"The command dosegrain replay study.json --scenario {scenarios[0].Index} --trial 0 ")
                    + "shows one in full."),
            table,
            new FigureBlock(
                "The example trials.",
                "Points are the arms' observed means, without any adjustment, and bars their enrolled patients.",
                examples.SelectMany(example => ExampleTrials.Figures(example.Scenario, example.Trial, example.Title))),
        ];
    }

    private static string Name(Sweep sweep, ScenarioResult result) =>
        Invariant($"scenario {result.Index}") + (sweep.Axes.Count > 0 ? $" ({sweep.Settings(result.Index)})" : "");

    private static IEnumerable<Example> Replay(
        Sweep sweep, ScenarioResult result, string strategy, int trials, bool isTested, CancellationToken cancellation)
    {
        Scenario scenario = sweep.ScenarioOf(result);
        var simulator = new Simulator(scenario with { Fit = ExampleTrials.WithoutCalibration(scenario) }, cancellation);
        return Enumerable.Range(0, (int)Math.Min(trials, result.Trials)).Select(number => new Example(
            Invariant($"Scenario {result.Index}, trial {number}"),
            scenario,
            simulator.Replay(number, isTested).Single(replay => replay.Strategy == strategy)));
    }

    private static TableBlock Table(Example[] examples)
    {
        string[] titles = ["Trial", "Patients by stage", "Interim analyses", "Test", "Decision", "Estimates"];
        return new TableBlock(new Grid(
            "Example trials",
            [.. titles.Select(title => new Header(title, false))],
            [
                .. examples.Select(each => (Cell[])
                [
                    each.Title,
                    each.Scenario.Stages.Count > 1
                        ? string.Join("; then ", each.Trial.Stages.Select(stage => DesignText.Brief(stage.Design)))
                        : "",
                    Interims(each),
                    Test(each),
                    Decision(each.Trial),
                    each.Trial.Fit.Leading() is null ? "the fit failed" : ExampleTrials.Estimates(each.Trial.Fit),
                ]),
            ])
        {
            Keys = 1,
            Note = examples.Any(each => each.Trial.Fit.Targets.Values.Any(target => double.IsNaN(target.Value)))
                ? "A dash stands for a target that the trial's fitted curve does not have."
                : null,
        });
    }

    private static string Interims(Example example)
    {
        TrialReplay trial = example.Trial;
        FutilityRule? rule = example.Scenario.Test?.Futility;
        string? Power(FutilityResult? look) => rule is null || look is null
            ? null
            : $"{TestText.Name(rule.Power)} {DecisionText.Probability(look.Of(rule.Power), rule.Below)}";
        return string.Join("; ", Phrases.Given(
        [
            .. trial.Stages.SelectMany(stage => new[]
            {
                Power(stage.Futility),
                stage.Decision is { } made && DecisionText.Closed(made) is { } closed ? $"closed {closed}" : null,
                stage.FallbackUsed ? "used the planning values" : null,
            }),
            Power(trial.Stop),
            trial.Stop?.Stop == true ? "stopped for futility"
                : trial.EarlyDecision is { EndsTrial: true } early ? $"early {DecisionText.Word(early.Outcome)}"
                : null,
        ]));
    }

    private static string Test(Example example) => example.Trial.Fit.Test switch
    {
        null => "",
        { P: double.NaN } => "none",
        var test => $"{(test.Rejected ? "rejects" : "does not reject")} "
            + $"(p-value {TestText.P(test.P, example.Scenario.Test!.Alpha)})",
    };

    /// <summary>A trial that ends early keeps its interim's decision, and futility counts as a stop.</summary>
    private static string Decision(TrialReplay trial) =>
        (trial.EarlyDecision is { EndsTrial: true } early ? early : trial.Fit.Decision) switch
        {
            null => "",
            _ when trial.Stop?.Stop == true => DecisionText.Word(DecisionOutcome.Stop),
            { Outcome: DecisionOutcome.Go, Dose: { } dose } go => $"go, with {DecisionText.Arm(go.Arm, dose)}",
            var other => DecisionText.Word(other.Outcome),
        };

    private sealed record Example(string Title, Scenario Scenario, TrialReplay Trial);
}
