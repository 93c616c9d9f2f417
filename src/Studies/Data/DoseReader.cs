using DoseGrain.Statistics;

namespace DoseGrain.Studies.Data;

/// <summary>Reads a table's doses, and holds them to one drug, one unit and one regimen.</summary>
/// <param name="unit">The header's unit, if it has one.</param>
internal sealed class DoseReader(Wanted wanted, NumberReader numbers, string? unit)
{
    /// <summary>Covers doses that were stored in single precision, or came from a spreadsheet's arithmetic.</summary>
    public const double Rounding = 1e-7;

    private const string NameArms =
        "Give each arm its dose with --arm NAME=DOSE, or keep only the arms that belong to the curve with --where.";

    private readonly Dictionary<Cell, double> known = [];
    private readonly double[] landmarks =
        [.. wanted.Scenario.Doses.Levels ?? [wanted.Scenario.Doses.Min, wanted.Scenario.Doses.Max]];

    private (DoseLabel Label, Cell Cell)? first;

    private DoseRegion Region => wanted.Scenario.Doses;

    /// <exception cref="CellFault">The cell is no dose, or none of the same kind as those before it.</exception>
    public double Read(Cell cell, int column)
    {
        if (!known.TryGetValue(cell, out double dose))
        {
            known[cell] = dose = Snap(wanted.ArmDose(cell) ?? Interpret(cell, column));
        }

        return dose;
    }

    private static CellFault NoDose(Cell cell, int column) => cell.IsMissing
        ? new CellFault(column, "There is an outcome but no dose.", "Write the dose in every row, or remove the row.")
        : new CellFault(
            column,
            $"{Suggestion.Quote(cell.Text)} is not a dose.",
            $"Write a number such as 10 or 10 mg, or Placebo. {NameArms}");

    private double Interpret(Cell cell, int column)
    {
        if (double.IsInfinity(Region.Max) && cell.Text.Equals("inf", StringComparison.OrdinalIgnoreCase))
        {
            return double.PositiveInfinity;
        }

        DoseLabel label = DoseLabel.Parse(cell) ?? throw NoDose(cell, column);
        if (label.IsPlacebo && Region.Min < 0)
        {
            const string problem = "Placebo has no place among the study's negative doses.";
            throw new CellFault(column, problem, "Write it as a number.");
        }

        double dose = numbers.Read(label.Amount, column);
        if (wanted.HasCodedArms && label is { Unit: null, IsPlacebo: false })
        {
            string problem = $"Other arms have codes, and {Suggestion.Quote(cell.Text)} could be a code or a dose.";
            throw new CellFault(column, problem, NameArms);
        }

        if (dose != 0 && label.Unit is not null)
        {
            CheckAlike(label, cell, column);
        }

        return dose;
    }

    private void CheckAlike(DoseLabel label, Cell cell, int column)
    {
        if (label.Unit != (unit ??= label.Unit))
        {
            throw new CellFault(
                column,
                $"The units are mixed: {Suggestion.Quote(cell.Text)} stands among doses in {unit}.",
                "Write every dose in the unit of the study file, or give each arm its dose with --arm NAME=DOSE.");
        }

        (DoseLabel other, Cell otherCell) = first ??= (label, cell);
        if ((label.Drug, label.Regimen) != (other.Drug, other.Regimen))
        {
            string difference = label.Drug != other.Drug ? "drugs" : "regimens";
            string arms = Notes.List([otherCell.Text, cell.Text]);
            throw new CellFault(column, $"{arms} seem to be different {difference}.", NameArms);
        }
    }

    private double Snap(double dose)
    {
        int index = Array.BinarySearch(landmarks, dose);
        return index >= 0
            ? dose
            : landmarks.Skip(~index - 1).Take(2).FirstOrDefault(
                level => Math.Abs(level - dose) <= Rounding * Math.Abs(dose),
                dose);
    }
}
