namespace DoseGrain.Statistics;

/// <summary>The targets at the planning values, and how precisely a design estimates them in large trials.</summary>
internal sealed class TargetPrecision
{
    public TargetPrecision(Scenario scenario, DesignMeasure design, List<string> warnings)
    {
        Goal[] goals = Targets.GoalsOf(scenario.Criterion);
        string[] names = Targets.NamesOf(scenario.Criterion);
        var variances = new OrderedDictionary<string, double>();
        for (int t = 0; t < goals.Length; t++)
        {
            (double dose, variances[names[t]]) = Measure(scenario with { Criterion = goals[t].Criterion }, design);
            if (((TargetCriterion)goals[t].Criterion).IsDose)
            {
                Doses[names[t]] = dose;
            }

            warnings.AddRange(Remarks(scenario, names[t], dose, variances[names[t]]));
        }

        if (goals.Length > 0 && scenario is { Fit.Missing: MissingOutcomes.NonResponder, ExpectedDropout: > 0 })
        {
            warnings.Add(
                "The targets, their standard errors and any sample size for those are of the curve without dropout. "
                + "Counting dropouts as non-responders flattens the curve, and can make the errors far larger. "
                + "State the curve as it is after that imputation, or simulate the trial.");
        }

        if (scenario.TotalPatients is { } patients && goals.Length > 0)
        {
            StandardErrors = new OrderedDictionary<string, double>(
                variances.Select(pair => KeyValuePair.Create(pair.Key, Math.Sqrt(pair.Value / patients))));
        }

        if (scenario.StandardError is { } wanted)
        {
            (string target, double variance) =
                variances.MaxBy(pair => double.IsNaN(pair.Value) ? double.MaxValue : pair.Value);
            SampleSize = new SampleSize(wanted, Math.Ceiling(variance / (wanted * wanted) * (1 - 1e-9)), target);
        }
    }

    public OrderedDictionary<string, double> Doses { get; } = [];

    public IReadOnlyDictionary<string, double>? StandardErrors { get; }

    public SampleSize? SampleSize { get; }

    private static (double Value, double Variance) Measure(Scenario single, DesignMeasure design)
    {
        if (!single.Criterion.Suits(single.Model, single.Response, single.Doses))
        {
            return (double.NaN, double.NaN);
        }

        var local = new LocalObjective(new Problem(single), single.Model);
        Obstacle obstacle = local.MoveTo(single.Model.Values);
        double variance = obstacle switch
        {
            Obstacle.None =>
                Math.Exp(-local.Objective.Exact(new PlannedAnalysis(single).Equivalent(design))),
            Obstacle.TargetKnown => 0,
            _ => double.NaN,
        };
        return (local.Targets.Values[0], double.IsFinite(variance) ? variance : double.NaN);
    }

    private static IEnumerable<string> Remarks(Scenario scenario, string name, double dose, double variance)
    {
        if (double.IsNaN(dose))
        {
            yield return $"The planning model has no {name} within the dose range.";
        }
        else if (double.IsNaN(variance))
        {
            yield return $"The design cannot estimate {name} under the planning model, so it has no standard error.";
        }

        if (name.StartsWith("edp", StringComparison.Ordinal)
            && (dose < scenario.DoseRange.Min || dose > scenario.DoseRange.Max))
        {
            yield return Invariant(
                $"The target {name}, {dose:G4}, lies outside the dose range, so it is extrapolated.");
        }
    }
}
