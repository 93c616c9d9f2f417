namespace DoseGrain.Statistics.Tests;

internal static class Near
{
    public static void Relative(double expected, double actual, double tolerance) =>
        Assert.Equal(expected, actual, tolerance * Math.Abs(expected));

    public static void Each(IReadOnlyList<double> expected, IReadOnlyList<double> actual, double tolerance) =>
        Assert.Equal(expected, actual, (one, other) => one == other || Math.Abs(one - other) <= tolerance);
}
