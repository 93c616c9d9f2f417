using MathNet.Numerics.Distributions;

namespace DoseGrain.Statistics;

/// <summary>
/// The inverse normal combination Σ wₛ Φ⁻¹(1 − pₛ), with wₛ² the planned shares (Lehmacher and Wassmer 1999). Each pₛ
/// is the one-sided contrast test's on one stage's patients, and so is uniform under a flat curve however the stage was
/// chosen. With two sides each direction is combined apart, at half the level, so that opposite stages cancel.
/// </summary>
/// <param name="shares">The stages' planned shares of the trial.</param>
internal sealed class CombinationTest(TestPlan plan, double[] shares) : FinalTest(plan)
{
    /// <summary>Stands for the strongest contrast of each stage.</summary>
    private const int AnyContrast = -1;

    /// <summary>Stages' normal scores are clamped to this, so that opposite infinities are never added.</summary>
    private const double GreatestScore = 30;

    /// <summary>
    /// For each accuracy of integration, how far from the critical value a sum must be to settle the decision.
    /// </summary>
    private static readonly double[] Margins = [0.05, 0.005, 0];

    private readonly double[] weights = [.. shares.Select(Math.Sqrt)];
    private readonly ContrastTest[] stages = [.. shares.Select(_ => new ContrastTest(plan))];
    private readonly bool[] tested = new bool[shares.Length];
    private readonly int[] patients = new int[shares.Length];
    private readonly double critical = -Normal.InvCDF(0, 1, plan.Settings.Alpha / plan.Settings.Sides);

    /// <summary>
    /// By stage. A stage's test reads the arms' own variances again when it integrates, so none is shared.
    /// </summary>
    private readonly AnalysedData[] analysed = [.. shares.Select(_ => new AnalysedData())];

    protected override void Prepare(Trial trial, CancellationToken cancellation)
    {
        for (int s = 0; s < stages.Length; s++)
        {
            (tested[s], patients[s]) = (false, 0);
            if (s < trial.Data.Count)
            {
                trial.Analysed.Analysis.Analyse(trial.Data[s], analysed[s]);
                (tested[s], patients[s]) = (stages[s].Update(analysed[s].Estimates), trial.Data[s].Patients);
            }
        }
    }

    protected override int Direction() =>
        Sum(AnyContrast, 1, Accuracy.Full) == Statistic(AnyContrast, Accuracy.Full) ? 1 : -1;

    protected override bool Rejects() => IsSignificant(AnyContrast);

    protected override bool IsSignificant(int contrast)
    {
        for (Accuracy accuracy = Accuracy.Quick; ; accuracy++)
        {
            double excess = Statistic(contrast, accuracy) - critical;
            if (!(Math.Abs(excess) < Margins[(int)accuracy]))
            {
                return excess >= 0;
            }
        }
    }

    /// <summary>
    /// Combines the contrast's adjusted p-values of the stages. None is below its stage's overall p-value, so a
    /// contrast is significant only if the whole test rejects.
    /// </summary>
    protected override double AdjustedP(int contrast) =>
        Math.Min(Sides * Normal.CDF(0, 1, -Statistic(contrast, Accuracy.Full)), 1);

    protected override TestResult Complete(TestResult result, bool possible) => result with
    {
        Method = TestMethodNames.Combination,
        Statistic = possible ? Statistic(AnyContrast, Accuracy.Full) : double.NaN,
        CriticalValue = critical,
        P = possible ? AdjustedP(AnyContrast) : double.NaN,
        Stages = possible ? [.. Scores()] : null,
    };

    /// <summary>The stages' scores, in the direction that gives the test's statistic.</summary>
    private IEnumerable<StageScore> Scores()
    {
        int direction = Direction();
        for (int s = 0; s < stages.Length; s++)
        {
            double score = Score(s, AnyContrast, direction, Accuracy.Full);
            double p = tested[s] ? Normal.CDF(0, 1, -score) : double.NaN;
            yield return new StageScore(s, patients[s], p, score, weights[s]);
        }
    }

    private double Statistic(int contrast, Accuracy accuracy) => Sides == 1
        ? Sum(contrast, 1, accuracy)
        : Math.Max(Sum(contrast, 1, accuracy), Sum(contrast, -1, accuracy));

    private double Sum(int contrast, int direction, Accuracy accuracy)
    {
        double sum = 0;
        for (int s = 0; s < stages.Length; s++)
        {
            sum += weights[s] * Score(s, contrast, direction, accuracy);
        }

        return sum;
    }

    /// <summary>
    /// A stage's normal score. A stage without a test scores 0, and a contrast that is flat on a stage's doses scores
    /// at most 0.
    /// </summary>
    private double Score(int stage, int contrast, int direction, Accuracy accuracy)
    {
        if (!tested[stage])
        {
            return 0;
        }

        ContrastTest test = stages[stage];
        double score = contrast == AnyContrast ? test.NormalScore(accuracy, direction)
            : double.IsNaN(test.Statistics[contrast]) ? Math.Min(test.NormalScore(accuracy, direction), 0)
            : test.Null.Joint.OfMaximum(direction * test.Statistics[contrast], test.Null.Degrees, 1, accuracy)
                .NormalScore;
        return Math.Clamp(score, -GreatestScore, GreatestScore);
    }
}
