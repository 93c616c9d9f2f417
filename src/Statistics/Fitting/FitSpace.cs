namespace DoseGrain.Statistics;

/// <summary>
/// A model's free parameters as the fit sees them: linear ones to solve for, and others to search within bounds.
/// </summary>
internal sealed class FitSpace
{
    /// <summary>
    /// The grid points of a linear parameter that is searched because it has bounds. Its profile is smooth.
    /// </summary>
    private const int PointsOfLinear = 12;

    /// <summary>The share of an axis over which a curve is still straight.</summary>
    private const double SmallShare = 1e-4;

    private readonly Axis?[] axes;
    private readonly Axis?[] outer;

    /// <param name="bounds">The user's bounds by name. Names that the model lacks are ignored.</param>
    public FitSpace(Model model, IReadOnlyDictionary<string, Interval>? bounds, DoseScale doses)
        : this(
            model,
            doses,
            [
                .. model.Names.Select(
                    (_, k) => model.Free.Contains(k) && bounds?.ContainsKey(model.StatedName(k)) == true),
            ],
            (space, k) => space.HasOwnBounds[k] ? space.Stated(k, bounds![model.StatedName(k)]) : space.Default(k))
    {
        foreach (int k in Searched.Where(k => !HasOwnBounds[k]))
        {
            outer[k] = Outer(k, axes[k]!);
        }

        HasOuterBounds = outer.Any(axis => axis is not null);
        KeepingSign = [.. Searched.Where(k => outer[k]?.Low < 0 && outer[k]!.High > 0 && axes[k]!.IsLogarithmic)];
    }

    private FitSpace(Model model, DoseScale doses, bool[] hasOwnBounds, Func<FitSpace, int, Axis?> axisOf)
    {
        Model = model;
        Doses = doses;
        HasOwnBounds = hasOwnBounds;
        axes = new Axis?[model.Values.Length];
        outer = new Axis?[model.Values.Length];
        foreach (int k in model.Free)
        {
            axes[k] = axisOf(this, k);
        }

        Linear = [.. model.Free.Where(k => axes[k] is null)];
        Searched = [.. model.Free.Except(Linear)];
        Axes = [.. Searched.Select(k => axes[k]!)];
        Columns = [.. Linear, .. Searched];
        Steepening = [.. Searched.Where(k => model.Definitions[k].Steepens)];
    }

    public Model Model { get; }

    public DoseScale Doses { get; }

    public int[] Linear { get; }

    public int[] Searched { get; }

    /// <summary>The bounds of the searched parameters.</summary>
    public Axis[] Axes { get; }

    /// <summary>The linear parameters, then the searched ones.</summary>
    public int[] Columns { get; }

    public int[] Steepening { get; }

    public bool[] HasOwnBounds { get; }

    public bool HasOuterBounds { get; }

    /// <summary>The parameters whose default bounds have one sign, and whose outer bounds have both.</summary>
    public int[] KeepingSign { get; } = [];

    /// <summary>Warnings about bounds that were guessed, or that exclude the model's values.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>Refuses bounds that a fit of this model cannot use. Keys are the parameters' names.</summary>
    public static void Check(Model model, IReadOnlyDictionary<string, Interval>? bounds, DoseRegion doses)
    {
        foreach ((string name, Interval interval) in bounds ?? new Dictionary<string, Interval>())
        {
            bool free = model.Free.Contains(model.IndexOf(name, name));
            Require.That(free, name, "The parameter is known, so it is not fitted.", "Remove its bounds.");
            model.CheckRange(name, interval, doses);
        }
    }

    public Axis? AxisOf(int parameter) => axes[parameter];

    public bool IsAtBound(int parameter, double value) =>
        axes[parameter] is { } axis && (value <= axis.Low || value >= axis.High);

    /// <inheritdoc cref="Curve.OuterBounds"/>
    public Axis? OuterAxisOf(int parameter) => outer[parameter];

    /// <summary>Whether a parameter's bounds widen with the doses in use.</summary>
    public bool FollowsDoses(int parameter) =>
        Model.Definitions[parameter].IsDose && outer[parameter] is not null
        && axes[parameter]!.Low > 0 && Doses.Min >= 0;

    public bool Holds(ReadOnlySpan<double> values)
    {
        bool holds = true;
        foreach (int k in Searched)
        {
            holds &= axes[k]!.Holds(values[k]);
        }

        return holds;
    }

    /// <param name="onlyDefaults">Whether to ignore the bounds that the study states.</param>
    public bool IsAtBound(ReadOnlySpan<double> values, bool onlyDefaults = false)
    {
        bool atBound = false;
        foreach (int k in Searched)
        {
            atBound |= !(onlyDefaults && HasOwnBounds[k]) && IsAtBound(k, values[k]);
        }

        return atBound;
    }

    /// <summary>A copy within the outer bounds, whose axes its owner may confine.</summary>
    public FitSpace Widest() => new(Model, Doses, HasOwnBounds, (_, k) => (outer[k] ?? axes[k])?.Copy());

    /// <summary>A copy within the outer bounds, in which parameters keep the sign that they have by default.</summary>
    /// <param name="reversed">The parameter that takes the other sign, or −1.</param>
    public FitSpace WidestOfOneSign(int reversed) => new(Model, Doses, HasOwnBounds, (_, k) =>
    {
        if (!KeepingSign.Contains(k))
        {
            return outer[k] ?? axes[k];
        }

        // As far below the default bounds as the outer ones are above them.
        double most = outer[k]!.High;
        double least = axes[k]!.Low * axes[k]!.High / most;
        int points = outer[k]!.Points;
        bool positive = (axes[k]!.Low > 0) != (k == reversed);
        return positive ? Axis.Ratio(least, most, points) : Axis.Ratio(-most, -least, points);
    });

    /// <summary>A copy in which some parameters get their widest bounds, even if the study states others.</summary>
    /// <param name="others">The bounds of the rest.</param>
    public FitSpace Releasing(int[] released, FitSpace others) => new(Model, Doses, HasOwnBounds, (_, k) =>
    {
        Axis? held = others.AxisOf(k);
        if (!released.Contains(k))
        {
            return held?.Copy();
        }

        Axis? wide = Usual(k) is { } usual ? Outer(k, usual) ?? usual : null;
        return wide?.Over(Math.Min(wide.Low, held!.Low), Math.Max(wide.High, held.High));
    });

    /// <summary>Gives the axes of a <see cref="Widest"/> copy the bounds that they have in another space.</summary>
    public void ConfineLike(FitSpace other)
    {
        foreach (int k in Searched)
        {
            axes[k]!.Confine(other.axes[k]!.Low, other.axes[k]!.High);
        }
    }

    public Predictor WithoutLinearTerms()
    {
        var predictor = new Predictor(Model);
        foreach (int parameter in Linear)
        {
            predictor.Set(parameter, 0);
        }

        return predictor;
    }

    /// <summary>A change over which the curve is still straight in the parameter.</summary>
    public double SmallChange(int parameter, double value) =>
        axes[parameter] is { } axis ? SmallShare * Math.Abs(axis.Slope(value)) : double.MaxValue;

    private Axis? Usual(int k)
    {
        Component component = Model.ComponentOf(k);
        return component.Curve.DefaultBounds(k - component.Offset, Model.Values.AsSpan(component.Range), Doses);
    }

    private Axis? Outer(int k, Axis usual)
    {
        Component component = Model.ComponentOf(k);
        return component.Curve.OuterBounds(k - component.Offset, usual, Doses);
    }

    private Axis Stated(int k, Interval bounds)
    {
        double planned = Model.Values[k];
        Axis axis = Usual(k)?.Over(bounds.Low, bounds.High) ?? Axis.Linear(bounds.Low, bounds.High, PointsOfLinear);
        if (!axis.Holds(planned))
        {
            Warnings.Add(Invariant($"The value {planned} of {Model.Names[k]} lies outside its fit bounds {axis}."));
        }

        return axis;
    }

    private Axis? Default(int k)
    {
        double planned = Model.Values[k];
        Axis? axis = Usual(k);
        if (axis?.Holds(planned) == false)
        {
            Axis wider = axis.Reaching(planned, Model.Definitions[k].Positive ? 0 : -Doses.Min);
            Warnings.Add(
                Invariant($"The value {planned} of {Model.Names[k]} lies outside the default fit bounds {axis}, ")
                + $"which were widened to {wider}.");
            return wider;
        }

        if (axis is not null && Model.Definitions[k].GuessedBounds)
        {
            Warnings.Add($"The formula's {Model.Names[k]} is searched within {axis}. Give bounds to change that.");
        }

        return axis;
    }
}
