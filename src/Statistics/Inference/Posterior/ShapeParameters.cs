namespace DoseGrain.Statistics;

/// <summary>A parameter that changes a curve's shape, and not merely its level or its scale.</summary>
/// <param name="Index">Among the parameters of <see cref="ShapeParameters.Curve"/>.</param>
/// <param name="IsShared">Whether all regimens have the same value.</param>
internal sealed record ShapeParameter(
    string Name,
    int Index,
    double Planned,
    double DefaultSd,
    Interval Bounds,
    bool IsShared);

/// <summary>Sorts a candidate's free parameters into its level, its scale and its shape.</summary>
internal sealed class ShapeParameters
{
    /// <summary>The default standard deviations of a logarithm: for a dose, and for an exponent or a ratio.</summary>
    public const double DoseSd = 1;
    public const double ExponentSd = 0.5;

    /// <summary>
    /// A derivative whose part off the curve's own direction is below this share only scales the curve.
    /// </summary>
    private const double Parallel = 1e-9;

    private static readonly Interval Unbounded = new(double.NegativeInfinity, double.PositiveInfinity);

    private readonly DoseRegion range;
    private readonly IReadOnlyList<string> shared;

    /// <param name="candidate">One that is not flat.</param>
    public ShapeParameters(Scenario scenario, Candidate candidate)
    {
        (range, shared) = (scenario.DoseRange, scenario.Fit.Shared);
        Model model = candidate.Model.Plain;
        (Curve, Shape, Scale) = model.Components[0].Curve is PolynomialCurve && model.Values is [_, _, not 0]
            ? OfParabola(model)
            : OfCurve(model, new FitSpace(model, scenario.BoundsOf(candidate), DoseScale.Of(range, model)));
    }

    /// <summary>A curve with the candidate's shape. Its level and scale have no meaning.</summary>
    public Model Curve { get; }

    public ShapeParameter[] Shape { get; }

    /// <summary>The name of the parameter that scales the curve, if each regimen has its own value of it.</summary>
    public string? Scale { get; }

    /// <summary>
    /// A parabola's one shape parameter is its peak, which lies in the upper half of the doses or above.
    /// </summary>
    private (Model, ShapeParameter[], string?) OfParabola(Model model)
    {
        double peak = -model.Values[1] / (2 * model.Values[2]);
        bool IsCommon(int k) => !model.Free.Contains(k) || shared.Contains(model.Names[k]);
        Model curve = Model.Formula(
            IsCommon(2) || peak == 0 ? "2 * peak * x - x * x" : "x - x * x / (2 * peak)",
            new Dictionary<string, double> { [ClinicalTerms.Peak] = 1 }).AtEstimates([peak]);

        // A parabola that turns at or below the control rises ever faster, and keeps its turning point there.
        Interval bounds = peak > range.Min
            ? Unbounded with { Low = (range.Min + range.Max) / 2 }
            : Unbounded with { High = range.Min };
        ShapeParameter[] shape = model.Free.Contains(1) || model.Free.Contains(2)
            ? [new(ClinicalTerms.Peak, 0, peak, DoseSd, bounds, IsCommon(1) && IsCommon(2))]
            : [];
        return (curve, shape, IsCommon(1) || IsCommon(2) ? null : model.Names[1]);
    }

    private (Model, ShapeParameter[], string?) OfCurve(Model model, FitSpace space)
    {
        var curve = new Predictor(model);
        Lanes[] Columns(Lanes doses) => [curve.Mean(doses, 0), .. model.Free.Select(curve.Derivative)];
        Lanes[] atControl = Columns(Lanes.Of(range.Min));
        Lanes steps = (1 + Lanes.Indices) / LaneArray.Width;
        Lanes[] rises =
            [.. Columns(range.Min + ((range.Max - range.Min) * steps * steps)).Zip(atControl, (x, low) => x - low)];
        Lanes RiseOf(int k) => rises[1 + Array.IndexOf(model.Free, k)];

        // A built-in curve has its level first and its scale second, even where its shape hardly shows at these doses.
        var formula = model.Components[0].Curve as FormulaCurve;
        int[] moving = [.. model.Free.Where(k => formula is null ? k > 0 : RiseOf(k) != Lanes.Zero)];
        int[] scaling = [.. moving.Where(k => formula is null ? k == 1 : IsParallel(RiseOf(k), rises[0]))];
        if (formula is not null && scaling.Length == 0)
        {
            // In a sum of terms, the other coefficients are relative to the first.
            scaling = [.. moving.Where(k => !model.Definitions[k].GuessedBounds).Take(1)];
        }

        ShapeParameter Describe(int k) => new(
            model.Names[k],
            k,
            model.Values[k],
            (formula?.IsExponent(k) ?? (model.Names[k] is "hill" or "delta1" or "delta2")) ? ExponentSd : DoseSd,
            space.AxisOf(k) is { } axis ? new Interval(axis.Low, axis.High) : Unbounded,
            shared.Contains(model.Names[k]));

        // A level of 0 keeps the digits of small differences from the control.
        double[] values = [.. model.Values];
        if (formula is null)
        {
            (values[0], values[1]) = (0, 1);
        }

        return (
            model.AtEstimates(values),
            [.. moving.Except(scaling).Where(k => formula is not null || model.Definitions[k].Bounds is not null)
                .Select(Describe)],
            scaling.Select(k => model.Names[k]).FirstOrDefault(name => !shared.Contains(name)));
    }

    private static bool IsParallel(Lanes one, Lanes other)
    {
        Lanes off = one - (other * (LaneMath.Sum(one * other) / LaneMath.Sum(other * other)));
        return LaneMath.Sum(off * off) <= Parallel * Parallel * LaneMath.Sum(one * one);
    }
}
