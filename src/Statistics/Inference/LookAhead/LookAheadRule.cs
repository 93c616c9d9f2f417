namespace DoseGrain.Statistics;

/// <summary>
/// Gives a stage the shares with the least <see cref="ErrorForecast"/>, by a greedy search. It puts all patients on the
/// best dose, then moves half to the best second dose, and then a third to the best third dose. Even shares win if they
/// are as good. It keeps nothing from one trial to the next.
/// </summary>
internal sealed class LookAheadRule : AllocationRule
{
    /// <summary>A fourth step gains little, even for a stage of half the trial.</summary>
    private const int MostSteps = 3;

    /// <summary>
    /// The forecast assumes that later stages spread this share evenly, and allocate the rest like the stage being
    /// chosen. With 0 the effect error is the same, but the rule neglects the doses that give the test its power.
    /// </summary>
    private const double EvenLater = 0.25;

    private readonly string[] names;
    private readonly ShapePosterior posterior;
    private readonly ErrorForecast forecast;
    private readonly DesignMeasure even;

    /// <summary>For each level, the shares that give it as much as the bounds allow.</summary>
    private readonly double[][] favouring;

    /// <summary>The shares after the last step, those being tried, and the patients that these lead to.</summary>
    private readonly double[] reached;
    private readonly double[] tried;
    private readonly double[] coming;

    /// <summary>By level, the patients of later stages whose doses do not depend on the stage being chosen.</summary>
    private readonly double[] fixedPatients;
    private double dependentPatients;

    private LookAheadRule(Scenario scenario, Protocol protocol)
        : base(protocol, scenario.Doses)
    {
        IReadOnlyList<double> levels = scenario.Doses.Levels!;
        IReadOnlyList<Candidate> truths = LookAhead.TruthsOf(scenario);
        double plannedSd = ((NormalResponse)scenario.Response).Sd[0];
        names = Candidate.NamesOf(truths);
        posterior = new ShapePosterior([.. levels], truths, scenario.Allocation!.EffectCv, plannedSd);
        forecast = new(posterior, new FittableShapes(scenario), levels.Count, LookAhead.PairsOf(scenario));
        var bounds = new ShareBounds(scenario.Doses);
        even = DesignMeasure.Of(levels, new double[levels.Count]);
        bounds.Center(even.Weights);
        favouring = [.. levels.Select((_, level) => Favouring(level, levels.Count, bounds))];
        reached = new double[levels.Count];
        tried = new double[levels.Count];
        coming = new double[levels.Count];
        fixedPatients = new double[levels.Count];
    }

    public static LookRuleKind Kind { get; } =
        new(MayStop: false, (scenario, protocol, _) => new LookAheadRule(scenario, protocol));

    public override LookFindings Describe(Trial trial, NextStage next, LookFindings findings)
    {
        if (!Protocol.IsChosenAtLook(next.Index) || next.Patients == 0 || trial.Decision.Fallback != Fallback.None)
        {
            return findings;
        }

        ProjectLaterStages(next.Index, next.Patients);
        posterior.Update(trial.Analysed);
        IEnumerable<CandidatePosterior> candidates = posterior.Truths.Zip(
            names, (truth, name) => new CandidatePosterior(name, truth.Probability, truth.Scale, truth.ScaleSd));
        double error = Forecast(trial.Decision.Weights.Weights).Error;
        return findings with { LookAhead = new(error, Forecast(even.Weights).Error, [.. candidates]) };
    }

    /// <summary>
    /// The rule needs no fitted curve. It falls back on the planned shares only if the arms have no estimates.
    /// </summary>
    protected override void Choose(ReadOnlySpan<Trial> batch, NextStage next)
    {
        ProjectLaterStages(next.Index, next.Patients);
        foreach (Trial trial in batch)
        {
            next.Cancellation.ThrowIfCancellationRequested();
            posterior.Update(trial.Analysed);
            if (double.IsNaN(posterior.Sd))
            {
                trial.Decision.Weights.CopyFrom(Protocol.Stages[next.Index].Weights);
                (trial.Decision.Fallback, trial.Decision.Solution) = (Fallback.FitFailed, Solution.None);
                trial.Diagnostics |= Diagnostics.InterimFitFailed | Diagnostics.FallbackUsed;
                continue;
            }

            trial.Decision.Weights.CopyFrom(even);
            Improve(trial.Decision.Weights.Weights, Math.Min(next.Patients, MostSteps));
            (trial.Decision.Fallback, trial.Decision.Solution) = (Fallback.None, Solution.None);
        }
    }

    /// <summary>
    /// The shares that give one level as much as its bound allows. The rest goes to the other levels, in proportion to
    /// what their bounds leave free.
    /// </summary>
    private static double[] Favouring(int level, int count, ShareBounds bounds)
    {
        double[] least = [.. Enumerable.Range(0, count).Select(bounds.Least)];
        double[] room = [.. least.Select((share, i) => bounds.Most(i) - share)];
        double free = Math.Max(1 - least.Sum(), 0);
        double own = Math.Min(free, room[level]);
        double others = room.Sum() - room[level];
        double filled = others > 0 ? (free - own) / others : 0;
        return [.. least.Select((share, i) => share + (i == level ? own : filled * room[i]))];
    }

    private void ProjectLaterStages(int stage, int size)
    {
        Array.Clear(fixedPatients);
        dependentPatients = size;
        for (int later = stage + 1; later < Protocol.Stages.Length; later++)
        {
            PlannedStage planned = Protocol.Stages[later];
            bool chosen = Protocol.IsChosenAtLook(later);
            dependentPatients += chosen ? (1 - EvenLater) * planned.Size : 0;
            for (int i = 0; i < fixedPatients.Length; i++)
            {
                int given = planned.Patients.Doses.IndexOf(even.Doses[i]);
                fixedPatients[i] += chosen ? EvenLater * planned.Size * even.Weights[i]
                    : given < 0 ? 0
                    : planned.Patients.Weights[given];
            }
        }
    }

    /// <summary>Step s moves 1 / s of the shares towards one level, as in the algorithm of Wynn (1970).</summary>
    private void Improve(Span<double> shares, int steps)
    {
        (int Lacking, double Error) least = (int.MaxValue, double.PositiveInfinity);
        for (int step = 1; step <= steps; step++)
        {
            shares.CopyTo(reached);
            foreach (double[] towards in favouring)
            {
                for (int i = 0; i < tried.Length; i++)
                {
                    tried[i] = (((step - 1) * reached[i]) + towards[i]) / step;
                }

                if (!shares.SequenceEqual(tried) && Forecast(tried) is var found && found.CompareTo(least) < 0)
                {
                    least = found;
                    tried.CopyTo(shares);
                }
            }
        }

        if (Forecast(even.Weights).CompareTo(least) <= 0)
        {
            even.Weights.CopyTo(shares);
        }
    }

    private (int Lacking, double Error) Forecast(ReadOnlySpan<double> shares)
    {
        for (int i = 0; i < coming.Length; i++)
        {
            coming[i] = fixedPatients[i] + (dependentPatients * shares[i]);
        }

        return forecast.Of(coming);
    }
}
