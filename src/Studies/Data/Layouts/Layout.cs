namespace DoseGrain.Studies.Data;

/// <summary>
/// What a row stands for, such as a patient or a dose group. The header suggests a layout, and the rows confirm or
/// correct it.
/// </summary>
/// <param name="uses">The columns that the layout reads, each with its role; the dose comes first.</param>
internal abstract class Layout(params IReadOnlyList<(string Role, int Column)> uses)
{
    public abstract DataLayout Kind { get; }

    /// <summary>The layout's description, in words that follow "Read as".</summary>
    public abstract string Meaning { get; }

    public IReadOnlyList<(string Role, int Column)> Uses => uses;

    public int[] Columns { get; } = [.. uses.Select(use => use.Column)];

    /// <summary>The column of the doses; null where they head the columns.</summary>
    public int? Dose { get; } = ColumnFor(uses, "dose");

    /// <summary>The column with the number of patients in a row; null where each outcome is one patient's.</summary>
    public int? Size { get; } = ColumnFor(uses, "n");

    /// <summary>
    /// Checks the layout against the rows. Returns this layout, or another with the same header that fits them better.
    /// </summary>
    /// <exception cref="DataFileException">The rows are ambiguous, or contradict the layout.</exception>
    public virtual Layout Confirm(Table table) => this;

    /// <exception cref="CellFault">A cell has no meaning in its role.</exception>
    public abstract IEnumerable<PatientGroup> Read(Table table, Row row);

    /// <summary>Whether the row has a part in the fit. In a table of visits, a baseline's row has none.</summary>
    public virtual bool GivesOutcome(Table table, Row row) => true;

    /// <summary>What else the description of the reading should say, as a clause that ends in a semicolon.</summary>
    public virtual string Remark(Table table) => "";

    protected static string NoOutcome(Table table) => table.Spec switch
    {
        { ImputesNonResponse: false } => "No outcome: counted as enrolled, and left out of the fit.",
        { Scenario.Accrual.LeavesOutcomesPending: true } =>
            "No outcome: counted as under way at an interim, and as a non-responder in the final analysis.",
        _ => "No outcome: counted as a non-responder.",
    };

    /// <summary>The patient in one cell of a ragged table, where an empty cell is no patient.</summary>
    protected static IEnumerable<PatientGroup> InCell(Table table, Row row, int column, double dose)
    {
        if (row[column].IsEmpty)
        {
            return [];
        }

        double outcome = table.Outcome(row, column);
        if (double.IsNaN(outcome))
        {
            table.Notes.Warn(row.Number, NoOutcome(table));
        }

        return [new PatientGroup(dose, 1, double.IsNaN(outcome) ? null : [outcome])];
    }

    /// <summary>A dose group whose outcome is missing, or which has no patients.</summary>
    protected static PatientGroup WithoutOutcome(Table table, Row row, int patients)
    {
        table.Notes.Warn(row.Number, patients == 0 ? "Skipped, with no patients." : NoOutcome(table));
        return new PatientGroup(table.Dose(row), patients, null);
    }

    protected static int? ColumnFor(IReadOnlyList<(string Role, int Column)> uses, string role) =>
        uses.Where(use => use.Role == role).Select(use => (int?)use.Column).FirstOrDefault();
}
