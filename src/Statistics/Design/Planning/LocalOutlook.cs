namespace DoseGrain.Statistics;

/// <summary>The planning values are taken as true.</summary>
internal sealed class LocalOutlook : Outlook
{
    public LocalOutlook(Scenario scenario, CancellationToken cancellation)
        : base(scenario, cancellation) => Objective = Problem.At(scenario.Model).Objective;

    public override Objective Objective { get; }

    protected override IEnumerable<(string Name, Scenario Scenario)> PartScenarios()
    {
        IReadOnlyList<WeightedCriterion> factors = Scenario.Criterion.Factors;
        return Names.Distinct(factors.Select(factor => factor.Criterion.Name))
            .Zip(factors.Select(factor => Scenario with { Criterion = factor.Criterion }));
    }
}
