namespace DoseGrain.Statistics;

/// <summary>All the curves that an <see cref="Analyst"/> has fitted to one trial, and its choice among them.</summary>
/// <param name="curves">The distinct fits, the model's first. Candidates of one form share a fit.</param>
internal sealed class TrialFit(
    Analyst analyst, CurveFit[] curves, CurveFit[] candidates, CurveFit? rival, int estimands) : IInterimFit
{
    public Analyst Analyst => analyst;

    public CurveFit[] Curves => curves;

    public CurveFit Main { get; } = curves[0];

    public CurveFit[] Candidates => candidates;

    public double[] Weights { get; } = new double[candidates.Length];

    public int Selected { get; set; } = -1;

    public CurveFit Leading => Selected >= 0 ? Candidates[Selected] : Main;

    /// <summary>The status of the fit that decisions rest on.</summary>
    public FitStatus Status => Candidates.Length > 0 && Selected < 0 ? FitStatus.Failed : Leading.Status;

    /// <summary>The fit of the criterion's rival. Only <see cref="Analyst.Conclude"/> makes it.</summary>
    public CurveFit? Rival => rival;

    /// <summary>
    /// The model's free parameters, then the targets. Only <see cref="Analyst.Conclude"/> finds them.
    /// </summary>
    public Estimate[] Estimates { get; } = new Estimate[estimands];

    /// <summary>The estimates of the model's free parameters.</summary>
    public Span<Estimate> Parameters => Estimates.AsSpan(0, Main.Estimator.Space.Model.Free.Length);

    public ReadOnlySpan<Estimate> WaldEstimates()
    {
        Analyst.WaldOfModel(this).FindParameters(Parameters);
        return Parameters;
    }

    /// <summary>
    /// The diagnostics of the fit that decisions rest on, with the caller's flags for an interim or for the final
    /// analysis.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Diagnostics Diagnose(Diagnostics atBound, Diagnostics failed) => Status switch
    {
        FitStatus.Converged => Diagnostics.None,
        FitStatus.AtBound => atBound,
        _ => failed | (Main.IsSeparated ? Diagnostics.Separation : Diagnostics.None),
    };

    /// <summary>
    /// The diagnostics for targets and standard errors that are missing although the fit has not failed.
    /// </summary>
    public Diagnostics Gaps()
    {
        Diagnostics gaps = Diagnostics.None;
        int parameters = Parameters.Length;
        for (int i = Status == FitStatus.Failed ? Estimates.Length : 0; i < Estimates.Length; i++)
        {
            ref Estimate estimate = ref Estimates[i];
            gaps |= double.IsNaN(estimate.Value) ? (i < parameters ? Diagnostics.None : Diagnostics.TargetUndefined)
                : double.IsNaN(estimate.Se) ? Diagnostics.IntervalUndefined
                : Diagnostics.None;
        }

        return gaps;
    }
}
