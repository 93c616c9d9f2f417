namespace DoseGrain.Statistics;

/// <summary>
/// A truth that is a mean for each arm, and that its owner replaces before each trial. Unlike any other curve it
/// changes, so it serves one thread, and its values must not be kept from one trial to the next.
/// </summary>
/// <param name="keys">The arms' keys, with the control's first. Any other key gets the control's mean.</param>
internal sealed class DrawnCurve(double[] keys) : Curve(new Parameter("unused") { Constant = true })
{
    /// <summary>In the order of the keys.</summary>
    public double[] Means { get; } = new double[keys.Length];

    public override Lanes Evaluate(in Lanes x, ReadOnlySpan<Lanes> theta, Span<Lanes> gradient)
    {
        LaneMath.Clear(gradient);
        Lanes mean = Lanes.Of(Means[0]);
        for (int i = 1; i < keys.Length; i++)
        {
            mean = Vector512.Equals(x, Lanes.Of(keys[i])).Choose(Lanes.Of(Means[i]), mean);
        }

        return mean;
    }
}
