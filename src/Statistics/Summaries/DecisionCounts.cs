using MathNet.Numerics.Distributions;

namespace DoseGrain.Statistics;

/// <summary>
/// Counts one strategy's decisions by dose and by the true largest effect. A tally keeps the counts as named moments,
/// after those of the measures.
/// </summary>
internal sealed class DecisionCounts
{
    /// <summary>The prior of the largest effect is cut into this many ranges of equal probability.</summary>
    private const int Ranges = 12;

    /// <summary>A cut that is nearer to the minimum or the target than this many prior SDs gives way to it.</summary>
    private const double LeastWidth = 0.1;

    private static readonly DecisionOutcome[] Outcomes = Enum.GetValues<DecisionOutcome>();

    private readonly Scenario scenario;
    private readonly PosteriorDoses doses;

    /// <summary>
    /// The ends of the ranges of the true largest effect; empty unless truths are drawn from the prior.
    /// </summary>
    private readonly double[] ends = [];

    /// <summary>In the order of <see cref="Names"/>.</summary>
    private readonly (double Count, double Sum, double Squares)[] sums;

    private DecisionCounts(Scenario scenario)
    {
        this.scenario = scenario;
        doses = new PosteriorDoses(scenario, []);
        if (scenario.DrawsTruths)
        {
            var prior = new CurvePrior(scenario);
            double[] stated = [scenario.Decision!.Minimum, scenario.Decision.Target];
            IEnumerable<double> cuts = Enumerable.Range(0, Ranges + 1)
                .Select(i => Normal.InvCDF(prior.EffectMean, prior.EffectSd, (double)i / Ranges))
                .Where(cut => stated.All(effect => Math.Abs(cut - effect) > LeastWidth * prior.EffectSd));
            ends = [.. cuts.Union(stated).Order()];
        }

        Names =
        [
            .. Enumerable.Range(0, doses.Arms).SelectMany(row => (string[])[ChosenName(row), ClosedName(row)]),
            .. Enumerable.Range(0, Math.Max(ends.Length - 1, 0))
                .SelectMany(range => Outcomes.Select(outcome => NameOf(range, outcome)).Prepend(EffectName(range))),
        ];
        sums = new (double, double, double)[Names.Length];
    }

    public string[] Names { get; }

    /// <returns>Null where the scenario has no decision.</returns>
    public static DecisionCounts? For(Experiment experiment) =>
        experiment.Scenario.Decision is null ? null : new DecisionCounts(experiment.Scenario);

    public void Add(SimulatedTrial trial)
    {
        if (trial.Conclusion is not { } conclusion)
        {
            return;
        }

        for (int row = 0; row < doses.Arms; row++)
        {
            Add(2 * row, row > 0 && conclusion.Dose == row ? 1 : 0);
            Add((2 * row) + 1, trial.Decision.Closed.Has(row) ? 1 : 0);
        }

        if (ends.Length > 0)
        {
            double effect = trial.Truth!.Largest;
            int found = ends.AsSpan().BinarySearch(effect);
            int first = (2 * doses.Arms) + (((found >= 0 ? found : ~found) - 1) * (1 + Outcomes.Length));
            Add(first, effect);
            for (int i = 0; i < Outcomes.Length; i++)
            {
                Add(first + 1 + i, conclusion.Outcome == Outcomes[i] ? 1 : 0);
            }
        }
    }

    public void MoveTo(StrategyTally tally)
    {
        Span<Moments> own = tally.Measures.AsSpan()[^sums.Length..];
        for (int i = 0; i < sums.Length; i++)
        {
            own[i].Merge(Moments.OfPowerSums(sums[i].Count, sums[i].Sum, sums[i].Squares));
            sums[i] = default;
        }
    }

    /// <param name="patients">The strategy's mean patients, by the arms' keys.</param>
    public SimulatedArm[] Arms(StrategyTally tally, Allocation patients) =>
    [
        .. from arm in doses.Listed
        let row = doses.RowOf(arm.Key)
        let mean = patients.Doses.Zip(patients.Patients).Sum(cell => cell.First == arm.Key ? cell.Second : 0)
        select new SimulatedArm(arm.Name, arm.Dose, mean)
        {
            // Row 0 is never chosen or closed, and so serves for a comparator too.
            Chosen = scenario.Decision!.Dose is null ? null : RateOf(tally, ChosenName(Math.Max(row, 0))),
            Closed = scenario.ClosesArms ? RateOf(tally, ClosedName(Math.Max(row, 0))) : null,
        },
    ];

    /// <returns>The ranges that have trials; null unless truths are drawn from the prior.</returns>
    public DecisionsAtEffect[]? ByTrueEffect(StrategyTally tally) => ends.Length == 0 ? null :
    [
        .. from range in Enumerable.Range(0, ends.Length - 1)
        let effects = tally.Measure(EffectName(range))
        where effects.Count > 0
        select new DecisionsAtEffect(
            ends[range],
            ends[range + 1],
            effects.Mean,
            RateOf(tally, NameOf(range, DecisionOutcome.Go)),
            RateOf(tally, NameOf(range, DecisionOutcome.Consider)),
            RateOf(tally, NameOf(range, DecisionOutcome.Stop))),
    ];

    public TrueEffectSummary Describe(TrueEffects truth) =>
        new(truth.Largest, [.. doses.Listed.Select(arm => arm.Dose is null ? double.NaN : truth[doses.RowOf(arm.Key)])])
        {
            RightArms = [.. doses.ByDose.Where(truth.IsRight).Select(row => doses.ArmAt(row).Name)],
        };

    private static string ChosenName(int row) => Invariant($"chosen/{row}");

    private static string ClosedName(int row) => Invariant($"closed/{row}");

    private static string EffectName(int range) => Invariant($"range/{range}");

    private static string NameOf(int range, DecisionOutcome outcome) => Invariant($"range/{range}/{outcome}");

    private static Rate RateOf(StrategyTally tally, string name) =>
        Summarizer.RateOf(tally.Measure(name).Sum, tally.Measure(name).Count);

    private void Add(int index, double value) =>
        sums[index] = (sums[index].Count + 1, sums[index].Sum + value, sums[index].Squares + (value * value));
}
