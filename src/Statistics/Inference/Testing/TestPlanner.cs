namespace DoseGrain.Statistics;

/// <summary>A design whose test is to be planned.</summary>
/// <param name="Name">The design's name, as the start of a sentence.</param>
/// <param name="Chosen">Whether the weights are the solver's for one stage, which share bounds apply to.</param>
/// <param name="Patients">Null where the total is unknown.</param>
internal sealed record TestedDesign(string Name, DesignMeasure Weights, bool Chosen, DesignMeasure? Patients)
{
    /// <summary>In a study with arms: their keys, in the study's order.</summary>
    public double[]? Arms { get; init; }

    /// <summary>The number that every sample size is a multiple of: the sum of whole ratios, or 1.</summary>
    public int Unit { get; init; } = 1;

    /// <summary>The share of patients who are expected to give no outcome.</summary>
    public double Dropout { get; init; }

    /// <summary>The least multiple of the unit that leaves this many patients after dropout.</summary>
    public double Enrolled(double patients) => Unit * Math.Ceiling((patients / (1 - Dropout) / Unit) - 1e-9);
}

/// <summary>Works out the tests of a plan's designs, with their power curves over the same totals.</summary>
internal sealed class TestPlanner(
    TestPlan plan,
    DoseRegion region,
    List<string> warnings,
    CancellationToken cancellation)
{
    private const int CurvePoints = 16;

    /// <summary>
    /// The power curves go on until the first design has this power, or the wanted power if that is higher.
    /// </summary>
    private const double HighPower = 0.9;

    /// <summary>
    /// The power curves also reach this multiple of the planned sample size, to show what more patients would gain.
    /// </summary>
    private const double Beyond = 1.4;

    /// <summary>
    /// The power curves leave out a sample size beyond this multiple of the first design's, which would squeeze the
    /// rest.
    /// </summary>
    private const double FarOff = 4;

    /// <param name="designs">The plan's own comes first.</param>
    public DesignTest[] Plan(IReadOnlyList<TestedDesign> designs)
    {
        DesignPower[] powers = [.. designs.Select(design => new DesignPower(plan, region, design, cancellation))];
        DesignTest[] tests = [.. designs.Zip(powers, Describe)];
        int[] totals = CurveTotals(powers[0], tests);
        return [.. tests.Zip(powers, (test, power) => test with { PowerCurve = [.. Curve(power, totals)] })];
    }

    /// <summary>A sample size with the power that it attains, its patients by arm and the number to enrol.</summary>
    public static PowerSampleSize SampleSizeOf(TestedDesign design, DesignPower power, int total, double attained)
    {
        int[] byArm = ByDose(power, power.Allocate(total));
        return new PowerSampleSize(total, byArm, attained)
        {
            ByArm = design.Arms is null ? null : byArm,
            Enrolled = design.Arms is null && design.Dropout == 0 ? null : design.Enrolled(total),
        };
    }

    private static IEnumerable<PowerAtSize> Curve(DesignPower power, int[] totals) =>
        from total in totals
        where total > power.Doses.Length
        let powers = power.Powers(power.Allocate(total), Accuracy.Quick)
        select new PowerAtSize(total, powers.Average(), powers.Min());

    private static int[] ByDose(DesignPower power, DesignMeasure patients) =>
        [.. power.Doses.Select(dose => (int)patients.WeightAt(dose))];

    /// <summary>The least round whole number that is at least the given number.</summary>
    private static int RoundStep(double least)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(Math.Max(least, 1))));
        double[] factors = [1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8];
        return (int)Math.Ceiling(unit * factors.FirstOrDefault(factor => factor * unit >= least, 10));
    }

    private DesignTest Describe(TestedDesign design, DesignPower power)
    {
        PowerSampleSize? size = plan.Settings.Power is { } wanted ? SampleSize(design, power, wanted) : null;
        DesignMeasure? patients = design.Patients ?? (size?.Patients > 0 ? power.Allocate((int)size.Patients) : null);
        (double critical, double[][] contrasts) = power.Planned(patients);
        double[]? powers = patients is null ? null : power.Powers(patients, Accuracy.Full);
        if (double.IsNaN(critical))
        {
            warnings.Add(
                $"{design.Name} has no test. That takes two doses at which some candidate differs, a finite variance "
                + "at each, and for normal outcomes more patients than doses.");
        }

        return new DesignTest
        {
            Doses = [.. power.Doses.Select(DoseLine.Shown)],
            Patients = patients is null ? null : ByDose(power, patients),
            CriticalValue = critical,
            Contrasts = new OrderedDictionary<string, IReadOnlyList<double>>(
                plan.Contrasts.Zip(contrasts, (one, own) => KeyValuePair.Create(one.Name, (IReadOnlyList<double>)own))),
            Power = powers is null
                ? null
                : new OrderedDictionary<string, double>(plan.Names.Zip(powers, KeyValuePair.Create)),
            MeanPower = powers?.Average(),
            MinPower = powers?.Min(),
            SampleSize = size,
        };
    }

    private PowerSampleSize SampleSize(TestedDesign design, DesignPower power, double wanted)
    {
        if (power.LeastTotal(wanted, Accuracy.Full) is { } total)
        {
            return SampleSizeOf(design, power, total, power.Power(total, Accuracy.Full));
        }

        double[] highest = power.Powers(power.Allocate(Limits.Patients), Accuracy.Quick);
        string weakest = plan.Names[Array.IndexOf(highest, highest.Min())];
        warnings.Add(
            $"{design.Name} has the wanted power with no number of patients: the candidate {weakest} has too little "
            + "effect at its doses.");
        return new PowerSampleSize(double.NaN, [], double.NaN);
    }

    private int[] CurveTotals(DesignPower first, DesignTest[] tests)
    {
        int? high = first.LeastTotal(Math.Max(HighPower, plan.Settings.Power ?? 0), Accuracy.Quick);
        int? planned = tests.Select(test => test.Patients?.Sum()).FirstOrDefault(total => total is not null);
        double anchor = Math.Max(planned ?? high ?? 0, tests[0].SampleSize is { Patients: > 0 } own ? own.Patients : 0);
        IEnumerable<double> marks = tests.Select(test => test.SampleSize?.Patients ?? 0).Append(high ?? 0);
        double top = marks.Where(mark => mark <= FarOff * anchor).Append(Beyond * anchor).Max();
        int step = RoundStep(top / (CurvePoints - 1));
        return top == 0 ? [] : [.. Enumerable.Range(1, CurvePoints).Select(i => i * step)];
    }
}
