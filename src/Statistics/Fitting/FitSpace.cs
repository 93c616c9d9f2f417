namespace DoseGrain.Statistics;

/// <summary>
/// A model's free parameters as the fit sees them: linear ones to solve for, and others to search within bounds.
/// </summary>
internal sealed class FitSpace
{
    private readonly Axis?[] axes;

    /// <param name="bounds">The user's bounds by name. Names that the model lacks are ignored.</param>
    public FitSpace(Model model, IReadOnlyDictionary<string, Interval>? bounds, DoseScale doses)
    {
        Model = model;
        Doses = doses;
        axes = new Axis?[model.Values.Length];
        HasOwnBounds = new bool[model.Values.Length];
        foreach (int k in model.Free)
        {
            Interval own = default;
            HasOwnBounds[k] = bounds?.TryGetValue(model.Names[k], out own) ?? false;
            axes[k] = HasOwnBounds[k] ? Stated(k, own) : Default(k);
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

    /// <summary>The searched parameters that <see cref="Parameter.Steepens"/>.</summary>
    public int[] Steepening { get; }

    public bool[] HasOwnBounds { get; }

    /// <summary>Where the bounds and the model's values disagree.</summary>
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

    /// <summary>A change over which the curve is still straight in the parameter.</summary>
    public double SmallChange(int parameter, double value) =>
        axes[parameter] is { } axis ? 1e-4 * Math.Abs(axis.Slope(value)) : double.MaxValue;

    private Axis Stated(int k, Interval bounds)
    {
        double planned = Model.Values[k];
        Axis axis = Model.Definitions[k].Bounds?.Invoke(Doses, planned).Over(bounds.Low, bounds.High)
            ?? Axis.Linear(bounds.Low, bounds.High, 12);
        if (!axis.Holds(planned))
        {
            Warnings.Add(Invariant($"The value {planned} of {Model.Names[k]} lies outside its fit bounds {axis}."));
        }

        return axis;
    }

    private Axis? Default(int k)
    {
        double planned = Model.Values[k];
        Axis? axis = Model.Definitions[k].Bounds?.Invoke(Doses, planned);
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
            Warnings.Add($"The formula's {Model.Names[k]} is fitted within {axis}. Give bounds to change that.");
        }

        return axis;
    }
}
