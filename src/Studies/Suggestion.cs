namespace DoseGrain.Studies;

/// <summary>What to say about a word that is not among the known ones.</summary>
public static class Suggestion
{
    /// <summary>Within braces, whatever follows a comma is read as the next key.</summary>
    internal const string NumberAsKey = "If it is an item of a list, put the list in brackets, as in [0, 10, 25]. "
        + "If a comma inside a number made it, write that number like 0.5 or 10000.";

    private const int Listed = 20;
    private const int QuotedLength = 60;

    /// <summary>The names that R's DoseFinding has for our curves and their parameters, in small letters.</summary>
    private static readonly Dictionary<string, string> DoseFindingNames = new()
    {
        ["sigemax"] = "sigmoid-emax",
        ["linlog"] = "log-linear",
        ["betamod"] = "beta",
        ["h"] = "hill",
        ["off"] = "offset",
        ["scal"] = "scale",
        ["placeff"] = "placebo",
        ["maxeff"] = "maxEffect",
    };

    /// <summary>Names the nearest known word, if any is near, and lists them all.</summary>
    public static string Remedy(string word, IReadOnlyCollection<string> known)
    {
        string list = string.Join(", ", known.Take(Listed)) + (known.Count > Listed ? ", ..." : ".");
        return $"{Question(word, known)}Use one of: {list}";
    }

    /// <summary>"Did you mean ...? ", or nothing where no known word is near.</summary>
    public static string Question(string word, IEnumerable<string> known) =>
        Nearest(word, known) is { } nearest ? $"Did you mean '{nearest}'? " : "";

    /// <summary>A user's text in quotes, cut short where it is long.</summary>
    public static string Quote(string text) =>
        text.Length > QuotedLength ? $"'{text[..QuotedLength]}...'" : $"'{text}'";

    private static string? Nearest(string word, IEnumerable<string> known)
    {
        string typed = Letters(word);
        if (typed.Length is 0 or > StudyLimits.NameLength)
        {
            return null;
        }

        string? ours = DoseFindingNames.GetValueOrDefault(typed);
        return known
            .Select(name => (Name: name, Distance: name == ours ? 0 : Distance(typed, Letters(name))))
            .Where(match => match.Distance <= (typed.Length + 1) / 3 || Overlap(typed, Letters(match.Name)))
            .OrderBy(match => match.Distance)
            .Select(match => match.Name)
            .FirstOrDefault();
    }

    private static string Letters(string word) => string.Concat(word.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    private static bool Overlap(string a, string b) =>
        Math.Min(a.Length, b.Length) >= 3
        && (a.Contains(b, StringComparison.Ordinal) || b.Contains(a, StringComparison.Ordinal));

    /// <summary>The fewest insertions, deletions, changes and swaps of neighbours that turn a into b.</summary>
    private static int Distance(string a, string b)
    {
        int[,] cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    cost[i, j] = i + j;
                    continue;
                }

                int change = cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                int swap = swapped ? cost[i - 2, j - 2] + 1 : change;
                cost[i, j] = Math.Min(Math.Min(change, swap), Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1);
            }
        }

        return cost[a.Length, b.Length];
    }
}
