namespace DoseGrain.Statistics;

/// <summary>Each candidate at its own estimates. Maximin leaves out those that the data all but rule out.</summary>
internal sealed class CandidateBelief(Scenario scenario)
    : RobustBelief(scenario, scenario.Robust!.Candidates.Select(candidate => candidate.Model))
{
    private const double Plausible = 0.05;

    protected override void Weigh(Analyst analyst, Span<double> weights)
    {
        Selection selection = analyst.Selection!;
        double floor = IsMaximin ? Plausible * selection.Weights[selection.Selected] : 0;
        for (int k = 0; k < weights.Length; k++)
        {
            weights[k] = selection.Weights[k] < floor ? 0 : selection.Weights[k];
        }
    }

    protected override ReadOnlySpan<double> ValuesOf(Analyst analyst, int member) =>
        analyst.Selection!.Estimators[member].Fitter.Values;
}
