namespace DoseGrain.Statistics;

/// <summary>
/// Draws outcomes where the arms have their own standard deviations, the errors are not normal, or the means drift
/// within a stage.
/// </summary>
internal sealed class PatientDraws(Model truth, OutcomeModel outcomes, TrueConditions conditions)
{
    private readonly Predictor curve = new(truth);
    private readonly double[] one = new double[1];
    private (double Curve, double Left, double Sum, double Squares)[] arms = [];

    /// <summary>Normal means and sums of squares, with each arm's own standard deviation.</summary>
    /// <param name="drawn">Holds the expected outcomes, and gets the drawn ones.</param>
    public void DrawArms(ReadOnlySpan<RandomKey> keys, SufficientStatistics drawn)
    {
        for (int i = 0; i < keys.Length; i++)
        {
            if (drawn.Observed(i) is > 0 and double patients)
            {
                RandomStream random = keys[i].Stream();
                double sd = conditions.Sd!.At(drawn.Enrolled.Doses[i]);
                drawn.AllMeans[i] += sd * random.Normal() / Math.Sqrt(patients);
                Keep(drawn, i, sd * sd * random.ChiSquare((int)patients - 1));
            }
        }
    }

    /// <summary>Single patients, who come in random order.</summary>
    /// <param name="before">The trial's patients who were enrolled before these.</param>
    public void DrawPatients(RandomKey key, int stage, double before, SufficientStatistics drawn)
    {
        int count = drawn.Enrolled.Count;
        LaneArray.Reserve(ref arms, count);
        for (int i = 0; i < count; i++)
        {
            arms[i] = (curve.Mean(Lanes.Of(drawn.Enrolled.Doses[i]), 0)[0], drawn.Observed(i), 0, 0);
        }

        // Those who give an outcome are spread evenly among those enrolled.
        RandomStream random = key.Stream();
        double spacing = drawn.Enrolled.Total / drawn.Patients;
        for (int patient = 0; patient < drawn.Patients; patient++)
        {
            int arm = 0;
            for (double pick = random.Uniform() * (drawn.Patients - patient); (pick -= arms[arm].Left) >= 0;)
            {
                arm++;
            }

            double shift = conditions.Drift?.At(before + ((patient + 0.5) * spacing) - 0.5, stage) ?? 0;
            double outcome = Outcome(ref random, drawn, arm, shift);
            arms[arm].Left--;
            arms[arm].Sum += outcome;
            arms[arm].Squares += outcome * outcome;
        }

        for (int i = 0; i < count; i++)
        {
            Summarize(drawn, i);
        }
    }

    private static void Keep(SufficientStatistics drawn, int group, double squares)
    {
        drawn.Scatter[0] += squares;
        drawn.Parts.Add(new(drawn.Enrolled.Doses[group], drawn.Observed(group), drawn.AllMeans[group], squares));
    }

    /// <returns>A normal outcome less its arm's curve, to avoid losing digits; any other outcome as it is.</returns>
    private double Outcome(ref RandomStream random, SufficientStatistics drawn, int arm, double shift)
    {
        if (conditions.Sd is { } sd)
        {
            return shift + (sd.At(drawn.Enrolled.Doses[arm]) * Error(ref random, conditions.Errors));
        }

        one[0] = outcomes.Family.Expected(Lanes.Of(arms[arm].Curve + shift))[0];
        outcomes.Draw(ref random, drawn.Enrolled.Doses[arm], 1, one, drawn);
        return one[0];
    }

    /// <summary>An error with the mean 0 and the variance 1.</summary>
    public static double Error(ref RandomStream random, ErrorDistribution? errors)
    {
        double normal = random.Normal();
        switch (errors)
        {
            case StudentErrors { Df: double df }:
                return normal * Math.Sqrt((df - 2) / (2 * random.Gamma(df / 2)));
            case LognormalErrors { Sigma: not 0 and double sigma }:
                double excess = Math.Exp((sigma * normal) - (sigma * sigma / 2)) - 1;
                return Math.Sign(sigma) * excess / Math.Sqrt(double.ExpM1(sigma * sigma));
            default:
                return normal;
        }
    }

    private void Summarize(SufficientStatistics drawn, int group)
    {
        if (drawn.Observed(group) is > 0 and double patients)
        {
            double mean = arms[group].Sum / patients;
            drawn.AllMeans[group] = conditions.Sd is null ? mean : arms[group].Curve + mean;
            if (conditions.Sd is not null)
            {
                Keep(drawn, group, Math.Max(arms[group].Squares - (patients * mean * mean), 0));
            }
        }
    }
}
