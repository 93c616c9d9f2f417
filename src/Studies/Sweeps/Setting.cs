namespace DoseGrain.Studies;

/// <summary>The value that one scenario gives a varied path.</summary>
/// <param name="Json">The value as JSON.</param>
/// <param name="Label">The value on one line, for people to read.</param>
/// <param name="Number">The value, where it is a finite number.</param>
public sealed record Setting(string Path, string Json, string Label, double? Number);

/// <summary>A varied path with all its values, in the study's order.</summary>
public sealed record VariedPath(string Path, IReadOnlyList<Setting> Values);
