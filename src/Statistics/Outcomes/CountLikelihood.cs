namespace DoseGrain.Statistics;

/// <summary>
/// The likelihood of Poisson or negative binomial counts. The fit alternates between the curve and the negative
/// binomial size. The two are orthogonal, so the curve's standard errors are those at a known size (Lawless 1987).
/// </summary>
internal sealed class CountLikelihood(CountFamily family, bool dispersed) : Likelihood(family, nuisance: 2)
{
    /// <summary>Indices into a sample's nuisance values: 1 / size, and −2 ln L where it was last found.</summary>
    private const int Alpha = 0;
    private const int Loss = 1;

    /// <summary>
    /// The size and a regression's coefficients are orthogonal, so a third alternation gains nothing.
    /// </summary>
    private const int Alternations = 2;

    private readonly CountTable scratch = new();
    private double[] curve = [];

    public override bool Alternates => dispersed;

    public override double? Size(Sample sample) => sample.Nuisance[Alpha] > 0 ? 1 / sample.Nuisance[Alpha] : null;

    public override double Start(Sample sample)
    {
        if (sample.Data.Regression is { } regression)
        {
            regression.Restart();
            Family.Overdispersion = regression.Overdispersion;
            sample.Origin = regression.LossOfArms;
            Refit(sample, regression, sample.Adjusted!.Means);
        }
        else
        {
            sample.Counts.Load(sample.Data.Groups);
            Update(sample, sample.Counts.FitArms(dispersed, rough: true));
        }

        return sample.Patients;
    }

    public override void Resume(Sample sample) => _ = SetNuisanceOf(Family, sample);

    public override double? ReestimateAlone(Sample sample, ReadOnlySpan<Lanes> expected)
    {
        if (sample.Data.Regression is not null || !sample.Counts.HasUnitExposures)
        {
            return null;
        }

        CountTable table = sample.Counts;
        LaneMath.Scalars(expected)[..table.Arms].CopyTo(table.Rates);
        double before = sample.Nuisance[Alpha];
        double alpha = table.Dispersion(before, CountTable.AlternatingStep);
        Family.Overdispersion = sample.Nuisance[Alpha] = alpha;
        return table.Information(alpha) * (alpha - before) * (alpha - before) / sample.Patients;
    }

    public override double Reestimate(Sample sample, ReadOnlySpan<Lanes> expected)
    {
        ReadOnlySpan<double> rates = LaneMath.Scalars(expected)[..sample.Points.Count];
        if (sample.Data.Regression is { } regression)
        {
            LaneArray.Reserve(ref curve, rates.Length);
            for (int arm = 0; arm < rates.Length; arm++)
            {
                curve[arm] = Math.Log(rates[arm]);
            }

            Refit(sample, regression, curve.AsSpan(0, rates.Length));
        }
        else
        {
            rates.CopyTo(sample.Counts.Rates);
            Update(sample, sample.Counts.Dispersion(sample.Nuisance[Alpha]));
            sample.Nuisance[Loss] = sample.Counts.Loss(sample.Nuisance[Alpha]);
        }

        return double.IsFinite(sample.Nuisance[Loss]) ? sample.Nuisance[Loss] / sample.Patients : double.NaN;
    }

    public override double Reestimate(Regression regression, double deviance)
    {
        if (!double.IsFinite(deviance))
        {
            return deviance;
        }

        scratch.Load(regression);
        Family.Overdispersion = dispersed ? scratch.Dispersion(Family.Overdispersion) : 0;
        return scratch.Loss(Family.Overdispersion);
    }

    public override bool SetNuisanceOf(Family target, Sample sample)
    {
        target.Overdispersion = sample.Nuisance[Alpha];
        return true;
    }

    public override double Aic(Sample sample, double deviance, int parameters) =>
        LossOfFit(sample, deviance) + (2 * (parameters + sample.Data.Coefficients + (dispersed ? 1 : 0)));

    public override double LackOfFit(Sample sample, double deviance, int excess) =>
        base.LackOfFit(sample, LossOfFit(sample, deviance) - LossOfFreeArms(sample), excess);

    public override IEnumerable<string> Remarks(Sample sample)
    {
        if (dispersed && Size(sample) is null)
        {
            yield return "The counts scatter no more than Poisson ones, so the negative binomial size has no "
                + "finite estimate and the fit is that of Poisson counts.";
        }
    }

    private double LossOfFit(Sample sample, double deviance) => !dispersed ? LossOfFreeArms(sample) + deviance
        : sample.Data.Regression is null ? sample.Counts.Loss(sample.Nuisance[Alpha])
        : sample.Nuisance[Loss];

    private double LossOfFreeArms(Sample sample)
    {
        if (sample.Data.Regression is { } regression)
        {
            return regression.LossOfArms;
        }

        if (!dispersed)
        {
            // Poisson fits leave the table at the arms' own rates.
            return sample.Counts.Loss(0);
        }

        scratch.Load(sample.Data.Groups);
        return scratch.Loss(scratch.FitArms(dispersed));
    }

    /// <summary>Rewrites the sample for a new α. An arm without events starts the search at half an event.</summary>
    private void Update(Sample sample, double alpha)
    {
        CountTable table = sample.Counts;
        Family.Overdispersion = sample.Nuisance[Alpha] = alpha;
        table.FindEquivalentGroups(alpha);
        for (int arm = 0; arm < table.Arms; arm++)
        {
            CountTable.Group group = table.Groups[arm];
            sample.Points.Weights[arm] = group.Patients;
            if (sample.Entry(arm, 0) != group.Mean || group.Events == 0)
            {
                sample.Entry(arm, 0) = group.Mean;
                sample.Entry(arm, 1) = Math.Log(group.Events > 0 ? group.Mean : 0.5 / group.Patients);
            }
        }
    }

    /// <summary>
    /// Fits the covariates' coefficients, and any size, with the curve held fixed. The deviance's origin depends on the
    /// size, and is updated too.
    /// </summary>
    private void Refit(Sample sample, Regression regression, ReadOnlySpan<double> values)
    {
        double loss = 0;
        for (int round = 0; round < (dispersed ? Alternations : 1); round++)
        {
            loss = Reestimate(regression, regression.Profile(Family, values));
        }

        double origin = regression.Profile(Family, values) - (loss - regression.LossOfArms);
        sample.Origin = double.IsFinite(origin) ? origin : sample.Origin;
        (sample.Nuisance[Alpha], sample.Nuisance[Loss]) = (Family.Overdispersion, loss);
    }
}
