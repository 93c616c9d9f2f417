namespace DoseGrain.Statistics;

/// <summary>Draws the sufficient statistics of a stage's patients from the true curve.</summary>
internal sealed class Population(Model truth, Response response, double dropout)
{
    private readonly int responses = truth.Components.Count;
    private readonly Predictor predictor = new(truth);
    private readonly OutcomeModel outcomes = response.CreateOutcomes(truth.Components.Count);
    private readonly LaneArray expected = new(truth.Components.Count);
    private readonly double[] means = new double[truth.Components.Count];

    public void Treat(DesignMeasure patients, ref RandomStream random, SufficientStatistics statistics)
    {
        ReadOnlySpan<double> doses = patients.Doses;
        int degrees = 0;
        for (int i = 0; i < doses.Length; i++)
        {
            for (int r = 0; r < responses; r++)
            {
                expected[r] = outcomes.Family.Expected(predictor.Mean(patients.DoseLanes[i / LaneArray.Width], r));
                means[r] = expected[r][i % LaneArray.Width];
            }

            int enrolled = (int)patients.Weights[i];
            if (enrolled > 0)
            {
                int observed = dropout > 0 ? enrolled - random.Binomial(enrolled, dropout) : enrolled;
                outcomes.Draw(ref random, Math.Max(observed, 1), means, statistics);
                statistics.Add(doses[i], enrolled, observed, means);
                degrees += Math.Max(observed - 1, 0);
            }
        }

        outcomes.DrawScatter(ref random, degrees, statistics.Scatter);
    }
}
