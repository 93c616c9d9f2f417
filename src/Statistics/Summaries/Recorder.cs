using System.Numerics;

namespace DoseGrain.Statistics;

/// <summary>Runs batches of trials under every strategy, and tallies them in the order of their numbers.</summary>
internal sealed class Recorder(Experiment experiment)
{
    private const int Vectors = TrialRunner.BatchSize / LaneArray.Width;

    /// <summary>The planned strategy's squared errors in the present batch, by estimand and trial.</summary>
    private readonly Lanes[] plannedSquares = new Lanes[Vectors * experiment.Estimands.Length];

    /// <summary>By trial: the efficiency, each measure, and each estimand's error and coverage.</summary>
    private readonly Lanes[] columns =
        new Lanes[Vectors * (1 + experiment.Measures.Length + (2 * experiment.Estimands.Length))];

    private readonly CellCounts[] patients = [.. experiment.Cells.Select(cells => new CellCounts(cells))];

    /// <summary>The planned strategy goes first, so that the others can be paired with it.</summary>
    private readonly int[] order =
        [.. Enumerable.Range(0, experiment.Strategies.Length).OrderBy(s => s == experiment.Planned ? 0 : 1)];

    private readonly DecisionCounts?[] decisions =
        [.. experiment.Strategies.Select(_ => DecisionCounts.For(experiment))];

    public Tally Tally => field ??= new(
        [
            .. experiment.Cells.Select(cells => new StrategyTally(
                [.. experiment.Measures.Select(measure => measure.Name), .. decisions[0]?.Names ?? []],
                experiment.Estimands.Length,
                experiment.Candidates,
                cells.Count)),
        ]);

    public void Record(TrialRunner runner, long first, int count, CancellationToken cancellation = default)
    {
        for (int done = 0; done < count; done += TrialRunner.BatchSize)
        {
            int size = Math.Min(count - done, TrialRunner.BatchSize);
            foreach (int s in order)
            {
                cancellation.ThrowIfCancellationRequested();
                Gather(runner.Run(first + done, size, s, cancellation), s);
                Add(s);
            }

            Tally.Trials += size;
        }

        foreach (int s in order)
        {
            patients[s].MoveTo(Tally.Strategies[s]);
            decisions[s]?.MoveTo(Tally.Strategies[s]);
        }
    }

    private static void AddCounts(StrategyTally tally, SimulatedTrial trial)
    {
        for (int bits = (int)trial.Diagnostics; bits != 0; bits &= bits - 1)
        {
            tally.Diagnostics[BitOperations.TrailingZeroCount(bits)]++;
        }

        if (tally.Selections.Length > 0 && trial.Fit.Selected >= 0)
        {
            tally.Selections[trial.Fit.Selected]++;
        }
    }

    /// <summary>Adds the trials in which both squared errors exist.</summary>
    [MethodImpl(Kernel.Options)]
    private static void AddPairs(EstimateTally tally, ReadOnlySpan<Lanes> planned, Span<Lanes> own, Span<Lanes> scratch)
    {
        for (int v = 0; v < own.Length; v++)
        {
            Lanes missing = ~LaneMask.IsFinite(planned[v] + own[v]);
            scratch[v] = planned[v] | missing;
            own[v] |= missing;
        }

        tally.SquaredErrors.Merge(PairedMoments.Of(scratch, own));
    }

    /// <summary>Adds a batch's counts to the tally, and writes its other results into the columns.</summary>
    [MethodImpl(Kernel.Options)]
    private void Gather(ReadOnlySpan<SimulatedTrial> batch, int strategy)
    {
        const int Next = TrialRunner.BatchSize;
        Span<double> all = LaneMath.Scalars(columns.AsSpan());
        if (batch.Length < TrialRunner.BatchSize)
        {
            all.Fill(double.NaN);
        }

        double[] centers = experiment.Centers;
        for (int t = 0; t < batch.Length; t++)
        {
            SimulatedTrial trial = batch[t];
            int at = t;
            all[at] = trial.Efficiency - 1;
            foreach (double value in trial.Measures)
            {
                all[at += Next] = value;
            }

            for (int i = 0; i < centers.Length; i++)
            {
                all[at += Next] = trial.Fit.Estimates[i].Value - centers[i];
                all[at += Next] = trial.Covered[i] is { } covered ? Convert.ToInt32(covered) : double.NaN;
            }

            patients[strategy].Add(trial.Data.Pooled.Enrolled);
            decisions[strategy]?.Add(trial);
            AddCounts(Tally.Strategies[strategy], trial);
        }
    }

    private void Add(int strategy)
    {
        StrategyTally tally = Tally.Strategies[strategy];
        int column = 0;
        tally.Efficiency.Add(Column(column++));
        foreach (ref Moments measure in tally.Measures.AsSpan(0, experiment.Measures.Length))
        {
            measure.Merge(Moments.Of(Column(column++)));
        }

        for (int i = 0; i < tally.Estimates.Length; i++, column += 2)
        {
            EstimateTally own = tally.Estimates[i];
            own.Errors.Add(Column(column));
            own.Covered.Merge(Moments.Of(Column(column + 1)));
            Span<Lanes> planned = plannedSquares.AsSpan(i * Vectors, Vectors);
            if (strategy == experiment.Planned)
            {
                Column(column).CopyTo(planned);
            }

            if (experiment.Planned >= 0)
            {
                AddPairs(own, planned, Column(column), scratch: Column(column + 1));
            }
        }
    }

    private Span<Lanes> Column(int index) => columns.AsSpan(index * Vectors, Vectors);
}
