namespace DoseGrain.Statistics;

internal static class Names
{
    /// <summary>Such as "a, b and c".</summary>
    public static string Listed(IReadOnlyList<string> items) =>
        items.Count < 2 ? string.Concat(items) : $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}";

    /// <summary>The names in order, with repeats numbered: med, med-2.</summary>
    public static string[] Distinct(IEnumerable<string> names)
    {
        var used = new List<string>();
        foreach (string name in names)
        {
            IEnumerable<string> numbered = Enumerable.Range(2, used.Count + 1).Select(n => Invariant($"{name}-{n}"));
            used.Add(numbered.Prepend(name).First(candidate => !used.Contains(candidate)));
        }

        return [.. used];
    }
}
