using MathNet.Numerics.Distributions;

namespace DoseGrain.Statistics;

/// <summary>The power of a strategy's own test at any sample size, by simulation on the calling thread.</summary>
/// <param name="scenario">The result of <see cref="Scenario.Placed"/>, with a test.</param>
/// <param name="truths">The simulations to run at each sample size. They differ only in their truths.</param>
internal sealed class PowerSimulation(
    Scenario scenario,
    string strategy,
    IReadOnlyList<Simulation> truths,
    CancellationToken cancellation)
{
    /// <summary>This many trials give a power of 0.8 a Monte Carlo standard error of 0.004.</summary>
    public const int MostTrials = 10_000;

    /// <summary>With this many null trials for each trial, the critical value adds about as much error again.</summary>
    private const int NullTrialsEach = 4;

    /// <summary>The null trials beyond the critical value that a calibration needs at the least.</summary>
    private const int FewestBeyond = 50;

    /// <summary>
    /// A search simulates at most this many sample sizes, and none beyond this multiple of the first.
    /// </summary>
    private const int MostSizes = 8;
    private const double Farthest = 30;

    /// <summary>No step changes the sample size by more than this factor.</summary>
    private const double LongestStep = 3;

    /// <summary>Whether stages keep their stated patients, as they can if the last one takes the rest.</summary>
    private bool KeepsPatients => scenario.Stages is [.., { Patients: null, Share: null }];

    /// <summary>The share of trials that reject, under each truth.</summary>
    public Rate[] At(int patients)
    {
        Calibration? shared = null;
        return [.. truths.Select(truth =>
        {
            int trials = (int)Math.Min(truth.Trials, MostTrials);
            var experiment = new Experiment(Resized(patients, truth, trials), [], cancellation, shared);
            shared = experiment.Calibration;
            double share = (double)new TrialRunner(experiment).CountRejections(trials, 0, cancellation) / trials;
            return new Rate(share, Math.Sqrt(share * (1 - share) / trials), trials);
        })];
    }

    /// <summary>
    /// Seeks the least sample size with the wanted power, by secant steps: the normal score of a power is nearly
    /// straight in the root of the sample size. All sample sizes have the same random numbers.
    /// </summary>
    /// <param name="unit">The number of which each sample size is a multiple.</param>
    /// <param name="summary">Combines the powers under the truths into one, such as their mean.</param>
    /// <returns>
    /// The least sample size tried that has the wanted power, or else the one with the greatest power.
    /// </returns>
    public (int Patients, Rate Power, bool Reached) Seek(double wanted, int start, int unit, Func<Rate[], Rate> summary)
    {
        static double Score(double power) => Normal.InvCDF(0, 1, Math.Clamp(power, 1e-4, 1 - 1e-4));
        var tried = new SortedList<int, Rate>();
        int least = Math.Max(FewestPatients(), 2 * unit);
        int most = (int)Math.Min(Farthest * start, Limits.Patients);
        (double root, double score) = (0, Score(scenario.Test!.Alpha));
        for (int size = Math.Max(start, least); tried.Count < MostSizes && !tried.ContainsKey(size);)
        {
            Rate power = tried[size] = summary(At(size));
            if (power.Value >= wanted && power.Value - wanted <= power.Mcse)
            {
                break;
            }

            // Aiming a little above the wanted power ends the search on the right side of it.
            double slope = (Score(power.Value) - score) / (Math.Sqrt(size) - root);
            (root, score) = (Math.Sqrt(size), Score(power.Value));
            double step = (Score(wanted + (power.Mcse / 2)) - score) / Math.Max(slope, 1e-9);
            double next = Math.Clamp(Math.Pow(Math.Max(root + step, 0), 2), size / LongestStep, size * LongestStep);
            next = Between(tried, wanted, next);
            size = unit * (int)Math.Ceiling(Math.Clamp(next, least, most) / unit);
        }

        // A sample size within one Monte Carlo error of the wanted power counts only if no sample size reaches that
        // power.
        KeyValuePair<int, Rate> best = tried.FirstOrDefault(one => one.Value.Value >= wanted);
        best = best.Value is null ? tried.MaxBy(one => one.Value.Value) : best;
        return (best.Key, best.Value, best.Value.Value + best.Value.Mcse >= wanted);
    }

    /// <summary>
    /// Keeps a sample size between the greatest that was too small and the least that was large enough.
    /// </summary>
    private static double Between(SortedList<int, Rate> tried, double wanted, double size)
    {
        double high = tried.Where(one => one.Value.Value >= wanted).Min(one => (double?)one.Key) ?? double.MaxValue;
        double low = tried.Where(one => one.Key < high && one.Value.Value < wanted).Max(one => (double?)one.Key) ?? 0;
        return size > low && size < high ? size : high < double.MaxValue ? (low + high) / 2 : LongestStep * low;
    }

    /// <summary>Enough for the stages that keep their patients, and two for each arm in every stage.</summary>
    private int FewestPatients() => (KeepsPatients ? scenario.Stages.Sum(stage => stage.Patients ?? 0) : 0)
        + (scenario.Stages.Max(stage => stage.Completers) ?? 0)
        + (Math.Max(scenario.Stages.Count, 1) * 2 * Math.Min(scenario.Doses.Levels?.Count ?? 0, Limits.Arms)) + 10;

    private Scenario Resized(int patients, Simulation truth, int trials)
    {
        TestSettings test = scenario.Test!;
        long nullTrials = Math.Max(NullTrialsEach * trials, (long)Math.Ceiling(FewestBeyond / test.Alpha));
        Stage AsShare(Stage stage) => stage.Patients is { } own
            ? stage with { Patients = null, Share = (double)own / scenario.TotalPatients }
            : stage;
        return scenario with
        {
            Patients = patients,
            Stages = KeepsPatients ? scenario.StatedStages : [.. scenario.StatedStages.Select(AsShare)],
            Test = test with { Trials = Math.Min(NullScale.TrialsOf(test), nullTrials) },
            Simulation = truth with { Strategies = [strategy] },
        };
    }
}
