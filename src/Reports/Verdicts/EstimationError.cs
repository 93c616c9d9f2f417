using DoseGrain.Statistics;
using DoseGrain.Studies;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Verdicts;

/// <summary>
/// The root mean squared error of an estimand. Of several, it is the geometric mean of theirs, which needs no common
/// unit. A trial without an estimate of a target dose counts with the worst error that the dose range allows, so a
/// design gains nothing by failing in the hard trials. A parameter has no worst error, and such trials are left out.
/// </summary>
/// <param name="range">The dose range, where the estimands are doses and the range is finite.</param>
internal sealed class EstimationError(string[] estimands, bool areTargets, string subject, Interval? range)
    : ErrorMetric
{
    public const string Scoring = "In a target dose's RMSE, a trial without an estimate counts with the worst error "
        + "that the dose range allows. Coverage is among the trials with an interval.";

    private const int MostNamed = 3;

    /// <summary>"the ED50", "the 5 targets".</summary>
    public string Subject => subject;

    /// <summary>Whether the score includes the trials without an estimate.</summary>
    public bool ScoresEveryTrial => range is not null;

    public override string Aim => areTargets ? "targets" : "parameters";

    public override IReadOnlyList<string> Estimands => estimands;

    public override string Measure => estimands.Length > 1 ? "geometric mean RMSE" : "RMSE";

    public override string Quantity => $"{Measure} of {Subject}";

    public override string ChartTitle => "Lowest RMSE / own RMSE";

    public override Metric InGeneral => new EstimationError([], areTargets, $"the {Aim}", range);

    public static EstimationError OfTargets(string[] targets, Interval? doses = null) => new(
        targets,
        areTargets: true,
        targets.Length > MostNamed ? $"the {targets.Length} targets" : $"the {List(targets.Select(Target))}",
        doses is { } known && double.IsFinite(known.High - known.Low) && targets.All(IsDose) ? doses : null);

    public static EstimationError OfParameters(string[] parameters) => new(
        parameters,
        areTargets: false,
        parameters is [var only] ? $"the parameter {only}" : $"the {parameters.Length} parameters",
        range: null);

    /// <summary>The same metric for some of its estimands.</summary>
    public EstimationError Of(params string[] some) => areTargets ? OfTargets(some, range) : OfParameters(some);

    public override string Claim(string score) =>
        $"estimates {Subject} with {(estimands.Length > 1 ? "a" : "an")} {Measure} of {score}";

    /// <summary>The mean of the relative errors bounds that of the geometric mean, whatever the correlations.</summary>
    public override Measured Score(StrategyResult result)
    {
        Measured[] each = [.. estimands.Select(name => Rmse(result.Estimates[name], result))];
        if (each is [var only])
        {
            return only;
        }

        double mean = Math.Exp(each.Average(rmse => Math.Log(rmse.Value)));
        return new Measured(mean, mean * each.Average(RelativeError));
    }

    public override long Count(StrategyResult result) =>
        ScoresEveryTrial ? result.Trials : estimands.Min(name => result.Estimates[name].Count);

    /// <summary>The RMSE of one estimand, with the worst error for each missing estimate where there is one.</summary>
    public Measured Rmse(EstimateSummary summary, StrategyResult result)
    {
        if (range is not { } doses || summary.Count == result.Trials || double.IsNaN(summary.Truth))
        {
            return new Measured(summary.Rmse, summary.RmseMcse);
        }

        // The squared errors are a mixture: those observed, and the worst one. A target that is defined beyond the
        // range can have larger errors than the range has, and a missing estimate must never lower the mean.
        double found = (double)summary.Count / result.Trials;
        double observed = summary.Count > 0 ? summary.Rmse * summary.Rmse : 0;
        double variance = summary.Count > 1 ? summary.Count * Math.Pow(2 * summary.Rmse * summary.RmseMcse, 2) : 0;
        double worst = Math.Max(observed, Math.Pow(Math.Max(summary.Truth - doses.Low, doses.High - summary.Truth), 2));
        double rmse = Math.Sqrt((found * observed) + ((1 - found) * worst));
        double mixed = (found * variance) + (found * (1 - found) * Math.Pow(worst - observed, 2));
        return new Measured(rmse, Math.Sqrt(mixed / result.Trials) / (2 * rmse));
    }

    protected override double ErrorOfLogRatio(ScoredStrategy one, ScoredStrategy other) =>
        estimands.Average(name => ErrorOfLogRatio(one, other, name));

    /// <summary>
    /// Strategies share their random numbers, and results hold the paired error of each against the planned one. It
    /// belongs to the scores only where every trial has both estimates. Other pairs count as independent, which
    /// overstates the error of positively correlated ones.
    /// </summary>
    private double ErrorOfLogRatio(ScoredStrategy one, ScoredStrategy other, string estimand)
    {
        EstimateSummary first = one.Result.Estimates[estimand];
        EstimateSummary second = other.Result.Estimates[estimand];
        EstimateSummary? paired = (one.Name, other.Name) switch
        {
            (StrategyNames.Planned, _) => second,
            (_, StrategyNames.Planned) => first,
            _ => null,
        };
        bool whole = first.Count == one.Result.Trials && second.Count == other.Result.Trials;
        double? pairedError = whole && paired is { RelativeEfficiency: > 0 }
            ? paired.RelativeEfficiencyMcse / (2 * paired.RelativeEfficiency)
            : null;
        return ErrorOfLogRatio(Rmse(first, one.Result), Rmse(second, other.Result), power: 2, pairedError);
    }
}
