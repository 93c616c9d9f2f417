using DoseGrain.Reports.Decisions;
using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Tables;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Verdicts;

/// <summary>The verdict's table: a row for each strategy over all the truths, the trial as written first.</summary>
internal sealed class SummaryTable(Evidence evidence, DecisionVerdict? decisions)
{
    private const int MostStrategies = 12;

    private bool IsSweep => evidence.Scenarios.Count > 1;

    public Grid Show()
    {
        MetricRankings? main = evidence.ByMetric.Count > 0 ? evidence.ByMetric[0] : null;
        string[] all =
        [
            .. evidence.Strategies
                .OrderBy(name => name == evidence.Own ? 0 : name == StrategyNames.Oracle ? 2 : 1)
                .ThenBy(name => main?.Of(name) is { } score ? main.Metric.Loss(score.Mean.Value) : double.MaxValue),
        ];
        string[] shown = [.. all.Take(MostStrategies)];
        (string Title, Cell[] Cells)[] columns =
        [
            .. (decisions?.Columns() ?? []).Concat(Columns())
                .Select(column => (column.Title, Cells: Array.ConvertAll(shown, name => column.Cell(name))))
                .Where(column => column.Cells.Any(cell => cell.Text != "")),
        ];
        string over = IsSweep ? $"over the {evidence.Counted(evidence.Scenarios.Count)} " : "";
        return new Grid(
            $"The strategies {over}{SimulationTables.WithErrors}",
            [new("Strategy", false), .. columns.Select(column => new Header(column.Title, true))],
            [.. shown.Select((name, i) => (Cell[])[Shorten(name, 40), .. columns.Select(column => column.Cells[i])])])
        {
            Keys = 1,
            Note = Phrases.Join(
                decisions is null ? null : "The drug works if its largest effect exceeds the decision's minimum.",
                shown.Contains(StrategyNames.Oracle)
                    ? $"The {Phrases.Quoted(StrategyNames.Oracle)} is the optimal design for the true curve in a large "
                        + "trial. Nobody knows that curve, so it is only a reference."
                    : null,
                Phrases.Omitted(all.Length, MostStrategies, "strategies")),
        };
    }

    private IEnumerable<(string Title, Func<string, Cell> Cell)> Columns()
    {
        foreach (MetricRankings ranked in evidence.ByMetric)
        {
            Metric metric = ranked.Metric;
            bool isAmbiguous = evidence.ByMetric.Count(other => other.Metric.Measure == metric.Measure) > 1;
            string name = isAmbiguous ? metric.Quantity : metric is EffectError ? "effect error" : metric.Measure;
            bool several = ranked.Rankings.Count > 1;
            yield return (
                several ? $"Average {name}" : Capitalise(name),
                strategy => ranked.Of(strategy) is { } score ? metric.Show(score.Mean) : Missing);
            yield return (
                $"Worst {name}",
                strategy => !several ? "" : ranked.Of(strategy) is { } score ? metric.Show(score.Worst) : Missing);
        }

        bool severalFlat = evidence.RunsOf(evidence.Own).Count(run => run.IsFlat) > 1;
        yield return (severalFlat ? "Worst type I error" : "Type I error", name => Highest(name, run => run.IsFlat));
        yield return ("False claims", name => Highest(name, run => run.IsHarmful));
        yield return (IsSweep ? "Worst coverage" : "Coverage", Coverage);
        if (evidence.RunsOf(evidence.Own).Any(run => run.Has(MeasureNames.PatientsSaved)))
        {
            foreach (string cost in new[] { MeasureNames.Patients, MeasureNames.Duration })
            {
                yield return ($"{Capitalise(cost)} if it works", name => Mean(name, cost, run => Works(run) == true));
                yield return ($"{Capitalise(cost)} if it fails", name => Mean(name, cost, run => Works(run) == false));
                yield return ($"{Capitalise(cost)} under the prior", name => Mean(name, cost, run => run.IsDrawn));
            }
        }
        else
        {
            yield return ("Duration", name => Mean(name, MeasureNames.Duration, _ => true));
        }
    }

    /// <summary>With a decision, a drug works if its effect exceeds the minimum. Null under the prior.</summary>
    private static bool? Works(StrategyRun run) => run.IsDrawn ? null : run.ExceedsMinimum ?? run.HasEffect;

    private Cell Highest(string strategy, Func<StrategyRun, bool> truths) =>
        evidence.RunsOf(strategy).Where(truths).MaxBy(run => run[TestPower.Key].Value) is { } worst
            ? OperatingTable.ShowErrorRate(worst[TestPower.Key])
            : "";

    private Cell Mean(string strategy, string measure, Func<StrategyRun, bool> truths)
    {
        Measured[] values =
            [.. evidence.RunsOf(strategy).Where(run => truths(run) && run.Has(measure)).Select(run => run[measure])];
        return values.Length == 0 ? ""
            : MetricRankings.Mean(values) is var mean && mean.Mcse == 0 ? Number(mean.Value)
            : Cell.Measured(mean.Value, mean.Mcse);
    }

    private Cell Coverage(string strategy) => evidence.Scenarios
        .SelectMany(scenario => scenario.Result.Simulation!.Strategies.GetValueOrDefault(strategy) is { } result
            ? scenario.Estimates(result)
            : [])
        .Where(summary => !double.IsNaN(summary.Coverage))
        .MinBy(summary => summary.Coverage) is { } worst
        ? Cell.Percent(worst.Coverage, worst.CoverageMcse)
        : "";
}
