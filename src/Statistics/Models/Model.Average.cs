namespace DoseGrain.Statistics;

public sealed partial class Model
{
    /// <summary>A model with an <see cref="AveragedCurve"/> of these for each response, and every value 0.</summary>
    internal static Model AverageOf(IReadOnlyList<Model> models)
    {
        var components = new List<Component>();
        int count = 0;
        foreach ((int response, Component first) in models[0].Components.Index())
        {
            var curve = new AveragedCurve([.. models.Select(model => model.Components[response].Curve)]);
            components.Add(new Component(first.Name, "average", curve, count));
            count += curve.Parameters.Count;
        }

        return new Model(components.Count > 1 ? MultiType : "average", components, new double[count], new bool[count]);
    }
}
