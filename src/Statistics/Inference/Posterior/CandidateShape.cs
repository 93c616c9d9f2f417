namespace DoseGrain.Statistics;

/// <summary>
/// A candidate's shape g(θ) at the posterior's doses, with the prior of θ. The shape is 0 at the control, and its
/// extreme among the study's arms is 1. Each regimen has its own θ, but for the parameters that the fit shares, and its
/// own scale relative to the first regimen's. It holds a workspace, and is not thread-safe.
/// </summary>
internal sealed class CandidateShape
{
    /// <summary>An effect below this share of the curve's value at the control is rounding error.</summary>
    private const double Rounding = 1e-12;

    private readonly PosteriorDoses doses;
    private readonly Predictor curve;

    /// <summary>For each regimen: which axis gives which of the curve's parameters.</summary>
    private readonly (int Axis, int Parameter)[][] parameters;

    /// <summary>For each regimen: the axis of its relative scale, or −1.</summary>
    private readonly int[] scales;

    public CandidateShape(Scenario scenario, Candidate candidate, PosteriorDoses doses)
    {
        this.doses = doses;
        var sorted = new ShapeParameters(scenario, candidate);
        curve = new Predictor(sorted.Curve);
        PriorSettings prior = scenario.Prior ?? new PriorSettings();
        List<ShapeAxis> axes = [];
        int AxisOf(string stated, string name, double planned, double defaultSd, Interval bounds)
        {
            double sd = prior.ShapeSdOf.GetValueOrDefault(stated, prior.ShapeSd ?? defaultSd);
            if (sd > 0 && axes.TrueForAll(axis => axis.Name != name))
            {
                axes.Add(new ShapeAxis(name, planned, sd, bounds));
            }

            return axes.FindIndex(axis => axis.Name == name);
        }

        Regimen[] regimens = scenario.Layout?.Regimens ?? [new Regimen(null, 0, scenario.DoseRange)];
        parameters =
        [
            .. regimens.Select(regimen => (
                from own in sorted.Shape
                let name = own.IsShared ? own.Name : regimen.Qualify(own.Name)
                let axis = AxisOf(own.Name, name, own.Planned, own.DefaultSd, own.Bounds)
                where axis >= 0
                select (axis, own.Index)).ToArray()),
        ];
        var positive = new Interval(0, double.PositiveInfinity);
        scales =
        [
            .. regimens.Select((regimen, r) => r > 0 && sorted.Scale is { } scale
                ? AxisOf(scale, regimen.Qualify(scale), 1, ShapeParameters.ExponentSd, positive)
                : -1),
        ];
        Axes = [.. axes];
        ParameterNames = [.. sorted.Shape.Select(own => own.Name)];
        ParameterNames = regimens.Length > 1 && sorted.Scale is { } last ? [.. ParameterNames, last] : ParameterNames;
    }

    public ShapeAxis[] Axes { get; }

    /// <summary>The names under which the study may give the shape's parameters a standard deviation.</summary>
    public string[] ParameterNames { get; }

    /// <summary>Computes the shape at eight points.</summary>
    /// <param name="scores">The points, by axis.</param>
    /// <param name="shape">Gets the shape by row.</param>
    /// <returns>Whether the curve is finite at all the points. Where it is not, the shape is 0.</returns>
    public bool Evaluate(ReadOnlySpan<Lanes> scores, Span<Lanes> shape)
    {
        Lanes level = Lanes.Zero;
        for (int r = 0; r < parameters.Length; r++)
        {
            level = Vector512.Max(level, Vector512.Abs(FindEffects(r, scores, shape)));
        }

        return Normalise(shape, level);
    }

    /// <returns>The regimen's curve at the control.</returns>
    [MethodImpl(Kernel.Options)]
    private Lanes FindEffects(int regimen, ReadOnlySpan<Lanes> scores, Span<Lanes> effects)
    {
        foreach ((int axis, int parameter) in parameters[regimen])
        {
            curve.ByLane[parameter] = Axes[axis].ValueAt(scores[axis]);
        }

        Lanes scale = scales[regimen] is >= 0 and int own ? Axes[own].ValueAt(scores[own]) : Lanes.One;
        Lanes control = curve.Mean(Lanes.Of(doses.Doses[0]), 0);
        effects[0] = Lanes.Zero;
        for (int row = 1; row < doses.Count; row++)
        {
            if (doses.Regimens[row] == regimen)
            {
                effects[row] = scale * (curve.Mean(Lanes.Of(doses.Doses[row]), 0) - control);
            }
        }

        return control;
    }

    /// <summary>
    /// Divides the effects by their extreme. A curve whose rise is lost in rounding has all but reached its plateau at
    /// the control, and its limit is a step to the first dose.
    /// </summary>
    [MethodImpl(Kernel.Options)]
    private bool Normalise(Span<Lanes> effects, Lanes level)
    {
        (Lanes extreme, Lanes sum) = (Lanes.Zero, Lanes.Zero);
        for (int row = 1; row < doses.Count; row++)
        {
            sum += effects[row];
            extreme = row < doses.Arms
                ? (Vector512.Abs(effects[row]) > Vector512.Abs(extreme)).Choose(effects[row], extreme)
                : extreme;
        }

        Lanes finite = LaneMask.IsFinite(sum);
        Lanes rises = Vector512.Abs(extreme) > Rounding * level;
        for (int row = 1; row < doses.Count; row++)
        {
            effects[row] = finite & rises.Choose(effects[row] / extreme, Lanes.One);
        }

        return finite.All;
    }
}
