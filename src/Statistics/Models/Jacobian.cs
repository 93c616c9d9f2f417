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

    public void Evaluate(in Lanes doses, Span<Lanes> rows)
    {
        predictor.Linearize(doses, free, rows);
        family.Weigh(rows, Stride);
    }
}
