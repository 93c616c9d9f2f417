using DoseGrain.Reports.Tables;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Decisions.DecisionText;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Decisions;

/// <summary>What the posterior shows of one trial, at its end or at an interim.</summary>
internal sealed record PosteriorFindings(PosteriorResult? Posterior, DecisionResult? Decision)
{
    public static Subject<PosteriorFindings> Of(Subject<FitResult> fit) =>
        fit.With(new PosteriorFindings(fit.Result.Posterior, fit.Result.Decision));

    public static Subject<PosteriorFindings> Of(Subject<InterimResult> interim) =>
        interim.With(new PosteriorFindings(interim.Result.Posterior, interim.Result.Decision));

    public bool IsClosed(PosteriorArm arm) => Decision is { } decision && arm.Dose is { } dose
        && (decision.DroppedArms.Count > 0 ? decision.DroppedArms.Contains(arm.Name) : decision.Dropped.Contains(dose));

    public bool GoesForward(PosteriorArm arm) => Decision is { Outcome: DecisionOutcome.Go, EndsTrial: not false } go
        && go.Dose is not null && arm.Dose == go.Dose && (go.Arm ?? arm.Name) == arm.Name;

    /// <summary>The arms with an effect of their own: neither the control nor a comparator.</summary>
    public IEnumerable<PosteriorArm> Doses => Posterior?.Arms.Where(arm => arm.Sd > 0) ?? [];
}

/// <summary>The tables of one trial's posterior and decision.</summary>
internal static class PosteriorTables
{
    private const int MostArms = 50;

    public static TableList<PosteriorFindings> All { get; } = new(Decision(), Effects(), Candidates(), History());

    /// <summary>The decisions of a replayed trial: at each look, and at its end.</summary>
    public static TableList<ReplayDocument> Replay { get; } = new(Table<ReplayDocument>
        .Of("replay-decisions", at =>
            from trial in at.Result.Strategies
            from look in trial.Stages.Select((stage, i) => (Stage: (int?)i, stage.Decision))
                .Append(trial.EarlyDecision is { } early ? (trial.Stages.Count, early) : (null, trial.Fit.Decision))
            where look.Decision is not null
            select (at.Result.Trial, trial.Strategy, look.Stage, Decision: look.Decision!))
        .Field("trial", row => row.Trial)
        .Field("strategy", row => row.Strategy)
        .Field("beforeStage", row => row.Stage)
        .Deciding(row => row.Decision));

    private static Table<T, TRow> Deciding<T, TRow>(this Table<T, TRow> table, Func<TRow, DecisionResult> of) => table
        .Field("outcome", row => Word(of(row).Outcome))
        .Field("aboveMinimum", row => of(row).AboveMinimum)
        .Field("aboveTarget", row => of(row).AboveTarget)
        .Field("dose", row => of(row).Dose)
        .Field("arm", row => of(row).Arm)
        .Field("dosesClosed", row => of(row).Dropped.Count)
        .Field("endsTrial", row => of(row).EndsTrial);

    private static ITable<PosteriorFindings> Decision() => Table<PosteriorFindings>
        .Of("decision", at => new[] { at.Result.Decision }.OfType<DecisionResult>())
        .Deciding(decision => decision);

    private static ITable<PosteriorFindings> Effects() => Table<PosteriorFindings>
        .Of("posterior-effects", at => (at.Result.Posterior?.Arms ?? []).Select(arm => (At: at, Arm: arm)))
        .Only((row, _) => row.Arm.Sd > 0)
        .Titled("The posterior of each dose's effect")
        .AtMost(MostArms, "arms")
        .Noted(row => Reading(row.At.Scenario))
        .Field("arm", row => row.Arm.Name)
        .Field("dose", row => row.Arm.Dose)
        .Field("regimen", row => row.Arm.Regimen)
        .LabelByArm(
            row => new ArmLabel(row.Arm.Dose ?? double.NaN, row.At.Scenario.Arms.Count > 0 ? row.Arm.Name : null),
            row => row.Arm.Name)
        .Number("mean", "Mean", row => row.Arm.Mean, mean => Number(mean, 3))
        .Number("sd", "SD", row => row.Arm.Sd, sd => Number(sd, 3))
        .Field("lower", row => row.Arm.Lower)
        .Field("upper", row => row.Arm.Upper)
        .Number(
            row => $"{Level(row.At.Result.Posterior!.Level)} credible interval",
            row => $"{Number(row.Arm.Lower, 3)} to {Number(row.Arm.Upper, 3)}")
        .Field("aboveDoseEffect", row => row.Arm.AboveDoseEffect)
        .Field("aboveDropEffect", row => row.Arm.AboveDropEffect)
        .Number(
            row => Exceeding(row.At.Scenario.Decision?.Dose?.Effect),
            row => row.Arm.AboveDoseEffect is { } chance ? Percent(chance) : "")
        .Number(
            row => Exceeding(row.At.Scenario.Decision?.Drop?.Effect),
            row => row.Arm.AboveDropEffect is { } chance && row.At.Scenario.Decision is var rules
                && rules!.Drop?.Effect != rules.Dose?.Effect
                    ? Percent(chance)
                    : "")
        .Field("goesForward", row => row.At.Result.GoesForward(row.Arm))
        .Field("closed", row => row.At.Result.IsClosed(row.Arm))
        .Text("Decision", row => (row.At.Result.GoesForward(row.Arm), row.At.Result.IsClosed(row.Arm)) switch
        {
            (true, true) => "goes forward, though closed",
            (true, false) => "goes forward",
            (false, true) => "closed",
            _ => "",
        });

    private static string Exceeding(double? effect) => $"P(effect > {Number(effect ?? double.NaN)})";

    private static ITable<PosteriorFindings> Candidates() => Table<PosteriorFindings>
        .Of("posterior-candidates", at =>
            from candidate in at.Result.Posterior?.Candidates.AsEnumerable() ?? []
            select (Name: candidate.Key, Probability: candidate.Value, Of: at.Result.Posterior!.Candidates.Count))
        .Only((row, _) => row.Of > 1)
        .Titled("The candidates' posterior probabilities")
        .Label("candidate", "Candidate", row => row.Name)
        .Number("probability", "Probability", row => row.Probability, probability => Percent(probability));

    private static ITable<PosteriorFindings> History() => Table<PosteriorFindings>
        .Of("history", at => new[] { at.Result.Posterior?.History }.OfType<HistoryCheck>())
        .Titled("The trial's control against the history")
        .Noted(_ => "p is the two-sided probability of so distant a mean, if the history holds. A p under 0.05 is a "
            + "conflict.")
        .Fields(check => check)
        .Number("Control's mean (SE)", check => new Cell(Number(check.Observed), Number(check.Se, 3)))
        .Number("History predicts", check => Number(check.Expected))
        .Number("p", check => Sentences.TestText.P(check.P, 0.05))
        .Number("Weight left on the history", check => Percent(check.Weight));
}
