namespace DoseGrain.Studies.Data;

/// <summary>
/// Finds patients with several rows under headers that say nothing: one column whose values each keep to a dose, as
/// IDs do, and another that tells the rows of each value apart, as visits do.
/// </summary>
internal static class HiddenVisits
{
    /// <summary>Patients miss some visits, but have at least this share of them.</summary>
    private const double Attended = 0.7;

    public static void Check(Table table)
    {
        int doses = table.Groups.DistinctBy(group => group.Key.Dose).Count();
        if (table.Subject is { IsUnique: true } || doses < 2)
        {
            return;
        }

        int[] unknown = [.. table.Spare.Except(table.SpareAmong(ColumnNames.Covariate))];
        foreach (int id in unknown.Where(column => column != table.Subject?.Column && KeepsToDose(table, column)))
        {
            int patients = table.Values(id).Length;
            if (patients < 2 * doses || patients == table.Rows.Count)
            {
                continue;
            }

            foreach (int visit in table.Spare.Where(visit => TellsApart(table, id, patients, visit)))
            {
                throw table.Doubt(
                    id,
                    $"The column seems to name patients, each with a row for each {table.Names.Quote(visit)}.",
                    MixedRows.ChooseOne(table, visit));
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
            && table.Rows.Count >= Attended * patients * table.Values(visit).Length;
    }
}
