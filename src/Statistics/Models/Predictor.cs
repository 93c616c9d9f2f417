namespace DoseGrain.Statistics;

/// <summary>A model whose parameter values can be changed, and evaluated without allocating.</summary>
internal sealed class Predictor
{
    private readonly Component[] components;
    private readonly double[] values;
    private readonly LaneArray theta;
    private readonly LaneArray gradient;

    public Predictor(Model model)
    {
        Model = model;
        components = [.. model.Components];
        values = new double[model.Values.Length];
        theta = new LaneArray(values.Length);
        gradient = new LaneArray(values.Length);
        Set(model.Values);
    }

    public Model Model { get; }

    public int Responses => components.Length;

    public ReadOnlySpan<double> Values => values;

    /// <summary>All parameters lane by lane, for a kernel that gives each lane its own.</summary>
    public Span<Lanes> ByLane => theta.Vectors;

    /// <summary>The derivative in a parameter, from the last evaluation of that parameter's response.</summary>
    public Lanes Derivative(int parameter) => gradient[parameter];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int parameter, double value)
    {
        values[parameter] = value;
        theta[parameter] = Lanes.Of(value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(ReadOnlySpan<double> all)
    {
        for (int k = 0; k < all.Length; k++)
        {
            Set(k, all[k]);
        }
    }

    public Lanes Mean(in Lanes x, int response)
    {
        Component component = components[response];
        return component.Curve.Evaluate(
            x,
            theta.Slice(component.Offset, component.Count),
            gradient.Slice(component.Offset, component.Count));
    }

    /// <summary>Evaluates a response at one dose, and gives its derivative in one parameter.</summary>
    public Lanes DerivativeAt(double dose, int response, int parameter)
    {
        _ = Mean(Lanes.Of(dose), response);
        return Derivative(parameter);
    }

    /// <summary>
    /// The rows of <see cref="Linearize(in Lanes, ReadOnlySpan{int}, Span{Lanes})"/> dose after dose.
    /// </summary>
    [MethodImpl(Kernel.Options)]
    public void Linearize(ReadOnlySpan<Lanes> doses, ReadOnlySpan<int> columns, Span<Lanes> rows)
    {
        int stride = columns.Length + 1;
        int width = stride * components.Length;
        for (int r = 0; r < components.Length; r++)
        {
            (Curve curve, int offset) = (components[r].Curve, components[r].Offset);
            ReadOnlySpan<Lanes> own = theta.Slice(offset, components[r].Count);
            Span<Lanes> derivatives = gradient.Slice(offset, own.Length);
            for (int i = 0; i < doses.Length; i++)
            {
                Span<Lanes> row = rows.Slice((i * width) + (r * stride), stride);
                row[^1] = curve.Evaluate(doses[i], own, derivatives);
                for (int k = 0; k < columns.Length; k++)
                {
                    row[k] = (uint)(columns[k] - offset) < (uint)derivatives.Length
                        ? derivatives[columns[k] - offset]
                        : default;
                }
            }
        }
    }

    /// <summary>One row for each response: the derivatives in the given parameters, then the mean.</summary>
    public void Linearize(in Lanes x, ReadOnlySpan<int> columns, Span<Lanes> rows) =>
        Linearize(new ReadOnlySpan<Lanes>(in x), columns, rows);
}
