namespace DoseGrain.Statistics;

/// <summary>How outcomes scatter around the curve.</summary>
public abstract record Response
{
    private protected Response()
    {
    }
}

/// <summary>Normal outcomes.</summary>
/// <param name="Sd">One standard deviation for each response, or one for all.</param>
public sealed record NormalResponse(IReadOnlyList<double> Sd) : Response
{
    /// <summary>The correlation of every pair of responses, unless <see cref="CorrelationMatrix"/> is given.</summary>
    public double Correlation { get; init; }

    public IReadOnlyList<IReadOnlyList<double>>? CorrelationMatrix { get; init; }
}

/// <summary>Yes-or-no outcomes, whose probability the model gives on the scale of the link.</summary>
public sealed record BinaryResponse(Link Link = Link.Logit) : Response;

public enum Link
{
    Logit,
    Probit,
    Identity,
}
