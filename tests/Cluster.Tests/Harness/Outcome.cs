namespace DoseGrain.Cluster.Tests;

internal static class Outcome
{
    /// <summary>Asserts that a command ended with this status and a plain message that holds these words.</summary>
    public static void AssertRefusal(this ProcessResult result, int status, string words)
    {
        Assert.Contains(words, result.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("Exception", result.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("   at ", result.Error, StringComparison.Ordinal);
        Assert.Equal((status, ""), (result.ExitCode, result.Output));
    }
}
