namespace DoseGrain.Statistics;

/// <summary>Counts of events, whose frequencies by dose and exposure are sufficient.</summary>
internal sealed class CountOutcomes(CountResponse stated) : OutcomeModel(new CountFamily(1 / stated.Size ?? 0))
{
    /// <summary>
    /// The least negative binomial size. With it and a mean count of 1, over 99% of the patients have no event.
    /// </summary>
    public const double LeastSize = 0.001;

    /// <summary>A curve that gives a greater mean count was most likely not stated on the log scale.</summary>
    private const double GreatestMean = 1e9;

    /// <summary>
    /// The likelihood ratio statistic for overdispersion that Poisson counts exceed in 0.5% of trials.
    /// </summary>
    private const double OverdispersionCriticalValue = 6.63;

    /// <summary>The factor by which the mean exposure may differ from 1 without a remark.</summary>
    private const double UsualExposure = 2;

    private readonly double alpha = 1 / stated.Size ?? 0;
    private readonly CountDraws draws = new(1 / stated.Size ?? 0);
    private readonly CountTable table = new();

    public override double FitCost => IsOverdispersed ? 7 : 4;

    public override string MeanRemedy => "Give the events per unit of exposure, which are 0 or more.";

    public override bool IsOverdispersed => stated.Size is not null;

    public override bool IsPossible(double mean) => mean is >= 0 and < double.PositiveInfinity;

    public override void CheckCurve(double value) => Require.That(
        !(value > Math.Log(GreatestMean)),
        "",
        Invariant($"The curve reaches {value:G4}, which is the logarithm of no credible mean count."),
        "State the curve on the log scale: for 20 events on placebo it starts at ln 20, which is 3.");

    public override void Draw(
        ref RandomStream random,
        double dose,
        int patients,
        Span<double> means,
        SufficientStatistics data) =>
        means[0] = draws.Draw(ref random, dose, patients, means[0], data.Frequencies) / patients;

    public override Likelihood CreateLikelihood() => new CountLikelihood(new CountFamily(alpha), IsOverdispersed);

    /// <summary>
    /// The logarithm of each rate, with its variance from the expected information at the common maximum-likelihood
    /// size. An arm without events gets half an event, which for Poisson counts is Firth's correction.
    /// </summary>
    public override void Estimate(SufficientStatistics data, int response, ArmEstimates estimates)
    {
        table.Load(data);
        double dispersion = table.FitArms(IsOverdispersed);
        for (int arm = 0; arm < table.Arms; arm++)
        {
            table.Rates[arm] = table.Rates[arm] > 0 ? table.Rates[arm] : 0.5 / table.Groups[arm].Patients;
        }

        table.FindEquivalentGroups(dispersion);
        estimates.Clear(double.PositiveInfinity);
        for (int i = 0; i < data.Enrolled.Count; i++)
        {
            if (data.Observed(i) > 0)
            {
                double rate = table.Rates[estimates.Count];
                double variance = ((1 / rate) + dispersion) / table.Groups[estimates.Count].Patients;
                estimates.Add(data.Enrolled.Doses[i], Math.Log(rate), variance, data.Observed(i));
            }
        }
    }

    public override bool IsExtreme(double sum, double patients) => sum == 0;

    public override double Corrected(double sum, double patients, double shareOfExposure) => 0.5 * shareOfExposure;

    public override double NullIndexOfMean(double mean, double patients) => Math.Log(mean + (0.5 / patients));

    public override double UnitVariance(double curve, int response) => Math.Exp(-curve) + alpha;

    /// <summary>The logarithm of all patients' mean count, with half an event more.</summary>
    public override double NullIndex(SufficientStatistics data) => NullIndex(data, double.PositiveInfinity);

    /// <summary>The same for the arms up to this key. The events are per patient, whatever the exposures.</summary>
    public static double NullIndex(SufficientStatistics data, double lastDose)
    {
        (double events, double patients) = (0.5, 0);
        foreach (CountFrequency row in data.Frequencies)
        {
            if (row.Dose <= lastDose)
            {
                (events, patients) = (events + (row.Count * row.Patients), patients + row.Patients);
            }
        }

        return Math.Log(events / patients);
    }

    /// <summary>ln((1 + α m) / (1 + α₀ m)) at the mean count m, with α estimated and α₀ planned.</summary>
    public override double ExcessVariance(SufficientStatistics data, double lastDose = double.PositiveInfinity)
    {
        if (!IsOverdispersed || data.Patients == 0)
        {
            return 0;
        }

        table.Load(data);
        table.FitFlat(lastDose);
        double mean = Math.Exp(NullIndex(data, lastDose));
        return Math.Log((1 + (table.Dispersion(alpha) * mean)) / (1 + (alpha * mean)));
    }

    public override (double Curve, Response Response) FlatTruth(double index, double excess, double planned)
    {
        double mean = Math.Exp(index);
        double dispersion = (((1 + (alpha * mean)) * Math.Exp(excess)) - 1) / mean;
        return (index, new CountResponse(dispersion > 0 ? Math.Max(1 / dispersion, LeastSize) : null));
    }

    public override void Admit(TrialData data, Func<double, double> level, SufficientStatistics statistics)
    {
        IEnumerable<CountFrequency> rows = (data.Frequencies ?? []).Where(row => row.Patients != 0);
        statistics.Frequencies.AddRange(rows.Select(row => row with { Dose = level(row.Dose) }));
        CheckFrequencies(statistics);
    }

    public override IEnumerable<string> Remarks(SufficientStatistics data, bool isPlanned)
    {
        double exposure = data.Frequencies.Sum(row => row.Exposure * row.Patients) / data.Patients;
        if (isPlanned && Math.Abs(Math.Log(exposure)) > Math.Log(UsualExposure))
        {
            yield return Invariant($"The patients' mean exposure is {exposure:G3}. The fit allows for that, but ")
                + "designs, powers and interims give every patient an exposure of 1. State exposures in units of the "
                + "planned follow-up.";
        }

        if (IsOverdispersed && data.Patients > 0 && data.Patients == data.ObservedDoses)
        {
            yield return "No dose has two counts, so the negative binomial size rests on the curve's misfit alone, "
                + "and a test takes the counts as Poisson. If the rows are groups' totals, give one row for each "
                + "patient.";
        }

        if (!IsOverdispersed && SizeAgainstPoisson(data) is { } size)
        {
            yield return "The counts scatter more than Poisson ones, so standard errors and p-values are too small. "
                + Invariant($"Give the response a size, such as {size:G2}, to have it estimated.");
        }
    }

    private static void CheckFrequencies(SufficientStatistics data)
    {
        foreach (CountFrequency row in data.Frequencies)
        {
            Require.That(
                row is { Count: >= 0 and <= Limits.Events, Exposure: >= 1e-30 and <= 1e30, Patients: > 0 }
                    && double.IsInteger(row.Count),
                "data",
                Invariant($"At dose {row.Dose}, {row.Patients} patients have {row.Count} events in {row.Exposure}."),
                "Give whole counts of 0 or more, and exposures above 0.");
        }

        ILookup<double, double> patients = data.Frequencies.ToLookup(row => row.Dose, row => (double)row.Patients);
        Require.That(
            patients.Count == data.ObservedDoses && Enumerable.Range(0, data.Enrolled.Count)
                .All(i => patients[data.Enrolled.Doses[i]].Sum() == data.Observed(i)),
            "data",
            "The frequencies of the counts do not add up to the patients with an outcome at each dose.",
            "Give every such patient's count among the frequencies.");
    }

    /// <returns>The estimated size; null unless the counts are clearly overdispersed.</returns>
    private double? SizeAgainstPoisson(SufficientStatistics data)
    {
        table.Load(data);
        double poisson = table.Loss(table.FitArms(dispersed: false));
        double dispersion = table.FitArms(dispersed: true);
        return poisson - table.Loss(dispersion) > OverdispersionCriticalValue ? 1 / dispersion : null;
    }
}
