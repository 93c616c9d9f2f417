namespace DoseGrain.Statistics;

/// <summary>
/// Holds a quantity at a value, by the penalty ρ (shortfall + shift)² of an augmented Lagrangian (Nocedal and Wright
/// 2006, section 17.3). The shortfall is the signed distance that the quantity still has to go to reach the value.
/// </summary>
internal sealed class Constraint(int parameters) : Penalty
{
    private readonly double[] gradient = new double[parameters];

    public Aim Aim { get; set; }

    /// <summary>ρ.</summary>
    public double Stiffness { get; set; }

    /// <summary>
    /// The Lagrange multiplier, expressed as a shift of the value. It offsets the likelihood's pull towards the
    /// estimate.
    /// </summary>
    public double Shift { get; set; }

    /// <summary>Whether the quantity may also lie beyond the value.</summary>
    public bool IsOneSided { get; set; }

    /// <returns>NaN where the curve has no such quantity.</returns>
    public double Shortfall(ReadOnlySpan<double> theta) => -Aim.Side * Aim.Quantity.Margin(theta, Aim.Value, gradient);

    /// <summary>The term that the penalty squares, at a given shortfall.</summary>
    public double Stretch(double shortfall) => IsOneSided && shortfall + Shift < 0 ? 0 : shortfall + Shift;

    public override void Linearize(Predictor predictor, ReadOnlySpan<int> columns, Span<Lanes> row)
    {
        double stretch = Stretch(Shortfall(predictor.Values));
        double root = IsOneSided && stretch == 0 ? 0 : Math.Sqrt(Stiffness);
        for (int j = 0; j < columns.Length; j++)
        {
            row[j] = Vector512.CreateScalar(root * Aim.Side * gradient[columns[j]]);
        }

        row[^1] = Vector512.CreateScalar(root * stretch);
    }
}
