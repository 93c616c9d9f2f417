namespace DoseGrain.Statistics;

/// <summary>An enrolled patient of a trial with visits.</summary>
/// <param name="Outcomes">One for each of <see cref="Visits.Times"/>; NaN for a visit missed or yet to come.</param>
public sealed record PatientVisits(double Dose, IReadOnlyList<double> Outcomes)
{
    /// <summary>Where the study has a baseline, a patient without one is left out of the analysis.</summary>
    public double? Baseline { get; init; }

    /// <summary>
    /// In the order of <see cref="FitSettings.AllCovariates"/>. A patient with no outcome needs none.
    /// </summary>
    public IReadOnlyList<CovariateValue> Covariates { get; init; } = [];
}
