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
        Evaluate(from + Vector512.Create(0, 1e-9, 1e-3, 1, 1e3, 1e9, 1e25, DoseLine.Far), rows);
        return rows.All(row => Math.Abs(row[7] - row[6]) <= (1e-4 * LaneMath.Sum(Vector512.Abs(row))) + 1e-50);
    }

    /// <summary>
    /// Whether a probability touches 0 or 1 where a parameter moves it, which makes information infinite.
    /// </summary>
    public bool IsCertain(DesignMeasure doses)
    {
        bool certain = false;
        foreach (Lanes dose in doses.DoseLanes)
        {
            Lanes chance = predictor.Mean(dose, 0);
            Lanes touches = Vector512.LessThan(chance * (1 - chance), Lanes.Of(1e-14));
            foreach (int k in predictor.Model.Free)
            {
                double size = predictor.Values[k] == 0 ? 1 : Math.Abs(predictor.Values[k]);
                certain |=
                    Vector512.GreaterThanAny(touches & Vector512.Abs(predictor.Derivative(k)), Lanes.Of(1e-7 / size));
            }
        }

        return certain;
    }

    public void Evaluate(in Lanes doses, Span<Lanes> rows)
    {
        predictor.Linearize(doses, free, rows);
        family.Weigh(rows, Stride);
    }
}
