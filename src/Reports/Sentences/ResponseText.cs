using DoseGrain.Statistics;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Sentences;

/// <summary>All the words that depend on the type of response.</summary>
internal static class ResponseText
{
    public static string Describe(Response response) => response switch
    {
        NormalResponse normal =>
            $"normal, with standard deviation {List(normal.Sd.Select(sd => Number(sd, 6)))}{Correlation(normal)}",
        BinaryResponse binary => $"binary, with the {binary.Link.ToString().ToLowerInvariant()} link",
        _ => Wording.Words(response.GetType().Name).ToLowerInvariant(),
    };

    /// <summary>What a curve's height is.</summary>
    public static string Axis(Scenario scenario, int response) => scenario switch
    {
        { Response: BinaryResponse } => "Probability of response",
        { Model.Responses: { Count: > 1 } names } => $"Mean {names[response]}",
        _ => "Mean response",
    };

    /// <summary>", on the logit scale", or nothing where effects are differences of means.</summary>
    public static string Scale(Response response) => response switch
    {
        NormalResponse or BinaryResponse { Link: Link.Identity } => "",
        BinaryResponse binary => $", on the {binary.Link.ToString().ToLowerInvariant()} scale",
        _ => ", on the link's scale",
    };

    public static string MeanTitle(Response response, string name) =>
        response is BinaryResponse ? "Responders" : $"Mean {name}";

    public static string Mean(Response response, double mean) =>
        response is BinaryResponse ? Percent(mean) : Number(mean);

    private static string Correlation(NormalResponse normal) => normal switch
    {
        { CorrelationMatrix: not null } => ", correlated as the study's matrix says",
        { Correlation: not 0 } => $", correlation {Number(normal.Correlation)}",
        _ => "",
    };
}
