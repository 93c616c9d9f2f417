using DoseGrain.Statistics;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Drafting;

/// <summary>The terms that several sections of a draft share.</summary>
internal static class DraftTerms
{
    /// <summary>The program's release, such as 1.1.0.</summary>
    public static string Version => typeof(DraftTerms).Assembly.GetName().Version!.ToString(3);

    /// <summary>A number that the study states, with all its digits: a protocol may not round a threshold.</summary>
    public static string Stated(double value) => Number(value, 10);

    /// <summary>What a difference on the link's scale is called.</summary>
    public static string Effect(Response response) => response switch
    {
        BinaryResponse { Link: Link.Logit } => "log odds ratio",
        BinaryResponse { Link: Link.Probit } => "difference in the probit of the response rate",
        BinaryResponse => "difference in response rates",
        CountResponse => "log rate ratio",
        _ => "difference in means",
    };

    /// <summary>What a curve gives at a dose.</summary>
    public static string Mean(Scenario trial) => trial.Response switch
    {
        BinaryResponse { Link: Link.Logit } => "log odds of response",
        BinaryResponse { Link: Link.Probit } => "probit of the response rate",
        BinaryResponse => "response rate",
        CountResponse => "log event rate",
        _ => trial.Visits is null ? "mean outcome" : "mean outcome at the last visit",
    };

    /// <summary>The name of the tested endpoint; null where the trial has only one.</summary>
    public static string? TestedEndpoint(Scenario trial) =>
        trial.Model.Responses is { Count: > 1 } names ? trial.Test?.Response ?? names[0] : null;
}
