namespace DoseGrain.Benchmarks;

/// <summary>Measurements that take turns, so that a busy moment of the machine hits both.</summary>
internal static class Rounds
{
    public static async Task<(T One, T Other)[]> AlternateAsync<T>(
        Func<Task<T>> one,
        Func<Task<T>> other,
        int count = 3)
    {
        var rounds = new (T, T)[count];
        for (int round = 0; round < count; round++)
        {
            rounds[round] = (await one(), await other());
        }

        return rounds;
    }

    /// <summary>The median, and the range in brackets.</summary>
    public static string Median(IEnumerable<double> values, string format)
    {
        string[] sorted = [.. values.Order().Select(value => value.ToString(format, null))];
        return $"{sorted[sorted.Length / 2]} ({sorted[0]} to {sorted[^1]})";
    }
}
