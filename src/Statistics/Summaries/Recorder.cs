using System.Numerics;

namespace DoseGrain.Statistics;

/// <summary>Runs a trial under every strategy, and adds it to a tally.</summary>
internal sealed class Recorder(Experiment experiment)
{
    /// <summary>The level of the lack-of-fit test.</summary>
    private const double Level = 0.05;

    private readonly double[] plannedSquares = [.. experiment.Estimands.Select(_ => double.NaN)];

    /// <summary>The planned strategy goes first, so that the others can be paired with it.</summary>
    private readonly int[] order =
        [.. Enumerable.Range(0, experiment.Strategies.Length).OrderBy(s => s == experiment.Planned ? 0 : 1)];

    public Tally Tally { get; } = new(
        [
            .. experiment.Cells.Select(
                cells => new StrategyTally(experiment.Estimands.Length, experiment.Candidates, cells.Count)),
        ]);

    public void Record(TrialRunner runner, long trial)
    {
        Tally.Trials++;
        foreach (int s in order)
        {
            TrialResult outcome = runner.Run(trial, s);
            StrategyTally tally = Tally.Strategies[s];
            tally.Efficiency.Add(outcome.Efficiency - 1);
            AddEstimates(tally, outcome.Estimates, isPlanned: s == experiment.Planned);
            AddPatients(tally.Cells, experiment.Cells[s], outcome.Patients);
            AddCounts(tally, outcome);
        }
    }

    private static void AddPatients(Span<CellSums> sums, DoseCells cells, DesignMeasure enrolled)
    {
        ReadOnlySpan<double> doses = enrolled.Doses;
        ReadOnlySpan<double> patients = enrolled.Weights;
        double inCell = 0;
        for (int i = 0, cell = 0; i < doses.Length; i++)
        {
            int next = cells.Of(doses[i], cell);
            inCell = next == cell ? inCell : 0;
            cell = next;
            ref CellSums sum = ref sums[cell];
            sum.Patients += patients[i];
            sum.Squares += patients[i] * ((2 * inCell) + patients[i]);
            sum.Doses += patients[i] * doses[i];
            inCell += patients[i];
        }
    }

    private static void AddCounts(StrategyTally tally, in TrialResult outcome)
    {
        for (int bits = (int)outcome.Outcomes; bits != 0; bits &= bits - 1)
        {
            tally.Outcomes[BitOperations.TrailingZeroCount(bits)]++;
        }

        if (outcome.Selected >= 0)
        {
            tally.Selections[outcome.Selected]++;
        }

        ref RivalSums rival = ref tally.Rival;
        rival.Tested += double.IsNaN(outcome.LackOfFit) ? 0 : 1;
        rival.Rejected += outcome.LackOfFit < Level ? 1 : 0;
        rival.Compared += double.IsNaN(outcome.AicLead) ? 0 : 1;
        rival.ModelPicked += outcome.AicLead > 0 ? 1 : 0;
    }

    private void AddEstimates(StrategyTally tally, Estimate[] estimates, bool isPlanned)
    {
        Span<EstimateSums> sums = tally.Estimates;
        for (int i = 0; i < estimates.Length; i++)
        {
            ref Estimate estimate = ref estimates[i];
            ref EstimateSums sum = ref sums[i];
            double truth = experiment.Centers[i];
            double error = estimate.Value - truth;
            tally.Errors[i].Add(error);
            sum.Intervals += double.IsNaN(estimate.Lower) ? 0 : 1;
            sum.Covered += estimate.Lower <= truth & truth <= estimate.Upper ? 1 : 0;
            double own = error * error;
            double planned = plannedSquares[i] = isPlanned ? own : plannedSquares[i];
            if (double.IsFinite(planned + own))
            {
                sum.Pairs++;
                sum.Planned += planned;
                sum.Own += own;
                sum.PlannedSquares += planned * planned;
                sum.OwnSquares += own * own;
                sum.Products += planned * own;
            }
        }
    }
}
