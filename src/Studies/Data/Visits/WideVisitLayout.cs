namespace DoseGrain.Studies.Data;

/// <summary>One row for each patient, with a column for each visit.</summary>
/// <param name="outcomes">A column for each of the study's visits.</param>
/// <param name="strays">Columns that are headed like the visits, with a time that the study lacks.</param>
internal sealed class WideVisitLayout(int dose, int[] outcomes, int? baseline, int[] strays) : VisitLayout(
    [("dose", dose), .. outcomes.Select(column => ("response", column)), .. Optional("baseline", baseline)])
{
    public override DataLayout Kind => DataLayout.VisitColumns;

    public override string Meaning => "one row for each patient, with a column for each visit";

    /// <summary>The user names the columns, or headers that are alike hold the study's times.</summary>
    /// <exception cref="DataFileException">Two sets of columns could be the outcomes.</exception>
    public static WideVisitLayout? Match(HeaderRow names, int dose, int? baseline)
    {
        DataOptions options = names.Spec.Options;
        IReadOnlyList<double> times = names.Spec.Scenario.Visits!.Times;
        if (options.ResponseColumns.Count > 1)
        {
            int?[] named = [.. options.ResponseColumns.Select(name => names.Find(name, [], "--response-column"))];
            return named.Contains(null) ? null : new WideVisitLayout(dose, [.. named.OfType<int>()], baseline, []);
        }

        if (options.ResponseColumns.Count == 1 || names.Has(options.VisitColumn, ColumnNames.Visit)
            || names.FindAll(null, names.Spec.Responses[0]).Length == 1)
        {
            return null;
        }

        bool HasEachVisitOnce(IEnumerable<Heading> family) => family.Select(one => one.Label.Index)
            .Where(index => index >= 0).Order().SequenceEqual(Enumerable.Range(0, times.Count));
        Heading[][] families =
        [
            .. names.Unassigned.Except([dose])
                .Select(column => new Heading(column, VisitLabel.ByTime(names.Row[column].Text, times)))
                .Where(heading => heading.Label.HasTime)
                .GroupBy(heading => (heading.Label.Unit, heading.Label.Qualifier))
                .Where(family => HasEachVisitOnce(family) && (times.Count > 1 || family.Key.Unit is not null))
                .Select(family => family.OrderBy(heading => heading.Label.Index).ToArray()),
        ];
        return families switch
        {
            [] => null,
            [var only] => Of(names, dose, baseline, only),
            _ => throw names.Notes.Fault(
                names.Row.Number,
                $"Both {names.Quote(families[0][^1].Column)} and {names.Quote(families[1][^1].Column)} could be the "
                    + "outcome at the last visit.",
                $"Name each visit's column in the order of visits.times, as in {Named(names, families[0])}."),
        };
    }

    public override Layout Confirm(Table table)
    {
        foreach (int column in strays.Where(table.HasValues))
        {
            throw table.Ambiguity(
                column, "The column seems to be a visit that the study lacks.", "Add its time to visits.times.");
        }

        // A header's time that contradicts its place shows columns that were named in the wrong order.
        IReadOnlyList<double> times = VisitsOf(table).Times;
        int[] places = [.. outcomes.Select(column => VisitLabel.ByTime(table.Names.Row[column].Text, times).Index)];
        if (!places.Contains(-1) && !places.SequenceEqual(places.Order()))
        {
            throw table.Notes.Fault(
                0,
                $"The columns {Notes.List(outcomes.Select(column => table.Names[column]))} are not in the order of "
                    + "their times.",
                "Give --response-column in the order of visits.times.");
        }

        return VisitsOf(table).Baseline && Baseline is null ? throw NoBaseline(table) : this;
    }

    public override IEnumerable<(int Visit, int Column)> OutcomeCells(Row row) => outcomes.Index();

    private static WideVisitLayout Of(HeaderRow names, int dose, int? baseline, Heading[] family)
    {
        int[] Columns(VisitKind kind) => [.. family.Where(one => one.Label.Kind == kind).Select(one => one.Column)];
        if (names.Spec.Scenario.Visits!.Baseline)
        {
            baseline ??= names.Single(Columns(VisitKind.Baseline), BaselineOption);
        }

        return new WideVisitLayout(dose, Columns(VisitKind.Scheduled), baseline, Columns(VisitKind.Unknown));
    }

    private static string Named(HeaderRow names, Heading[] family) => string.Join(' ', family
        .Where(heading => heading.Label.Kind == VisitKind.Scheduled)
        .Select(heading => Notes.Option("--response-column", names.Unique(heading.Column))));

    private sealed record Heading(int Column, VisitLabel Label);
}
