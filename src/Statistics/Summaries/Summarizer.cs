namespace DoseGrain.Statistics;

/// <summary>
/// Turns a tally into performance measures with Monte Carlo standard errors (Morris, White and Crowther 2019).
/// </summary>
internal sealed class Summarizer(Experiment experiment, Tally tally)
{
    public SimulationResult Result()
    {
        var strategies = new OrderedDictionary<string, StrategyResult>(
            experiment.Strategies.Select((strategy, s) => KeyValuePair.Create(strategy.Name, Summarize(s))));
        return new SimulationResult(
            strategies,
            [.. experiment.Warnings, .. Remarks(), .. strategies.SelectMany(Remarks)]);
    }

    private static Rate RateOf(double hits, double count)
    {
        double share = hits / count;
        return new Rate(share, Math.Sqrt(share * (1 - share) / count), (long)count);
    }

    private static T Describe<T>(Series series, double center)
        where T : Spread, new() => new()
        {
            Count = series.Count,
            Mean = center + series.Mean,
            Mcse = series.MeanMcse,
            Median = center + series.Quantile(0.5),
            MedianMcse = series.QuantileMcse(0.5),
            Q05 = center + series.Quantile(0.05),
            Q05Mcse = series.QuantileMcse(0.05),
            Q25 = center + series.Quantile(0.25),
            Q75 = center + series.Quantile(0.75),
            Q95 = center + series.Quantile(0.95),
            Q95Mcse = series.QuantileMcse(0.95),
        };

    /// <summary>A ratio of paired means, with the delta method's standard error.</summary>
    private static (double Ratio, double Mcse) RelativeEfficiency(EstimateSums sums)
    {
        double ratio = sums.Planned / sums.Own;
        double squares = sums.PlannedSquares - (2 * ratio * sums.Products) + (ratio * ratio * sums.OwnSquares);
        return double.IsFinite(ratio)
            ? (ratio, Series.Mcse(0, squares, sums.Pairs) * sums.Pairs / sums.Own)
            : (double.NaN, double.NaN);
    }

    private static IEnumerable<string> Remarks(KeyValuePair<string, StrategyResult> pair)
    {
        (string name, StrategyResult result) = pair;
        long failed = result.Outcomes["fitFailed"];
        if (failed == result.Trials)
        {
            yield return $"Under {name} no trial could be fitted, so there are no estimates. It may lack doses.";
        }
        else if (failed + result.Outcomes["targetUndefined"] is long gaps && gaps > 0.01 * result.Trials)
        {
            yield return Invariant($"Under {name}, {gaps} of {result.Trials} trials lack an estimate. ")
                + "Each estimate is summarised over the trials that have it.";
        }

        if (result.Discrimination?.Rejection.Count == 0)
        {
            yield return $"Under {name} the rival has no lack-of-fit test: that needs more doses than parameters.";
        }
    }

    private IEnumerable<string> Remarks()
    {
        string[] unknown = [.. experiment.Estimands.Where((_, i) => double.IsNaN(experiment.Truth.Values[i]))];
        if (unknown.Length > 0)
        {
            yield return $"The truth has no {string.Join(", ", unknown)}, so that has no bias, RMSE or coverage.";
        }

        if (experiment.Planned < 0)
        {
            yield return "There are no relative efficiencies, since the planned strategy is not run.";
        }

        if (tally.Trials < 2)
        {
            yield return "One trial gives no Monte Carlo standard errors.";
        }

        if (tally.Trials == experiment.Simulation.Trials
            && experiment.Simulation.Precision is { } precision
            && !tally.Strategies.All(strategy => strategy.Efficiency.MeanMcse < precision))
        {
            yield return Invariant($"The precision {precision} was not reached within {tally.Trials} trials.");
        }
    }

    private StrategyResult Summarize(int strategy)
    {
        StrategyTally sums = tally.Strategies[strategy];
        return new StrategyResult
        {
            Trials = tally.Trials,
            Efficiency = Describe<EfficiencySummary>(sums.Efficiency, 1),
            Estimates = new OrderedDictionary<string, EstimateSummary>(
                experiment.Estimands.Select((name, i) => KeyValuePair.Create(name, Estimate(sums, i)))),
            Allocation = Allocation(sums.Cells.ToArray(), experiment.Cells[strategy]),
            Outcomes = new OrderedDictionary<string, long>(
                DiagnosticNames.All.Select((name, bit) => KeyValuePair.Create(name, (long)sums.Outcomes[bit]))),
            Selection = experiment.Candidates > 0 ? Selection(sums.Selections.ToArray()) : null,
            Discrimination = experiment.Truth.Side is { } side ? Discrimination(side, sums.Rival) : null,
        };
    }

    private static Discrimination Discrimination(string side, RivalSums sums) => new(
        side,
        RateOf(sums.Rejected, sums.Tested),
        RateOf(sums.ModelPicked, sums.Compared),
        side == "neither"
            ? null
            : RateOf(side == "model" ? sums.ModelPicked : sums.Compared - sums.ModelPicked, sums.Compared));

    private OrderedDictionary<string, Rate> Selection(double[] counts) => new(
        experiment.Scenario.Robust!.CandidateNames.Select(
            (name, i) => KeyValuePair.Create(name, RateOf(counts[i], counts.Sum()))));

    private EstimateSummary Estimate(StrategyTally sums, int estimand)
    {
        Series errors = sums.Errors[estimand];
        double truth = experiment.Truth.Values[estimand];

        // Every measure against the truth is NaN where there is none.
        double known = double.IsNaN(truth) ? double.NaN : 1;
        double rmse = known * Math.Sqrt(errors.MeanSquare);
        Rate coverage = RateOf(sums.Estimates[estimand].Covered, sums.Estimates[estimand].Intervals);
        (double ratio, double ratioMcse) = RelativeEfficiency(sums.Estimates[estimand]);
        return Describe<EstimateSummary>(errors, experiment.Centers[estimand]) with
        {
            Truth = truth,
            Bias = known * errors.Mean,
            BiasMcse = known * errors.MeanMcse,
            Rmse = rmse,
            RmseMcse = rmse == 0 ? 0 : errors.MeanSquareMcse / (2 * rmse),
            Coverage = known * coverage.Value,
            CoverageMcse = known * coverage.Mcse,
            CoverageCount = double.IsNaN(truth) ? 0 : coverage.Count,
            RelativeEfficiency = known * ratio,
            RelativeEfficiencyMcse = known * ratioMcse,
        };
    }

    private Allocation Allocation(CellSums[] sums, DoseCells cells)
    {
        int[] used = [.. Enumerable.Range(0, sums.Length).Where(cell => sums[cell].Patients > 0)];
        return new Allocation(
            [.. used.Select(cell => DoseLine.Shown(cells.Knot(cell) ?? (sums[cell].Doses / sums[cell].Patients)))],
            [.. used.Select(cell => sums[cell].Patients / tally.Trials)],
            [.. used.Select(cell => Series.Mcse(sums[cell].Patients, sums[cell].Squares, tally.Trials))],
            used.Any(cell => cells.Knot(cell) is null));
    }
}
