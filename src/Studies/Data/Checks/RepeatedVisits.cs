namespace DoseGrain.Studies.Data;

/// <summary>
/// Finds patients with several rows under headers that say nothing: one column whose values each keep to a dose, as
/// IDs do, and another that tells the rows of each value apart, as visits do.
/// </summary>
internal static class RepeatedVisits
{
    /// <summary>Patients miss some visits, but have at least this share of them.</summary>
    private const double LeastAttendance = 0.7;

    /// <summary>
    /// For visits given as dates, which differ between patients: the least mean number of rows for each patient.
    /// </summary>
    private const double LeastVisits = 1.5;

    public static void Check(Table table)
    {
        int doses = table.Groups.DistinctBy(group => group.Key.Dose).Count();
        if (doses < 2)
        {
            return;
        }

        // An "id" that never repeats may only number the rows. It is overruled by a column that names a time.
        int[] visits = [.. table.Unused.Where(c => table.Subject is not { IsUnique: true } || NamesTime(table, c))];
        int[] unknown = [.. table.Unused.Except(table.UnusedAmong(ColumnNames.Covariate))];
        foreach (int id in unknown.Where(column => column != table.Subject?.Column && KeepsToDose(table, column)))
        {
            int patients = table.Values(id).Length;
            if (patients < 2 * doses || patients == table.Rows.Count)
            {
                continue;
            }

            foreach (int visit in visits.Where(visit => TellsApart(table, id, patients, visit)))
            {
                throw table.Ambiguity(
                    id,
                    $"The column seems to name patients, each with a row for each {table.Names.Quote(visit)}.",
                    MixedRows.ChooseOne(table, visit) + MixedRows.OrAllVisits(table));
            }
        }
    }

    private static bool KeepsToDose(Table table, int column)
    {
        var doses = new Dictionary<string, double>();
        return table.Rows.TrueForAll(row => !row[column].IsMissing
            && (doses.TryAdd(row[column].Text, table.Dose(row)) || doses[row[column].Text] == table.Dose(row)));
    }

    private static bool TellsApart(Table table, int id, int patients, int visit)
    {
        var seen = new HashSet<(string, string)>();
        return table.Rows.TrueForAll(row => seen.Add((row[id].Text, row[visit].Text)))
            && (table.Rows.Count >= LeastAttendance * patients * table.Values(visit).Length
                || (NamesTime(table, visit) && table.Rows.Count >= LeastVisits * patients));
    }

    public static bool NamesTime(Table table, int column) =>
        ColumnNames.TimeWord().IsMatch(table.Names.Key(column))
        || ColumnNames.Time.Contains(table.Names.Key(column))
        || MixedRows.NamesVisits(table, column);
}
