namespace DoseGrain.Statistics.Tests;

/// <summary>A slow minimiser that shares nothing with the engine: differential evolution.</summary>
internal static class RandomSearch
{
    /// <param name="loss">Infinite or NaN where a point is not allowed.</param>
    /// <param name="draw">Gives the points of the first generation.</param>
    public static double Least(Func<double[], double> loss, Func<Random, double[]> draw, int generations = 150)
    {
        var random = new Random(1);
        (double[] At, double Loss)[] points = [.. Enumerable.Range(0, 40).Select(_ => Tried(draw(random)))];
        for (int trial = 0; trial < generations * points.Length; trial++)
        {
            int own = trial % points.Length;
            double[][] others = [.. random.GetItems(points, 3).Select(point => point.At)];
            double share = 0.4 + (0.5 * random.NextDouble());
            (double[] At, double Loss) next =
                Tried([.. others[0].Select((value, k) => value + (share * (others[1][k] - others[2][k])))]);
            points[own] = next.Loss <= points[own].Loss ? next : points[own];
        }

        return points.Min(point => point.Loss);

        (double[], double) Tried(double[] at) => (at, loss(at) is >= double.MinValue and var value ? value : 1e300);
    }
}
