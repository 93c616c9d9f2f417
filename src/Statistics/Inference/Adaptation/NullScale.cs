namespace DoseGrain.Statistics;

/// <summary>
/// The flat truths at which a protocol's null law is simulated: nodes a factor of 2 apart in the standard deviation or
/// the odds. A trial is judged by the two nodes around its own estimate of that, so the level holds whatever it is.
/// </summary>
internal sealed class NullScale
{
    /// <summary>The trials that leave a standard error of 0.0004 in a size of 0.025.</summary>
    private const long UsualTrials = 152_344;

    /// <summary>The same relative error, which a lower level needs more trials for.</summary>
    private const double RelativeError = 0.016;

    /// <summary>More than this many are run only if the study asks for them.</summary>
    private const long MostDefaultTrials = 4_000_000;

    /// <summary>Beyond a factor of a million from the plan, the law has reached its limit.</summary>
    private const int FarthestNode = 20;

    private static readonly double Step = Math.Log(2);

    private readonly double origin;

    public NullScale(Scenario scenario)
    {
        OutcomeModel outcomes = scenario.Response.CreateOutcomes(1);
        IsSingle = outcomes.IsLocationScale && RuleInvariance.ToShift(scenario) && RuleInvariance.ToScale(scenario);

        // The planned value lies midway between two nodes, so that trials which keep to it need no third.
        origin = outcomes.PlannedNullIndex - (IsSingle ? 0 : Step / 2);
        Trials = TrialsOf(scenario.Test!);
    }

    /// <summary>Whether every flat truth gives the same law, so that node 0 is the only one.</summary>
    public bool IsSingle { get; }

    /// <summary>The null trials at each node.</summary>
    public long Trials { get; }

    public static long TrialsOf(TestSettings test) => test.Trials ?? (long)Math.Clamp(
        Math.Ceiling((1 - test.Alpha) / (test.Alpha * RelativeError * RelativeError)),
        UsualTrials,
        MostDefaultTrials);

    /// <summary>The <see cref="OutcomeModel.NullIndex"/> of a node.</summary>
    public double IndexAt(int node) => origin + (node * Step);

    /// <summary>Where a null index lies among the nodes.</summary>
    public double Position(double index) =>
        IsSingle || double.IsNaN(index) ? 0 : Math.Clamp((index - origin) / Step, -FarthestNode, FarthestNode);

    public CalibrationSummary Summary(double alpha) => new(Trials, Math.Sqrt(alpha * (1 - alpha) / Trials));
}
