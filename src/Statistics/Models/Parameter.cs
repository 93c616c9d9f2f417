namespace DoseGrain.Statistics;

/// <param name="Bounds">
/// The default bounds of its fit, from the doses and its planning value. Null for a parameter in which the mean is
/// linear, which is solved for instead of searched, and for a constant.
/// </param>
internal sealed record Parameter(string Name, Func<DoseScale, double, Axis>? Bounds = null)
{
    public bool Positive { get; init; }

    /// <summary>Whether it is a dose near which the curve bends, so that its bounds follow the doses in use.</summary>
    public bool IsDose { get; init; }

    /// <summary>Whether multiplying it, with all others of this kind, makes the same curve steeper.</summary>
    public bool Steepens { get; init; }

    /// <summary>Whether it is always known.</summary>
    public bool Constant { get; init; }

    /// <summary>
    /// Whether its default bounds are a guess from the planning value, of which the user should know.
    /// </summary>
    public bool GuessedBounds { get; init; }
}
