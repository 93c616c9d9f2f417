namespace DoseGrain.Statistics;

/// <summary>
/// The power of the contrast test under each candidate, for one design at any sample size (Pinheiro, Bornkamp and Bretz
/// 2006). Where the variances depend on the means, each candidate has its own contrasts and critical value.
/// </summary>
internal sealed class DesignPower(TestPlan plan, DoseRegion region, TestedDesign design, CancellationToken cancellation)
{
    /// <summary>Rounding makes power zigzag a little, so this many totals below the one found are tried too.</summary>
    private const int Zigzag = 6;

    /// <summary>
    /// For each accuracy of integration, how far a power must be from the wanted power to settle which is greater.
    /// </summary>
    private static readonly double[] Margins = [0.01, 0.0005, 0];

    private readonly ContrastTest test = new(plan);
    private readonly ExpectedEstimates expected = new(plan);
    private readonly Allocator allocator = new(region);
    private readonly List<(DesignMeasure Patients, Accuracy Accuracy, double[] Powers)> known = [];

    /// <summary>The keys of the arms, in the order of the results.</summary>
    public double[] Doses { get; } = design.Arms
        ?? [.. design.Weights.Doses.ToArray().Where((_, i) => design.Weights.Weights[i] > 0)];

    public DesignMeasure Allocate(int total) => allocator.Allocate(design.Weights, total, design.Chosen);

    /// <summary>The power under each candidate; 0 where the design allows no test.</summary>
    public double[] Powers(DesignMeasure patients, Accuracy accuracy)
    {
        // The search, the sample size and the table all ask for the same allocation, and a full integral is slow.
        if (known.Find(one => one.Accuracy == accuracy && one.Patients.SameAs(patients)).Powers is not { } powers)
        {
            double degrees = Degrees(patients);
            powers = [.. plan.Shapes.Select(truth => Assume(truth, patients, degrees) ? test.Power(accuracy) : 0)];
            known.Add((patients, accuracy, powers));
        }

        return powers;
    }

    /// <summary>The mean or the least power, as the study asks.</summary>
    public double Power(int total, Accuracy accuracy)
    {
        double[] powers = Powers(Allocate(total), accuracy);
        return plan.Settings.PowerOf == PowerSummary.Min ? powers.Min() : powers.Average();
    }

    /// <summary>The critical value, and the contrasts by candidate and dose, under the planning curve.</summary>
    /// <param name="patients">Null for a large trial.</param>
    public (double CriticalValue, double[][] Contrasts) Planned(DesignMeasure? patients)
    {
        double degrees = patients is null ? double.PositiveInfinity : Degrees(patients);
        _ = Assume(plan.Planned, patients ?? design.Weights, degrees);
        ArmEstimates estimates = expected.Estimates;
        double[] Contrast(int candidate) =>
        [
            .. Doses.Select(dose => test.Contrasts.Kept.Contains(candidate) && estimates.Doses.Contains(dose)
                ? test.Contrasts[candidate][estimates.Doses.IndexOf(dose)]
                : 0),
        ];
        return (test.CriticalValue(), [.. Enumerable.Range(0, plan.Contrasts.Length).Select(Contrast)]);
    }

    /// <summary>
    /// The least total whose rounded design has the wanted power; null if no total within the limits has.
    /// </summary>
    /// <param name="finest">The accuracy at which a close call is settled.</param>
    public int? LeastTotal(double wanted, Accuracy finest)
    {
        int unit = design.Unit;
        (int least, int most) = ((Doses.Length + unit - 1) / unit, Limits.Patients / unit);
        (int tooFew, int enough) = (least - 1, least);
        while (!Reaches(enough * unit, wanted, finest))
        {
            if (enough == most)
            {
                return null;
            }

            (tooFew, enough) = (enough, (int)Math.Min(4L * enough, most));
        }

        while (enough - tooFew > 1)
        {
            int middle = (tooFew + enough) / 2;
            (tooFew, enough) = Reaches(middle * unit, wanted, finest) ? (tooFew, middle) : (middle, enough);
        }

        // Whole multiples of the ratios need no rounding, so their power only rises.
        return unit > 1 ? enough * unit : Enumerable.Range(tooFew - Zigzag, Zigzag)
            .FirstOrDefault(total => total >= Doses.Length && Reaches(total, wanted, finest), enough);
    }

    private bool Reaches(int total, double wanted, Accuracy finest)
    {
        for (Accuracy accuracy = Accuracy.Quick; ; accuracy++)
        {
            double excess = Power(total, accuracy) - wanted;
            if (accuracy == finest || Math.Abs(excess) >= Margins[(int)accuracy])
            {
                return excess >= 0;
            }
        }
    }

    private double Degrees(DesignMeasure patients) => expected.DegreesOfFreedom(patients);

    /// <summary>Gives the test the estimates that are expected if a curve is true.</summary>
    /// <returns>Whether they allow a test.</returns>
    private bool Assume(Model truth, DesignMeasure patients, double degrees)
    {
        cancellation.ThrowIfCancellationRequested();
        return test.Update(expected.Under(truth, patients, degrees));
    }
}
