namespace DoseGrain.Statistics;

/// <summary>Normal outcomes.</summary>
/// <param name="Sd">One standard deviation for each response, or one for all.</param>
public sealed record NormalResponse(IReadOnlyList<double> Sd) : Response
{
    /// <summary>The correlation of every pair of responses, unless <see cref="CorrelationMatrix"/> is given.</summary>
    public double Correlation { get; init; }

    public IReadOnlyList<IReadOnlyList<double>>? CorrelationMatrix { get; init; }

    public override ResponseTerms Terms => new(OutcomeValues.Real);

    internal static ResponseKind Kind { get; } = new(
        "normal",
        "Normal outcomes",
        [
            new("sd", OptionType.Numbers, "The standard deviation, or one for each response", Default: 1),
            new("correlation", OptionType.Matrix, "Between responses: one number for every pair, or a matrix"),
        ],
        options => new NormalResponse(options.Numbers("sd") ?? [1])
        {
            Correlation = options.GetValueOrDefault("correlation") as double? ?? 0,
            CorrelationMatrix = options.GetValueOrDefault("correlation") as IReadOnlyList<IReadOnlyList<double>>,
        });

    public override string Describe(Func<double, string> number)
    {
        string correlation = CorrelationMatrix is not null ? ", correlated as the study's matrix says"
            : Correlation != 0 ? $", correlation {number(Correlation)}"
            : "";
        return $"normal, with standard deviation {Names.Listed([.. Sd.Select(number)])}{correlation}";
    }

    public override IEnumerable<IEnumerable<IReadOnlyList<double>>> OutcomesOf(TrialData data) =>
        new NormalPatients(data).ByGroup();

    internal override OutcomeModel CreateOutcomes(int responses)
    {
        var family = new NormalFamily(responses);
        double[] covariance = Covariance(responses);
        Require.That(
            family.SetCovariance(covariance),
            "correlation",
            "No responses can have these correlations: their matrix is not positive definite.",
            "Give weaker correlations.");
        return new NormalOutcomes(family, covariance);
    }

    /// <summary>The covariance matrix, row by row.</summary>
    internal double[] Covariance(int responses)
    {
        Require.OneEach("sd", Sd.Count, Sd.Count == 1 ? 1 : responses, "response");
        for (int r = 0; r < Sd.Count; r++)
        {
            Require.Positive(Sd.Count == 1 ? "sd" : Invariant($"sd.{r}"), Sd[r]);
        }

        CheckCorrelation(responses);
        double[] covariance = new double[responses * responses];
        for (int i = 0; i < covariance.Length; i++)
        {
            (int r, int s) = Math.DivRem(i, responses);
            double correlation = r == s ? 1 : CorrelationMatrix?[r][s] ?? Correlation;
            covariance[i] = correlation * Sd[r % Sd.Count] * Sd[s % Sd.Count];
        }

        return covariance;
    }

    private void CheckCorrelation(int responses)
    {
        const string key = "correlation";
        if (CorrelationMatrix is not { } matrix)
        {
            Require.That(
                Math.Abs(Correlation) < 1,
                key,
                "A correlation lies between -1 and 1.",
                "Give one inside that.");
            Require.That(Correlation == 0 || responses > 1, key, "One response has no correlation.", "Remove the key.");
            return;
        }

        Require.That(
            matrix.Count == responses && matrix.All(row => row.Count == responses),
            key,
            Invariant($"The matrix is not {responses} by {responses}."),
            "Give a row and a column for each response.");
        for (int i = 0; i < responses * responses; i++)
        {
            (int r, int s) = Math.DivRem(i, responses);
            Require.That(
                r == s ? matrix[r][s] == 1 : Math.Abs(matrix[r][s]) < 1 && Math.Abs(matrix[r][s] - matrix[s][r]) < 1e-9,
                Invariant($"{key}.{r}.{s}"),
                "This is no correlation matrix.",
                "Make it symmetric, with 1 on the diagonal and every other entry between -1 and 1.");
        }
    }
}
