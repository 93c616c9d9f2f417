namespace DoseGrain.Statistics;

/// <summary>Whether the equal-tailed credible interval of the largest effect holds the true one.</summary>
internal sealed class CoveredMeasure(MeasureKind kind, double level) : Measure(kind)
{
    private readonly double[] tails = TailsOf(level);

    public static double[] Levels { get; } = [0.8, 0.95];

    public static MeasureKind[] Kinds { get; } = [.. Levels.Select(KindOf)];

    /// <summary>The posterior probabilities of exceeding the interval's upper and lower limits.</summary>
    public static double[] TailsOf(double level) => [(1 - level) / 2, (1 + level) / 2];

    public override double Of(SimulatedTrial trial, IFittedCurve? curve) => double.IsNaN(trial.AboveTruth)
        ? double.NaN
        : Indicator(trial.AboveTruth >= tails[0] && trial.AboveTruth <= tails[1]);

    private static MeasureKind KindOf(double level, int index)
    {
        string percent = Invariant($"{100 * level:0}");
        var info = new MeasureInfo(
            $"covered{percent}",
            $"{percent}% interval covers",
            $"The {percent}% credible interval of the largest effect holds the true one.",
            IsRate: true);
        return new(info, (scenario, _) => scenario.HasPosterior ? new CoveredMeasure(Kinds[index], level) : null);
    }
}
