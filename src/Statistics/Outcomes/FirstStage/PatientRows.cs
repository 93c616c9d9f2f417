namespace DoseGrain.Statistics;

/// <summary>Enters real patients with their covariates into a regression's table.</summary>
internal static class PatientRows
{
    /// <summary>The number of values in a row before its covariates: the arm, the outcome and the exposure.</summary>
    private const int Leading = 3;

    /// <summary>
    /// The covariates with their levels. Numeric levels are sorted by value, and other levels alphabetically.
    /// </summary>
    public static Covariate[] CovariatesOf(IReadOnlyList<PatientRow> rows, IReadOnlyList<string> names) =>
        CovariatesOf([.. rows.Select(row => row.Covariates)], names);

    /// <inheritdoc cref="CovariatesOf(IReadOnlyList{PatientRow}, IReadOnlyList{string})"/>
    public static Covariate[] CovariatesOf(IReadOnlyList<CovariateValue>[] rows, IReadOnlyList<string> names) =>
    [
        .. names.Select((name, c) => new Covariate(name, rows is [] || rows[0][c].Level is null
            ? null
            : [
                .. rows.Select(row => row[c]).DistinctBy(value => value.Level)
                    .OrderBy(value => value.Number).ThenBy(value => value.Level, StringComparer.Ordinal)
                    .Select(value => value.Level!),
            ])),
    ];

    /// <summary>
    /// Fills the table. Rows are sorted and equal rows merged, so that the order of the file cannot change any result.
    /// </summary>
    /// <param name="arms">The keys of the arms that have an outcome, in ascending order.</param>
    public static void Fill(
        RegressionTable table,
        IReadOnlyList<PatientRow> rows,
        Covariate[] covariates,
        double[] arms)
    {
        Dictionary<string, int>?[] levels =
            [.. covariates.Select(one => one.Levels?.Index().ToDictionary(pair => pair.Item, pair => pair.Index))];
        double[] Numbers(PatientRow row) =>
        [
            Array.BinarySearch(arms, row.Dose), row.Outcome, row.Exposure,
            .. row.Covariates.Select((value, c) => levels[c]?[value.Level!] ?? value.Number),
        ];

        (double[] Numbers, double Patients)[] sorted = [.. rows.Select(row => (Numbers(row), (double)row.Patients))];
        Array.Sort(sorted, (one, other) => one.Numbers.AsSpan().SequenceCompareTo(other.Numbers));
        table.Reset(arms.Length, covariates);
        double patients = 0;
        for (int i = 0; i < sorted.Length; i++)
        {
            double[] numbers = sorted[i].Numbers;
            patients += sorted[i].Patients;
            if (i + 1 == sorted.Length || !numbers.AsSpan().SequenceEqual(sorted[i + 1].Numbers))
            {
                table.Add(new((int)numbers[0], numbers[1], patients, numbers[2]), numbers.AsSpan(Leading));
                patients = 0;
            }
        }
    }
}
