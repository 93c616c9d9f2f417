namespace DoseGrain.Statistics;

/// <summary>Whether the estimated MED has a true effect close to delta (Matsuura et al. 2022).</summary>
/// <param name="place">The index of the MED among a trial's estimates.</param>
/// <param name="interval">NaN at its lower end where the truth never has 0.9 times the effect.</param>
internal sealed class DoseInIntervalMeasure(int place, Interval interval) : Measure(DoseInInterval)
{
    /// <summary>The share of delta by which the true effect at the estimated dose may miss it.</summary>
    private const double Leeway = 0.1;

    public static MeasureKind DoseInInterval { get; } = new(
        new(
            "doseInInterval",
            "MED in interval",
            "The estimated MED lies between the true doses for 0.9 and 1.1 times delta. No MED is a miss.",
            IsRate: true),
        Create);

    public override double Of(SimulatedTrial trial, IFittedCurve? curve) => double.IsNaN(interval.Low)
        ? double.NaN
        : Indicator(
            trial.Fit.Estimates[place].Value >= interval.Low && trial.Fit.Estimates[place].Value <= interval.High);

    /// <summary>If the truth never has 1.1 times the effect, the interval runs to the top dose.</summary>
    private static DoseInIntervalMeasure? Create(Scenario scenario, Truth truth)
    {
        Goal[] goals = Targets.GoalsOf(scenario.Criterion);
        int target = Array.FindIndex(goals, goal => goal.Criterion is MedCriterion);
        if (target < 0 || truth.IsDrawn || scenario.Layout is { Regimens.Length: > 1 })
        {
            return null;
        }

        var med = (MedCriterion)goals[target].Criterion;
        double low = truth.ValueOf(med with { Delta = (1 - Leeway) * med.Delta });
        double high = truth.ValueOf(med with { Delta = (1 + Leeway) * med.Delta });
        var interval = new Interval(low, double.IsNaN(high) ? scenario.DoseRange.Max : high);
        return new DoseInIntervalMeasure(scenario.Model.Free.Length + target, interval);
    }
}
