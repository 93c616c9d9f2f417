using DoseGrain.Reports.Tables;
using DoseGrain.Reports.Verdicts;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using static DoseGrain.Reports.Sentences.Phrases;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Decisions;

/// <summary>
/// What a campaign's trials decide. A go is right under some truths and false under others, so no figure here is an
/// average over both kinds, but for those under the prior.
/// </summary>
internal sealed class DecisionVerdict
{
    /// <summary>From this share of trials, the verdict says that goes name no dose.</summary>
    private const double Notable = 0.01;

    private readonly Evidence evidence;
    private readonly StrategyRun[] runs;

    private DecisionVerdict(Evidence evidence) => (this.evidence, runs) = (evidence, RunsOf(evidence, evidence.Own));

    /// <summary>The kinds of truth: above the minimum, at most the minimum, and drawn from the prior.</summary>
    public static (string Words, Func<StrategyRun, bool> Has)[] Truths { get; } =
    [
        ("if the drug works", Works),
        ("if it fails", Fails),
        ("under the prior", run => run.IsDrawn),
    ];

    /// <summary>Null for a study without a decision.</summary>
    public static DecisionVerdict? Of(Evidence evidence) =>
        RunsOf(evidence, evidence.Own).Length > 0 ? new DecisionVerdict(evidence) : null;

    public static StrategyRun[] RunsOf(Evidence evidence, string strategy) =>
        [.. evidence.RunsOf(strategy).Where(run => run.Has("go"))];

    public static bool Works(StrategyRun run) => run.ExceedsMinimum == true;

    public static bool Fails(StrategyRun run) => run.ExceedsMinimum == false;

    public static Measured Mean(IEnumerable<StrategyRun> some, string measure) =>
        MetricRankings.Mean(some.Select(run => run[measure]));

    public string Headline(string subject)
    {
        StrategyRun[] working = [.. runs.Where(Works)];
        StrategyRun[] failing = [.. runs.Where(Fails)];
        StrategyRun[] drawn = [.. runs.Where(run => run.IsDrawn)];
        StrategyRun? worst = failing.MaxBy(run => run["go"].Value);
        string[] claims = Given(
            working.Length > 0
                ? $"ends in a go in {Share(working, "go")} of trials"
                    + Spread(working, "go", " with an effect above the minimum")
                : null,
            worst is null ? null : $"ends in a false go in {(failing.Length > 1 ? "up to " : "")}"
                + $"{Percent(worst["go"].Value)} of trials{Under(worst)}",
            drawn.Length > 0
                ? $"ends in a go in {Share(drawn, "go")} of trials under the prior{Spread(drawn, "go")}. That is its "
                    + $"assurance of a go, and includes false goes in {Share(drawn, "falseGo")} of trials"
                : null);
        return Join(claims.Select((claim, i) => $"{(i == 0 ? subject : "It")} {claim}."))!;
    }

    /// <summary>The subject of the sentence on the test, whose power early goes lower.</summary>
    public string SubjectOfTest => runs.Any(run => run.Has("earlyGo") && run.Result.Test is not null)
        ? "With its early goes counted as no rejection, the trial"
        : "Apart from its decision, the trial";

    /// <summary>How often the trial does not decide, and how well it chooses its dose.</summary>
    public string Further()
    {
        string[] undecided =
        [
            .. Truths.Where(truth => runs.Any(truth.Has))
                .Select(truth => $"{Share(runs.Where(truth.Has), "consider")} {truth.Words}"),
        ];
        return Join(
            $"The chance of “consider”, which is neither go nor stop, is {List(undecided)}.",
            Dose("If the drug works", [.. runs.Where(Works)]),
            Dose("Under the prior", [.. runs.Where(run => run.IsDrawn)]))!;
    }

    /// <summary>The other designs' chances of a go, each beside its false goes.</summary>
    public string? OtherDesigns() => Join(
        from strategy in evidence.Strategies.Except([evidence.Own, StrategyNames.NoLook, StrategyNames.Oracle])
        let others = RunsOf(evidence, strategy)
        where others.Length == runs.Length && runs.Any(run => !Fails(run))
        let own = Mean(runs.Where(run => !Fails(run)), "correctGo")
        let other = Mean(others.Where(run => !Fails(run)), "correctGo")
        where other.Value - own.Value > 2 * double.Hypot(own.Mcse, other.Mcse)
        select $"{Quoted(strategy)} has more correct goes, {Percent(other.Value)} against {Percent(own.Value)}"
            + (runs.All(Works)
                ? ", but no truth shows its false goes."
                : $", with false goes in up to {Percent(others.Max(run => run["falseGo"].Value))} of trials against "
                    + $"{Percent(runs.Max(run => run["falseGo"].Value))}."));

    /// <summary>What the historical controls are worth, and whether the simulated truths show their price.</summary>
    public string? History()
    {
        if (evidence.Scenarios[0].Result.Plan.Prior?.Control is not { } control)
        {
            return null;
        }

        bool isVaried = evidence.Scenarios.Any(each => each.Result.Plan.Prior?.Control?.Patients != control.Patients);
        bool moves = evidence.Campaign.Study.Varied.Any(varied => varied.Path == "simulation.controlShift");
        return Join(
            isVaried ? $"In scenario {evidence.Scenarios[0].Result.Index}:" : null,
            PriorSentences.Worth(evidence.First, control),
            moves
                ? "Their price shows in the scenarios in which the control has moved."
                : "If the true control is better than the history, a false go can be much more likely than shown here. "
                    + "See the price of borrowing, or vary simulation.controlShift.");
    }

    public IEnumerable<string> Cautions()
    {
        if (evidence.Scenarios.Count == evidence.Campaign.Study.ScenarioCount && runs.All(Works))
        {
            yield return $"The chance of a false go is not shown: for that, add the truth {Simulation.Flat}.";
        }
        else if (runs.Any(Fails) && runs.All(run => !run.IsDrawn && !(Fails(run) && run.LargestEffect > 0))
            && evidence.First.Decision?.Minimum > 0)
        {
            yield return "The false goes are those of a drug without benefit. One whose effect is just under the "
                + "minimum gets more.";
        }

        StrategyRun? early = runs.Where(run => run.Result.Test is not null).MaxBy(run => run["earlyGo"].Value);
        if (early?["earlyGo"].Value is > 0 and double share)
        {
            yield return "An early go is no rejection. Those trials have no test, and count as not rejecting: "
                + $"{(runs.Length > 1 ? "up to " : "")}{Percent(share)} of trials{evidence.Where(early.Scenario)}.";
        }
    }

    /// <summary>The columns that the verdict's table has for the decisions.</summary>
    public IEnumerable<(string Title, Func<string, Cell> Cell)> Columns()
    {
        Func<string, Cell> Averaged(string measure, Func<StrategyRun, bool> has) => strategy =>
            RunsOf(evidence, strategy).Where(run => has(run) && run.Has(measure)).ToArray() is [_, ..] some
                ? Shown(Mean(some, measure))
                : "";
        yield return ("Go if it works", Averaged("go", Works));
        yield return ("Right dose", Averaged("rightDose", run => Works(run) && run.HasRightDose));
        yield return (
            runs.Count(Fails) > 1 ? "Worst false go" : "False go",
            strategy => RunsOf(evidence, strategy).Where(Fails).MaxBy(run => run["go"].Value) is { } worst
                ? Shown(worst["go"])
                : "");
        yield return ("Go under the prior", Averaged("go", run => run.IsDrawn));
    }

    private static Cell Shown(Measured share) => Cell.Percent(share.Value, share.Mcse);

    private static string Share(IEnumerable<StrategyRun> some, string measure) => Percent(Mean(some, measure).Value);

    /// <summary>" on average over 3 truths, and 61% at worst", with that truth.</summary>
    private string Spread(StrategyRun[] some, string measure, string kind = "")
    {
        StrategyRun worst = some.MinBy(run => run[measure].Value)!;
        return some.Length == 1
            ? Under(worst)
            : $" on average over {evidence.Counted(some.Length)}{kind}, and {Percent(worst[measure].Value)} at worst"
                + (worst.IsDrawn ? "" : ",") + Under(worst);
    }

    /// <summary>" at a true effect of 0.5 (with true curve = emax)".</summary>
    private string Under(StrategyRun run) => run.LargestEffect switch
    {
        null => runs.Count(other => other.IsDrawn) > 1 ? evidence.Where(run.Scenario) : "",
        0 when runs.Count(Fails) == 1 => " under a flat curve",
        { } effect => $" at a true effect of {Number(effect, 3)}"
            + (evidence.Campaign.Study.Varied is [{ Path: "simulation.truth.maxEffect" }]
                ? ""
                : evidence.Where(run.Scenario)),
    };

    private string? Dose(string truth, StrategyRun[] some)
    {
        some = [.. some.Where(run => run.Has("rightDose"))];
        if (some.Length == 0)
        {
            return null;
        }

        StrategyRun[] possible = [.. some.Where(run => run.HasRightDose)];
        double withoutDose = some.Average(run => run["go"].Value - run.Result.Arms!.Sum(arm => arm.Chosen?.Value ?? 0));
        return Join(
            possible.Length == 0
                ? $"{truth}, no dose is right: none truly exceeds the effect of the dose rule."
                : $"{truth}, the decision is a go with the right dose in {Share(possible, "rightDose")} of trials"
                    + $"{Spread(possible, "rightDose", possible.Length < some.Length ? " that have one" : "")}.",
            withoutDose >= Notable ? $"In {Percent(withoutDose)} a go comes with no dose that meets the rule." : null,
            Overstatement([.. some.Where(run => double.IsFinite(run["overstatement"].Mcse))]));
    }

    private string? Overstatement(StrategyRun[] some) => some.MaxBy(run => run["overstatement"].Value) switch
    {
        null => null,
        var worst when worst["overstatement"].Low <= 0 =>
            "On average the effect at the chosen dose is not overstated, beyond Monte Carlo error.",
        var worst => $"On average the effect at the chosen dose is overstated by {(some.Length > 1 ? "up to " : "")}"
            + $"{Number(worst["overstatement"].Value, 2)}{(some.Length > 1 ? Under(worst) : "")}.",
    };
}
