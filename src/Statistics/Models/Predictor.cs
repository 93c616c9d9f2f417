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

    /// <summary>The derivative in a parameter, from the last evaluation of that parameter's response.</summary>
    public Lanes Derivative(int parameter) => gradient[parameter];

    public void Set(int parameter, double value)
    {
        values[parameter] = value;
        theta[parameter] = Lanes.Of(value);
    }

    public void Set(ReadOnlySpan<double> all)
    {
        for (int k = 0; k < all.Length; k++)
        {
            Set(k, all[k]);
        }
    }

    /// <summary>Gives a parameter another value in each lane.</summary>
    public void Spread(int parameter, in Lanes lanes) => theta[parameter] = lanes;

    public Lanes Mean(in Lanes x, int response)
    {
        Component component = components[response];
        return component.Curve.Evaluate(
            x,
            theta.Slice(component.Offset, component.Count),
            gradient.Slice(component.Offset, component.Count));
    }

    /// <summary>One row for each response: the derivatives in the given parameters, then the mean.</summary>
    public void Linearize(in Lanes x, ReadOnlySpan<int> columns, Span<Lanes> rows)
    {
        int stride = columns.Length + 1;
        for (int r = 0; r < components.Length; r++)
        {
            Component component = components[r];
            Span<Lanes> row = rows.Slice(r * stride, stride);
            Span<Lanes> derivatives = gradient.Slice(component.Offset, component.Count);
            row[^1] = component.Curve.Evaluate(x, theta.Slice(component.Offset, component.Count), derivatives);
            for (int k = 0; k < columns.Length; k++)
            {
                int own = columns[k] - component.Offset;
                row[k] = (uint)own < (uint)derivatives.Length ? derivatives[own] : Lanes.Zero;
            }
        }
    }
}
