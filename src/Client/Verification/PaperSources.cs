namespace DoseGrain.Client;

/// <summary>The publications whose examples are recomputed, and where their reference values come from.</summary>
internal static class PaperSources
{
    private const string Recomputed =
        " The examples are the publication's. The reference values were computed independently, to more digits than "
        + "it prints.";

    public static string Of(string group) => group switch
    {
        "dette" => "Dette, Kiss, Bevanda and Bretz (2009), Optimal designs for the EMAX, log-linear and exponential "
            + $"model.{Recomputed}",
        "lexvold" => $"Lexvold (2015), DT-optimal designs for probit models in clinical trials.{Recomputed}",
        "magnusdottir" => $"Magnusdottir (2015), Dose finding studies: optimal designs for the Emax model.{Recomputed}",
        "pinheiro" => $"Pinheiro, Bornkamp and Bretz (2006), the example of MCP-Mod.{Recomputed}",
        "zhang" => "Zhang and Hyun (2016), Robust c-optimal design for estimating multiple EDp under the 4-parameter "
            + $"logistic model.{Recomputed}",
        _ => "Not published. The reference values were computed independently, and the program's version is not on "
            + "record.",
    };
}
