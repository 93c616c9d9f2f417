namespace DoseGrain.Statistics;

/// <summary>Σ^(−½) J(x) in the free parameters: the rows whose products are one patient's information.</summary>
internal sealed class Jacobian(Predictor predictor, Family family)
{
    private readonly int[] free = predictor.Model.Free;

    public Predictor Predictor => predictor;

    public Family Family => family;

    public int Responses { get; } = predictor.Responses;

    public int Parameters => free.Length;

    /// <summary>The length of a response's row, which ends with its expected outcome.</summary>
    public int Stride => free.Length + 1;

    /// <summary>The length of all responses' rows.</summary>
    public int Width => Responses * Stride;

    /// <summary>Whether the information has stopped changing, well before the dose that stands for infinity.</summary>
    public bool LevelsOff(double from)
    {
        var rows = new Lanes[Width];
        Evaluate(from + Vector512.Create(0, 1e-9, 1e-3, 1, 1e3, 1e9, 1e25, DoseGrid.Far), rows);
        return rows.All(row => Math.Abs(row[7] - row[6]) <= (1e-4 * LaneMath.Sum(Vector512.Abs(row))) + 1e-50);
    }

    public void Evaluate(in Lanes doses, Span<Lanes> rows)
    {
        predictor.Linearize(doses, free, rows);
        family.Weigh(rows, Stride);
    }
}
