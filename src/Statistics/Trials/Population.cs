namespace DoseGrain.Statistics;

/// <summary>Draws the sufficient statistics of a stage's patients from the true curve.</summary>
internal sealed class Population(Model truth, Response response, double dropout)
{
    private readonly int responses = truth.Components.Count;
    private readonly Predictor predictor = new(truth);
    private readonly Family family = response.CreateFamily(truth.Components.Count);
    private readonly LaneArray expected = new(truth.Components.Count);
    private readonly double[] noise = new double[truth.Components.Count];
    private readonly double[] means = new double[truth.Components.Count];

    public void Treat(DesignMeasure patients, RandomStream random, SufficientStatistics statistics)
    {
        ReadOnlySpan<double> doses = patients.Doses;
        ReadOnlySpan<double> counts = patients.Weights;
        int degrees = 0;
        for (int i = 0; i < doses.Length; i++)
        {
            for (int r = 0; i % LaneArray.Width == 0 && r < responses; r++)
            {
                expected[r] = family.Expected(predictor.Mean(patients.DoseLanes[i / LaneArray.Width], r));
            }

            int enrolled = (int)counts[i];
            if (enrolled > 0)
            {
                int observed = dropout > 0 ? enrolled - random.Binomial(enrolled, dropout) : enrolled;
                DrawMeans(i % LaneArray.Width, Math.Max(observed, 1), random);
                statistics.Add(doses[i], enrolled, observed, means);
                degrees += Math.Max(observed - 1, 0);
            }
        }

        if (family is NormalFamily normal)
        {
            AddScatter(normal, degrees, random, statistics.Scatter);
        }
    }

    private void DrawMeans(int lane, int patients, RandomStream random)
    {
        if (family is not NormalFamily normal)
        {
            means[0] = (double)random.Binomial(patients, Math.Clamp(expected.Scalars[lane], 0, 1)) / patients;
            return;
        }

        double scale = 1 / Math.Sqrt(patients);
        for (int r = 0; r < noise.Length; r++)
        {
            noise[r] = scale * random.Normal();
            means[r] = expected.Scalars[(r * LaneArray.Width) + lane] + Correlated(normal, r);
        }
    }

    /// <summary>A Wishart matrix, column by column of Bartlett's triangle.</summary>
    private void AddScatter(NormalFamily normal, int degrees, RandomStream random, Span<double> scatter)
    {
        for (int column = 0; column < Math.Min(responses, degrees); column++)
        {
            for (int r = 0; r < noise.Length; r++)
            {
                noise[r] = r < column ? 0
                    : r == column ? Math.Sqrt(random.ChiSquare(degrees - column))
                    : random.Normal();
                means[r] = Correlated(normal, r);
            }

            for (int r = 0; r < means.Length; r++)
            {
                for (int s = 0; s < means.Length; s++)
                {
                    scatter[(r * responses) + s] += means[r] * means[s];
                }
            }
        }
    }

    private double Correlated(NormalFamily normal, int response)
    {
        double sum = 0;
        for (int s = 0; s <= response; s++)
        {
            sum += normal.Root[(response * responses) + s] * noise[s];
        }

        return sum;
    }
}
