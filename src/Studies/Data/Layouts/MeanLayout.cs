namespace DoseGrain.Studies.Data;

/// <summary>One row for each dose group, with its size, its mean and a measure of its scatter.</summary>
internal sealed class MeanLayout(int dose, int size, int mean, GroupScatter scatter)
    : Layout([("dose", dose), ("n", size), ("mean", mean), .. scatter.Uses])
{
    public override DataLayout Kind => DataLayout.Means;

    public override string Meaning => $"one row for each dose group{scatter.Meaning}";

    public GroupScatter Scatter => scatter;

    /// <summary>
    /// The means may be headed "response" too. A file with both patients' outcomes and their means is read as patients.
    /// </summary>
    public static MeanLayout? Match(HeaderRow names, int dose)
    {
        DataOptions options = names.Spec.Options;
        if (!names.Has(options.NColumn, ColumnNames.GroupSize) || GroupScatter.Match(names) is not { } scatter)
        {
            return null;
        }

        int? summary = names.Find(options.MeanColumn, ColumnNames.Mean, "--mean-column");
        int? mean = options switch
        {
            { MeanColumn: not null } => summary,
            { ResponseColumns.Count: > 0 } when summary is not null && !options.NamesScatter => null,
            { ResponseColumns.Count: > 0 } => PatientLayout.Response(names, 0),
            _ when summary is null => PatientLayout.Response(names, 0),
            _ => names.Has(null, names.Spec.Responses[0]) && !options.NamesScatter ? null : summary,
        };
        return mean is { } column && names.Find(options.NColumn, ColumnNames.GroupSize, "--n-column") is { } size
            ? new MeanLayout(dose, size, column, scatter)
            : null;
    }

    public override Layout Confirm(Table table)
    {
        DataOptions options = table.Options;
        bool told = options.NamesScatter || (options.MeanColumn ?? options.NColumn) is not null
            || ColumnNames.Mean.Contains(table.Names.Key(mean));
        bool patients = table.Subject is { IsCertain: true }
            || (RowCounts.RestatesRows(table, size) && scatter.IsSameWithinDoses(table));
        if (patients && !told)
        {
            return new PatientLayout(Dose!.Value, [mean]).Confirm(table);
        }

        SubjectColumn.RefuseForGroups(table);
        GroupRows.RefuseRepeatedSummaries(table, this);
        if (scatter.Uses is [("se", var se)] && CovarianceColumns.Find(table, mean, se) is { } covariance)
        {
            throw table.Ambiguity(
                covariance.Columns[0],
                "This column and others hold the covariance of the means, so the means are not independent.",
                $"Fit them as estimates, with {table.Option("--estimate-column", mean)}.");
        }

        scatter.Warn(table);
        return this;
    }

    public override IEnumerable<PatientGroup> Read(Table table, Row row)
    {
        double given = table.Dose(row);
        int patients = table.Count(row, size);
        if (table.IsMissing(row[mean]))
        {
            return [WithoutOutcome(table, row, patients)];
        }

        if (patients == 0)
        {
            throw new CellFault(size, "A group without patients has a mean.", "Correct n, or remove the row.");
        }

        double centre = table.Number(row[mean], mean);
        double sd = patients == 1 ? 0 : scatter.Sd(table, row, patients, centre);
        return [new PatientGroup(given, patients, [centre], (patients - 1) * sd * sd)];
    }
}
