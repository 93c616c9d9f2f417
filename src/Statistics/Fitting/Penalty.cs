namespace DoseGrain.Statistics;

/// <summary>
/// Squares that are added to the deviance to hold a fit to a constraint: the quadratic penalty method (Nocedal and
/// Wright 2006, section 17.1). To the fit, they are up to eight more observations.
/// </summary>
internal abstract class Penalty
{
    public bool IsActive { get; set; }

    /// <summary>Fills a row of the least-squares problem, with one square in each lane.</summary>
    /// <param name="row">Gets the derivatives in the columns' parameters, and then the residual.</param>
    public abstract void Linearize(Predictor predictor, ReadOnlySpan<int> columns, Span<Lanes> row);
}
