namespace DoseGrain.Statistics;

/// <summary>Normal outcomes, whose group means and pooled scatter are sufficient.</summary>
/// <param name="covariance">The responses' covariance, row by row.</param>
internal sealed class NormalOutcomes(NormalFamily family, double[] covariance) : OutcomeModel(family)
{
    private readonly int responses = family.Responses;
    private readonly double[] noise = new double[family.Responses];
    private readonly double[] column = new double[family.Responses];

    public override double FitCost => responses * responses * responses;

    public override bool HasScatter => true;

    public override bool IsLocationScale => true;

    public override double PlannedNullIndex => 0.5 * Math.Log(covariance[0]);

    public override string MeanRemedy => "Give finite numbers.";

    public override bool IsPossible(double mean) => Math.Abs(mean) < 1e100;

    /// <summary>A fast path for one response without empty groups.</summary>
    public override void DrawGroups(ReadOnlySpan<RandomKey> keys, SufficientStatistics data)
    {
        if (responses > 1 || data.ObservedDoses < keys.Length)
        {
            base.DrawGroups(keys, data);
            return;
        }

        ReadOnlySpan<double> patients = LaneMath.Scalars(data.ObservedLanes)[..keys.Length];
        Span<double> means = data.AllMeans[..keys.Length];
        double sd = family.Root[0];
        for (int i = 0; i < keys.Length; i++)
        {
            double normal = RandomStream.FirstNormal(keys[i]);
            means[i] += sd * ScalarMath.InverseRoot(patients[i]) * normal;
        }
    }

    public override void Draw(
        ref RandomStream random,
        double dose,
        int patients,
        Span<double> means,
        SufficientStatistics data)
    {
        double scale = 1 / Math.Sqrt(patients);
        for (int r = 0; r < means.Length; r++)
        {
            noise[r] = scale * random.Normal();
            means[r] += Correlated(r);
        }
    }

    /// <summary>Draws a Wishart matrix by Bartlett's decomposition, one column at a time.</summary>
    public override void DrawScatter(ref RandomStream random, int degreesOfFreedom, Span<double> scatter)
    {
        if (responses == 1)
        {
            scatter[0] += covariance[0] * random.ChiSquare(degreesOfFreedom);
            return;
        }

        for (int c = 0; c < Math.Min(responses, degreesOfFreedom); c++)
        {
            for (int r = 0; r < noise.Length; r++)
            {
                noise[r] = r < c ? 0 : r == c ? Math.Sqrt(random.ChiSquare(degreesOfFreedom - c)) : random.Normal();
                column[r] = Correlated(r);
            }

            for (int r = 0; r < column.Length; r++)
            {
                for (int s = 0; s < column.Length; s++)
                {
                    scatter[(r * responses) + s] += column[r] * column[s];
                }
            }
        }
    }

    public override Likelihood CreateLikelihood() => responses == 1
        ? new NormalLikelihood()
        : new MultivariateNormalLikelihood(new NormalFamily(responses), covariance);

    /// <summary>The group means, with the variance pooled within the groups.</summary>
    public override void Estimate(SufficientStatistics data, int response, ArmEstimates estimates)
    {
        double degrees = DegreesOfFreedom(data.Patients, data.ObservedDoses);
        double variance = degrees > 0 ? data.Scatter[response * (responses + 1)] / degrees : double.NaN;
        estimates.Clear(degrees);
        for (int i = 0; i < data.Enrolled.Count; i++)
        {
            if (data.Observed(i) is > 0 and double patients)
            {
                estimates.Add(data.Enrolled.Doses[i], data.Means(i)[response], variance / patients, patients);
            }
        }
    }

    /// <summary>ln s, where s is the standard deviation of all outcomes about their grand mean.</summary>
    public override double NullIndex(SufficientStatistics data)
    {
        double grand = data.GrandMean(0);
        double squares = data.Scatter[0];
        for (int i = 0; i < data.Enrolled.Count; i++)
        {
            double gap = data.Means(i)[0] - grand;
            squares += data.Observed(i) * gap * gap;
        }

        return 0.5 * Math.Log(squares / (data.Patients - 1));
    }

    public override (double Curve, Response Response) FlatTruth(double index, double excess, double planned) =>
        (planned, new NormalResponse([Math.Exp(index)]));

    public override double UnitVariance(double curve, int response) => covariance[response * (responses + 1)];

    public override double DegreesOfFreedom(double patients, int doses) => patients - doses;

    private double Correlated(int response) =>
        ScalarMath.Dot(family.Root.Slice(response * responses, response + 1), noise);
}
