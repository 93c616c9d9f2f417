namespace DoseGrain.Statistics;

public static class Engine
{
    /// <summary>The version of the numbers. It changes whenever the same study could give other results.</summary>
    public static string Version => "2.5.0";
}
