namespace DoseGrain.Statistics;

/// <summary>
/// The gradients c of a curve's effects, in as many columns K as there are parameters. KKᵀ = mean(c cᵀ), so that the
/// columns' variances add up to the effects' mean variance, however many doses there are.
/// </summary>
/// <param name="doses">The doses, the lowest first.</param>
internal sealed class EffectGradients(Predictor predictor, int response, double[] doses)
{
    private readonly int[] free = predictor.Model.Free;
    private readonly Component component = predictor.Model.Components[response];
    private readonly DesignMeasure points = DesignMeasure.Of(doses);
    private readonly double[] lowest = new double[predictor.Model.Free.Length];
    private readonly double[] effect = new double[predictor.Model.Free.Length];

    /// <summary>Fills the columns, one after another, at the predictor's current values.</summary>
    public Obstacle Locate(Span<double> columns)
    {
        columns.Clear();
        double scale = 1 / Math.Sqrt(points.Count - 1);
        for (int i = 0; i < points.Count; i++)
        {
            (int vector, int lane) = Math.DivRem(i, LaneArray.Width);
            if (lane == 0)
            {
                _ = predictor.Mean(points.DoseLanes[vector], response);
            }

            for (int k = 0; k < free.Length; k++)
            {
                double derivative = component.Holds(free[k]) ? predictor.Derivative(free[k])[lane] : 0;
                lowest[k] = i == 0 ? derivative : lowest[k];
                effect[k] = scale * (derivative - lowest[k]);
            }

            RotateInto(columns);
        }

        double norm = 0;
        foreach (double entry in columns)
        {
            norm += Math.Abs(entry);
        }

        return !double.IsFinite(norm) ? Obstacle.NotFinite : norm == 0 ? Obstacle.TargetKnown : Obstacle.None;
    }

    /// <summary>Adds the effect's gradient to the triangle by Givens rotations.</summary>
    private void RotateInto(Span<double> columns)
    {
        for (int k = 0; k < effect.Length; k++)
        {
            if (effect[k] == 0)
            {
                continue;
            }

            Span<double> column = columns.Slice(k * effect.Length, effect.Length);
            double length = double.Hypot(column[k], effect[k]);
            (double cos, double sin) = (column[k] / length, effect[k] / length);
            for (int a = k; a < effect.Length; a++)
            {
                (column[a], effect[a]) = ((cos * column[a]) + (sin * effect[a]), (cos * effect[a]) - (sin * column[a]));
            }
        }
    }
}
