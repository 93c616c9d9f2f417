namespace DoseGrain.Statistics;

/// <summary>
/// Turns a tally into performance measures with Monte Carlo standard errors (Morris, White and Crowther 2019).
/// </summary>
internal sealed class Summarizer(Experiment experiment, Tally tally, CancellationToken cancellation)
{
    /// <summary>No warning is given if at most this share of trials lacks an estimate.</summary>
    private const double RareShare = 0.01;

    private readonly DecisionCounts? decisions = DecisionCounts.For(experiment);

    private bool IsComplete =>
        tally.Trials == experiment.Simulation.Trials || new PrecisionGoal(experiment).IsMet(tally);

    public SimulationResult Result()
    {
        var strategies = new OrderedDictionary<string, StrategyResult>(
            experiment.Strategies.Select((strategy, s) => KeyValuePair.Create(strategy.Name, Summarize(s))));
        return new SimulationResult(
            strategies,
            [.. experiment.Warnings, .. Remarks(), .. Gaps(strategies)])
        {
            TrueEffects = experiment.TrueEffects is { } truth ? decisions?.Describe(truth) : null,
        };
    }

    public static Rate RateOf(double hits, double count)
    {
        double share = hits / count;
        return new Rate(share, Math.Sqrt(share * (1 - share) / count), (long)count);
    }

    private static T Describe<T>(Distribution series, double center)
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

    /// <summary>
    /// Warnings of missing results. They hold no counts, so that a campaign can merge its scenarios'.
    /// </summary>
    private IEnumerable<string> Gaps(OrderedDictionary<string, StrategyResult> strategies)
    {
        static bool NeverFits(StrategyResult result) => result.Outcomes["fitFailed"] == result.Trials;
        string Under(Func<StrategyResult, bool> holds) =>
            $"Under {Names.Listed([.. strategies.Where(pair => holds(pair.Value)).Select(pair => pair.Key)])}";
        if (strategies.Values.Any(NeverFits))
        {
            yield return $"{Under(NeverFits)} no trial could be fitted, so there are no estimates. "
                + "There may be too few doses.";
        }

        // Where the truth has no target, it is right that a trial finds none.
        bool hasTarget = experiment.Truth.Values.Skip(experiment.Scenario.Model.Free.Length).Any(double.IsFinite);
        long Lacking(StrategyResult result) =>
            result.Outcomes["fitFailed"] + (hasTarget ? result.Outcomes["targetUndefined"] : 0);
        if (strategies.Values.Any(result => !NeverFits(result) && Lacking(result) > RareShare * result.Trials))
        {
            yield return "Some trials lack an estimate, and are counted among those out of the ordinary. Each estimate "
                + "is summarised over the trials that have it.";
        }

        static bool NeverTests(StrategyResult result) => result.Discrimination?.Rejection.Count == 0;
        if (strategies.Values.Any(NeverTests))
        {
            yield return $"{Under(NeverTests)} the rival has no lack-of-fit test: that needs more doses than "
                + "parameters.";
        }
    }

    private IEnumerable<string> Remarks()
    {
        string[] unknown = [.. experiment.Estimands.Where((_, i) => double.IsNaN(experiment.Truth.Values[i]))];
        bool hasArms = experiment.Scenario.Arms.Count > 0;
        if (unknown.Length > 0 && !hasArms)
        {
            yield return $"The truth has no {string.Join(", ", unknown)}, so that has no bias, RMSE or coverage.";
        }

        if (experiment.Planned < 0 && !hasArms)
        {
            yield return "There are no relative efficiencies, since the planned strategy is not run.";
        }

        if (decisions is not null
            && tally.Strategies.Any(own => own.Measure(DecisionMeasure.Go.Info.Name).Count < tally.Trials))
        {
            yield return "Some trials have no posterior, for want of outcomes or of scatter. The chances of the "
                + "decisions are among the other trials.";
        }

        if (tally.Trials < 2)
        {
            yield return "One trial gives no Monte Carlo standard errors.";
        }

        if (tally.Trials == experiment.Simulation.Trials && new PrecisionGoal(experiment).Missed(tally) is { } missed)
        {
            yield return Invariant($"The precision {missed.Mcse} for {missed.Name} was not reached ")
                + Invariant($"within {tally.Trials} trials.");
        }
    }

    private StrategyResult Summarize(int strategy)
    {
        StrategyTally sums = tally.Strategies[strategy];
        Allocation allocation = Allocation(sums, experiment.Cells[strategy]);
        return new StrategyResult
        {
            Trials = tally.Trials,
            Efficiency = Describe<EfficiencySummary>(sums.Efficiency, 1),
            Estimates = new OrderedDictionary<string, EstimateSummary>(
                experiment.Estimands.Select((name, i) => KeyValuePair.Create(name, Estimate(sums.Estimates[i], i)))),
            Allocation = new ArmLabels(experiment.Scenario.Layout).Of(allocation),
            Arms = decisions?.Arms(sums, allocation),
            ByTrueEffect = decisions?.ByTrueEffect(sums),
            Outcomes = new OrderedDictionary<string, long>(
                DiagnosticNames.All.Zip(sums.Diagnostics, KeyValuePair.Create)),
            Measures = new OrderedDictionary<string, Rate>(experiment.Measures
                .Where(measure => measure.Kind.IsListed)
                .Select(measure => KeyValuePair.Create(measure.Name, MeanOf(sums, measure.Kind)))),
            Test = experiment.Scenario.Test is null
                ? null
                : new TestSummary(experiment, experiment.Strategies[strategy], cancellation)
                    .Describe(MeanOf(sums, RejectedMeasure.Rejected), confirm: IsComplete),
            Selection = experiment.Candidates > 0 ? Selection(sums.Selections) : null,
            Discrimination = experiment.Truth.Side is { } side ? Discrimination(side, sums) : null,
        };
    }

    private static Rate MeanOf(StrategyTally sums, MeasureKind measure)
    {
        Moments moments = sums.Measure(measure.Info.Name);
        return measure.Info.IsRate
            ? RateOf(moments.Sum, moments.Count)
            : new Rate(moments.Mean, moments.Mcse, (long)moments.Count);
    }

    private static Discrimination Discrimination(string side, StrategyTally sums)
    {
        Rate picked = MeanOf(sums, ModelPickedMeasure.ModelPicked);
        Rate? right = side switch
        {
            "model" => picked,
            "rival" => picked with { Value = 1 - picked.Value },
            _ => null,
        };
        return new Discrimination(side, MeanOf(sums, RivalRejectedMeasure.RivalRejected), picked, right);
    }

    private OrderedDictionary<string, Rate> Selection(long[] counts) => new(
        experiment.Scenario.AnalysisCandidateNames.Select(
            (name, i) => KeyValuePair.Create(name, RateOf(counts[i], counts.Sum()))));

    private EstimateSummary Estimate(EstimateTally sums, int estimand)
    {
        Distribution errors = sums.Errors;
        double truth = experiment.Truth.Values[estimand];

        // Every measure against the truth is NaN where there is none.
        double known = double.IsNaN(truth) ? double.NaN : 1;
        double paired = double.IsFinite(sums.SquaredErrors.Ratio) ? known : double.NaN;
        Rate coverage = RateOf(sums.Covered.Sum, sums.Covered.Count);
        return Describe<EstimateSummary>(errors, experiment.Centers[estimand]) with
        {
            Truth = truth,
            Bias = known * errors.Mean,
            BiasMcse = known * errors.MeanMcse,
            Rmse = known * errors.RootMeanSquare,
            RmseMcse = known * errors.RootMeanSquareMcse,
            Coverage = known * coverage.Value,
            CoverageMcse = known * coverage.Mcse,
            CoverageCount = double.IsNaN(truth) ? 0 : coverage.Count,
            RelativeEfficiency = paired * sums.SquaredErrors.Ratio,
            RelativeEfficiencyMcse = paired * sums.SquaredErrors.RatioMcse,
        };
    }

    private Allocation Allocation(StrategyTally sums, DoseCells cells)
    {
        int[] used = [.. Enumerable.Range(0, cells.Count).Where(cell => sums.CellPatients[cell].Sum > 0)];
        Moments[] patients = [.. used.Select(cell => OverAllTrials(sums.CellPatients[cell]))];
        return new Allocation(
            [.. used.Select((cell, i) => DoseLine.Shown(cells.Knot(cell) ?? (sums.CellDoses[cell] / patients[i].Sum)))],
            [.. patients.Select(moments => moments.Mean)],
            [.. patients.Select(moments => moments.Mcse)],
            used.Any(cell => cells.Knot(cell) is null));
    }

    /// <summary>The trials that had nobody in a cell count as zeros.</summary>
    private Moments OverAllTrials(Moments cell)
    {
        cell.Merge(new Moments(tally.Trials - cell.Count, 0, 0));
        return cell;
    }
}
