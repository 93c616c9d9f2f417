namespace DoseGrain.Studies.Tests;

/// <summary>A small valid study, and variations of it.</summary>
internal static class Sample
{
    private static readonly string[] Lines =
    [
        "doses: {min: 0, max: 150}",
        "model: {type: emax, e0: 0, emax: 0.467, ed50: 25}",
        "criterion: {type: d}",
    ];

    /// <summary>Doses, model and criterion stay on lines 1 to 3 when they are replaced. Other keys follow.</summary>
    public static string Text(params string[] changes)
    {
        static string Key(string line) => line.Split(':')[0];
        string[] given = [.. changes.SelectMany(change => change.Split('\n'))];
        IEnumerable<string> required = Lines.Select(line => given.FirstOrDefault(g => Key(g) == Key(line), line));
        return string.Join('\n', required.Concat(given.Where(line => !Lines.Select(Key).Contains(Key(line))))) + "\n";
    }

    public static Study With(params string[] changes) => Study.Parse(Text(changes), "study.yaml");

    public static StudyException Fault(params string[] changes) => Assert.Throws<StudyException>(() => With(changes));
}
