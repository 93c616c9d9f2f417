using System.Globalization;

namespace DoseGrain.Silo.Web.Editing;

/// <summary>A path into a study. Its steps are kept apart, since a column's header may hold dots itself.</summary>
internal sealed class StudyKey(params string[] steps)
{
    public static StudyKey Root { get; } = new();

    public IReadOnlyList<string> Steps => steps;

    public string Last => steps[^1];

    public StudyKey Parent => new(steps[..^1]);

    public static implicit operator StudyKey(string dotted) => new(dotted.Split('.'));

    public StudyKey Under(string step) => new([.. steps, step]);

    public StudyKey Under(int index) => Under(index.ToString(CultureInfo.InvariantCulture));

    /// <summary>Whether the other key is this one, or lies within it.</summary>
    public bool Contains(StudyKey other) => other.Steps.Take(steps.Length).SequenceEqual(steps);

    public override string ToString() => string.Join('.', steps);
}
