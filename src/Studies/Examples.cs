using System.Reflection;

namespace DoseGrain.Studies;

/// <summary>A commented study that ships with the product.</summary>
/// <param name="Summary">The first line of its opening comment.</param>
public sealed record Example(string Name, string Summary, string Text);

/// <summary>The studies of the repository's examples folder.</summary>
public static class Examples
{
    private const string Prefix = "examples/";

    private static readonly Assembly Resources = typeof(Examples).Assembly;

    /// <summary>In alphabetical order.</summary>
    public static IReadOnlyList<Example> All { get; } =
    [
        .. Resources.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(Read)
            .OrderBy(example => example.Name, StringComparer.Ordinal),
    ];

    public static Example? Find(string name) => All.FirstOrDefault(example => example.Name == name);

    private static Example Read(string resource)
    {
        using var reader = new StreamReader(Resources.GetManifestResourceStream(resource)!);
        string text = reader.ReadToEnd();
        return new Example(resource[Prefix.Length..], text.Split('\n')[0].TrimStart('#').Trim(), text);
    }
}
