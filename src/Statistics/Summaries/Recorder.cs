using System.Numerics;

namespace DoseGrain.Statistics;

/// <summary>Runs batches of trials under every strategy, and tallies them in the order of their numbers.</summary>
internal sealed class Recorder(Experiment experiment)
{
    /// <summary>The planned strategy's squared errors in the present batch, by trial and estimand.</summary>
    private readonly double[] plannedSquares =
        [.. Enumerable.Repeat(double.NaN, TrialRunner.BatchSize * experiment.Estimands.Length)];

    /// <summary>The planned strategy goes first, so that the others can be paired with it.</summary>
    private readonly int[] order =
        [.. Enumerable.Range(0, experiment.Strategies.Length).OrderBy(s => s == experiment.Planned ? 0 : 1)];

    public Tally Tally { get; } = new(
        [
            .. experiment.Cells.Select(cells => new StrategyTally(
                [.. experiment.Measures.Select(measure => measure.Name)],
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
                Add(runner.Run(first + done, size, s, cancellation), s);
            }

            Tally.Trials += size;
        }
    }

    private static void AddPatients(StrategyTally tally, DoseCells cells, DesignMeasure enrolled)
    {
        ReadOnlySpan<double> doses = enrolled.Doses;
        ReadOnlySpan<double> patients = enrolled.Weights;
        int cell = cells.Of(doses[0], 0);
        double inCell = 0;
        for (int i = 0; i < doses.Length; i++)
        {
            int next = i + 1 < doses.Length ? cells.Of(doses[i + 1], cell) : -1;
            tally.CellDoses[cell] += patients[i] * doses[i];
            inCell += patients[i];
            if (next != cell)
            {
                tally.CellPatients[cell].Add(inCell);
                inCell = 0;
                cell = next;
            }
        }
    }

    private static void AddCounts(StrategyTally tally, SimulatedTrial trial)
    {
        for (int bits = (int)trial.Diagnostics; bits != 0; bits &= bits - 1)
        {
            tally.Diagnostics[BitOperations.TrailingZeroCount(bits)]++;
        }

        if (trial.Selected >= 0)
        {
            tally.Selections[trial.Selected]++;
        }
    }

    private static void AddMeasures(Span<Moments> moments, ReadOnlySpan<double> values)
    {
        for (int m = 0; m < values.Length; m++)
        {
            if (double.IsFinite(values[m]))
            {
                moments[m].Add(values[m]);
            }
        }
    }

    private void Add(ReadOnlySpan<SimulatedTrial> batch, int strategy)
    {
        StrategyTally tally = Tally.Strategies[strategy];
        int estimands = experiment.Estimands.Length;
        for (int t = 0; t < batch.Length; t++)
        {
            SimulatedTrial trial = batch[t];
            Span<double> planned = plannedSquares.AsSpan(t * estimands, estimands);
            tally.Efficiency.Add(trial.Efficiency - 1);
            AddMeasures(tally.Measures, trial.Measures);
            AddEstimates(tally, trial, planned, isPlanned: strategy == experiment.Planned);
            AddPatients(tally, experiment.Cells[strategy], trial.Data.Pooled.Enrolled);
            AddCounts(tally, trial);
        }
    }

    private void AddEstimates(StrategyTally tally, SimulatedTrial trial, Span<double> planned, bool isPlanned)
    {
        Estimate[] estimates = trial.Estimates;
        for (int i = 0; i < estimates.Length; i++)
        {
            ref Estimate estimate = ref estimates[i];
            EstimateTally own = tally.Estimates[i];
            double truth = experiment.Centers[i];
            double error = estimate.Value - truth;
            own.Errors.Add(error);
            if (trial.Covered[i] is { } covered)
            {
                own.Covered.Add(covered ? 1 : 0);
            }

            planned[i] = isPlanned ? error * error : planned[i];
            if (double.IsFinite(planned[i] + (error * error)))
            {
                own.SquaredErrors.Add(planned[i], error * error);
            }
        }
    }
}
