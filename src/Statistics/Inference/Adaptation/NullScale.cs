namespace DoseGrain.Statistics;

/// <summary>
/// The flat truths at which a protocol's null law is simulated: nodes a factor of √2 apart in the standard deviation,
/// or of 2 in the odds. A trial is judged by the two nodes around its own estimate of that, so the level holds whatever
/// it is. Outcomes with a second parameter have such a row of nodes for each factor of 2 in their variance, and a trial
/// takes the nearest row. Row 0 is the plan's.
/// </summary>
internal sealed class NullScale
{
    /// <summary>The trials that leave a standard error of 0.0004 in a size of 0.025.</summary>
    private const long UsualTrials = 152_344;

    /// <summary>The same relative error, which a lower level needs more trials for.</summary>
    private const double RelativeError = 0.016;

    /// <summary>More than this many are run only if the study asks for them.</summary>
    private const long MostDefaultTrials = 4_000_000;

    /// <summary>Beyond a factor of at least a million from the plan, the law has reached its limit.</summary>
    private const int FarthestNode = 40;

    /// <summary>A node's number is its place in its row, plus this many for each row.</summary>
    private const int RowLength = 100;

    private static readonly double Step = Math.Log(2);

    private readonly double origin;

    /// <summary>The distance between nodes in a row.</summary>
    private readonly double spacing;

    public NullScale(Scenario scenario)
    {
        OutcomeModel outcomes = scenario.Response.CreateOutcomes(1);
        IsSingle = outcomes.IsLocationScale && RuleInvariance.ToShift(scenario) && RuleInvariance.ToScale(scenario);

        // A rule's pull can peak within a factor of 2 in the SD, which a straight line between such nodes cuts off:
        // with six stages aimed at an MED that made the size 0.0274. Rates act more slowly and vary more,
        // so the planned one lies midway between two nodes and most trials need no third.
        spacing = outcomes.IsLocationScale ? Step / 2 : Step;
        origin = outcomes.PlannedNullIndex - (outcomes.IsLocationScale ? 0 : Step / 2);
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

    /// <summary>The number of the node at a place in a row.</summary>
    public static int Node(int place, int row) => place + (RowLength * row);

    /// <summary>The row nearest to an <see cref="OutcomeModel.ExcessVariance"/>.</summary>
    public static int Row(double excess) => (int)Math.Round(Math.Clamp(excess / Step, -FarthestNode, FarthestNode));

    /// <summary>The <see cref="OutcomeModel.ExcessVariance"/> of a node.</summary>
    public static double ExcessAt(int node) => RowOf(node) * Step;

    /// <summary>The <see cref="OutcomeModel.NullIndex"/> of a node.</summary>
    public double IndexAt(int node) => origin + ((node - (RowLength * RowOf(node))) * spacing);

    /// <summary>Where a null index lies among the nodes.</summary>
    public double Position(double index) =>
        IsSingle || double.IsNaN(index) ? 0 : Math.Clamp((index - origin) / spacing, -FarthestNode, FarthestNode);

    public CalibrationSummary Summary(double alpha) => new(Trials, Math.Sqrt(alpha * (1 - alpha) / Trials));

    private static int RowOf(int node) => (int)Math.Round((double)node / RowLength);
}
