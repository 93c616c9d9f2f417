namespace DoseGrain.Statistics;

/// <summary>One model's fit to one trial, in buffers that the next trial reuses.</summary>
internal sealed class CurveFit(Estimator estimator)
{
    private readonly Likelihood likelihood = estimator.Likelihood;
    private readonly int parameters = estimator.Space.Model.Free.Length;

    /// <summary>The estimator that made it.</summary>
    public Estimator Estimator => estimator;

    /// <summary>The data, and the estimates of the nuisance parameters.</summary>
    public Sample Sample { get; } = estimator.Likelihood.NewSample();

    public FitStatus Status { get; set; } = FitStatus.Failed;

    /// <summary>Whether it failed because the likelihood rises as a probability or rate runs off to 0 or 1.</summary>
    public bool IsSeparated { get; set; }

    /// <inheritdoc cref="ProbabilityRange.TouchingDose"/>
    public double LimitDose { get; set; } = double.NaN;

    /// <summary>All the curve's parameters, known ones included.</summary>
    public double[] Values { get; } = new double[estimator.Space.Model.Values.Length];

    public double Deviance { get; private set; }

    /// <summary>If <see cref="HasRoot"/>: the upper triangle R with R Rᵀ the inverse information, by column.</summary>
    public double[] Root { get; } = new double[BatchLdl.Entries(estimator.Space.Model.Free.Length)];

    public bool HasRoot { get; set; }

    /// <summary>Where its likelihood alternates: how far the rounds have come in a batch.</summary>
    public Alternation.Course Course { get; set; }

    /// <summary>Its place in a batch's search.</summary>
    public GlobalSearch Search
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => field ??= NewSearch();
    }

    /// <summary>The model at the estimates; null where the fit failed.</summary>
    public Model? Model => Status == FitStatus.Failed ? null : estimator.Space.Model.AtEstimates(Values);

    /// <summary>Whether there are fewer doses with outcomes than the curve has parameters.</summary>
    public bool LacksDoses => Sample.Points.Count < estimator.DosesNeeded;

    /// <inheritdoc cref="Likelihood.DegreesOfFreedom"/>
    public double DegreesOfFreedom => likelihood.DegreesOfFreedom(Sample, parameters);

    /// <inheritdoc cref="Likelihood.Dispersion"/>
    public double Dispersion => likelihood.Dispersion(Sample, parameters);

    /// <inheritdoc cref="Likelihood.Covariance"/>
    public ReadOnlySpan<double> Covariance => likelihood.Covariance(Sample);

    /// <inheritdoc cref="Likelihood.Size"/>
    public double? Size => Status == FitStatus.Failed ? null : likelihood.Size(Sample);

    /// <summary>NaN for a failed fit, whose likelihood has no maximum to compare.</summary>
    public double Aic => Status == FitStatus.Failed ? double.NaN : likelihood.Aic(Sample, Deviance, parameters);

    /// <summary>The first of the estimator's needed arms that lack outcomes; null if none do.</summary>
    public NeededArms? LackingArms()
    {
        foreach (NeededArms arms in estimator.NeededArms)
        {
            if (!arms.AreAmong(Sample.Points.Doses))
            {
                return arms;
            }
        }

        return null;
    }

    /// <summary>The p-value against a free mean for each arm; NaN where there is no such test.</summary>
    public double LackOfFit()
    {
        int excess = (Sample.Points.Count * likelihood.Family.Responses) - parameters;
        return excess < 1 || !double.IsFinite(Deviance) ? double.NaN : likelihood.LackOfFit(Sample, Deviance, excess);
    }

    /// <summary>The estimator's family, set to this fit's nuisance parameters until another fit asks for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Family Family()
    {
        if (estimator.FamilyVaries)
        {
            _ = SetNuisanceOf(likelihood.Family);
        }

        return likelihood.Family;
    }

    /// <summary>Gives a family of the same kind this fit's nuisance parameters, such as the dispersion.</summary>
    /// <returns>Whether they are usable.</returns>
    public bool SetNuisanceOf(Family target)
    {
        (target as IdentityFamily)?.ClampProbabilities(
            double.IsNaN(LimitDose) ? double.PositiveInfinity : Sample.Points.Total / Sample.Points.Count);
        return likelihood.SetNuisanceOf(target, Sample);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Keep(ReadOnlySpan<double> values, double deviance)
    {
        Deviance = deviance;
        for (int k = 0; k < values.Length; k++)
        {
            Values[k] = values[k];
        }
    }

    private GlobalSearch NewSearch() => new(this, estimator.Space.Searched.Length);
}
