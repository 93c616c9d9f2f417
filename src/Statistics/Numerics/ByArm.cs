namespace DoseGrain.Statistics;

/// <summary>A number for each arm or dose level, such as the chance of dropout.</summary>
/// <param name="keys">In ascending order.</param>
internal sealed class ByArm(IReadOnlyList<double> keys, IReadOnlyList<double> values)
{
    private readonly double[] levels = [.. keys];
    private readonly double[] numbers = [.. values];

    /// <summary>One number for all.</summary>
    public ByArm(double value)
        : this([], [value])
    {
    }

    public bool IsZero => numbers is [0];

    /// <summary>Linear between the levels.</summary>
    public double At(double dose)
    {
        int found = numbers.Length == 1 ? 0 : Array.BinarySearch(levels, dose);
        if (found >= 0)
        {
            return numbers[found];
        }

        int above = ~found;
        double along = (dose - levels[above - 1]) / (levels[above] - levels[above - 1]);
        return double.Lerp(numbers[above - 1], numbers[above], along);
    }
}
