namespace DoseGrain.Statistics;

public sealed partial class Model
{
    /// <summary>Whether the curve changes from trial to trial. See <see cref="DrawnCurve"/>.</summary>
    internal bool IsDrawn => Components[0].Curve is DrawnCurve;

    internal static Model Drawn(DrawnCurve curve) =>
        new(MeansType, [new Component("response", MeansType, curve, 0)], [0], [false]);
}
