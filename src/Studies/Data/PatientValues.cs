using System.Globalization;

namespace DoseGrain.Studies.Data;

/// <summary>What a data file says of one patient, by which a later file can be told to hold the same patient.</summary>
/// <param name="Id">Null unless the file surely identifies its patients.</param>
/// <param name="Values">The responses, or the baseline and then the visits; NaN for one that is missing.</param>
internal sealed record PatientValues(string? Id, double Dose, IReadOnlyList<double> Values)
{
    /// <summary>A later file may have been saved with less precision.</summary>
    private const string Digits = "G6";

    private string Pattern => string.Concat(Values.Select(value => double.IsNaN(value) ? '-' : '+'));

    public static PatientValues Of(Table table, Row row, double dose, IReadOnlyList<double> values)
    {
        int? ids = table.Subject is { IsCertain: true } subject ? subject.Column : null;
        return new PatientValues(ids is { } column && !row[column].IsMissing ? row[column].Text : null, dose, values);
    }

    /// <summary>
    /// Pairs each earlier patient with a later one who has the same dose, every value that was known then, and the same
    /// ID if both files have IDs.
    /// </summary>
    /// <returns>The earlier patients without such a partner, and the number that have an ID or a value.</returns>
    public static (List<PatientValues> Unmatched, int Identified) Match(
        IReadOnlyList<PatientValues> earlier, IReadOnlyList<PatientValues> later)
    {
        bool byId = earlier.All(one => one.Id is not null) && later.All(one => one.Id is not null);
        PatientValues[] identified = [.. earlier.Where(one => byId || one.Pattern.Contains('+'))];
        List<PatientValues> unmatched = [];
        HashSet<int> free = [.. Enumerable.Range(0, later.Count)];

        // The patients with the most values choose first, since they have the fewest possible partners.
        foreach (IGrouping<string, PatientValues> alike in identified.GroupBy(one => one.Pattern)
            .OrderByDescending(alike => alike.Key.Count('+')))
        {
            Dictionary<string, Queue<int>> partners = free.GroupBy(i => later[i].Key(alike.Key, byId))
                .ToDictionary(same => same.Key, same => new Queue<int>(same));
            foreach (PatientValues patient in alike)
            {
                if (partners.GetValueOrDefault(patient.Key(alike.Key, byId)) is { Count: > 0 } waiting)
                {
                    free.Remove(waiting.Dequeue());
                }
                else
                {
                    unmatched.Add(patient);
                }
            }
        }

        return (unmatched, identified.Length);
    }

    private string Key(string pattern, bool byId) => string.Join('\n', Values
        .Where((_, i) => i < pattern.Length && pattern[i] == '+')
        .Prepend(Dose)
        .Select(value => value.ToString(Digits, CultureInfo.InvariantCulture))
        .Append(byId ? Id : null));
}
