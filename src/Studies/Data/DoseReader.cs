using DoseGrain.Statistics;

namespace DoseGrain.Studies.Data;

/// <summary>Reads a table's doses, and holds them to one unit.</summary>
/// <param name="unit">The header's unit, if it has one.</param>
internal sealed class DoseReader(DoseRegion region, NumberReader numbers, string? unit)
{
    /// <summary>Covers doses that were stored in single precision, or came from a spreadsheet's arithmetic.</summary>
    private const double Rounding = 1e-7;

    private readonly Dictionary<Cell, double> known = [];
    private readonly double[] landmarks = [.. region.Levels ?? [region.Min, region.Max]];

    public double Read(Cell cell)
    {
        if (!known.TryGetValue(cell, out double dose))
        {
            known[cell] = dose = Snap(Interpret(cell));
        }

        return dose;
    }

    private double Interpret(Cell cell)
    {
        if (double.IsInfinity(region.Max) && cell.Text.Equals("inf", StringComparison.OrdinalIgnoreCase))
        {
            return double.PositiveInfinity;
        }

        DoseLabel label = DoseLabel.Parse(cell) ?? throw new CellFault(
            0,
            cell.IsMissing ? "There is an outcome but no dose." : $"{Suggestion.Quote(cell.Text)} is not a dose.",
            "Write a number such as 10 or 10 mg, or Placebo. Remove rows that are no patients.");
        if (label.IsPlacebo && region.Min < 0)
        {
            throw new CellFault(0, "Placebo has no place among the study's negative doses.", "Write it as a number.");
        }

        double dose = numbers.Read(label.Amount, 0);
        if (dose != 0 && label.Unit is not null && label.Unit != (unit ??= label.Unit))
        {
            throw new CellFault(
                0,
                $"The units are mixed: {Suggestion.Quote(cell.Text)} stands among doses in {unit}.",
                "Write every dose in the unit of the study file.");
        }

        return dose;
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
