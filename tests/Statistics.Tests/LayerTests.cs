namespace DoseGrain.Statistics.Tests;

/// <summary>Holds the library's folders to their order, by the references that the compiler resolves.</summary>
public sealed class LayerTests
{
    /// <summary>From the bottom up. Each may use those before it.</summary>
    private static readonly string[] Layers =
    [
        "Checks", "Numerics", "Outcomes", "Models", "Fitting", "Design/Criteria", "Design/Objectives",
        "Design/Solving", "Design/Planning", "Inference", "Trials", "Summaries", "Validation", "EntryPoints",
    ];

    /// <summary>The plain records of input and output, which every layer may use.</summary>
    private static readonly string[] Records = ["Scenarios", "Results"];

    [Fact]
    [Trait("Category", "Slow")]
    public void No_reference_points_upwards()
    {
        SourceReference[] references = [.. SourceReference.In(SourceReference.Library())];

        Assert.All(references.Distinct(), reference => Assert.False(PointsUpwards(reference)));
        Assert.All(Layers.Concat(Records), layer => Assert.Contains(references, r => LayerOf(r.From) == layer));
    }

    [Theory]
    [InlineData("Numerics/Low.cs", "High.Limit", true)]
    [InlineData("Numerics/Low.cs", "new High().GetHashCode()", true)]
    [InlineData("Results/Low.cs", "High.Limit", true)]
    [InlineData("Summaries/Low.cs", "High.Limit", false)]
    public void A_reference_to_a_higher_layer_is_found(string file, string expression, bool upwards)
    {
        (string, string)[] sources =
        [
            ("Trials/High.cs", "class High { public const int Limit = 1; }"),
            (file, $"class Low {{ int value = {expression}; }}"),
        ];

        Assert.Equal(upwards, SourceReference.In(sources).Any(PointsUpwards));
    }

    /// <summary>A record may name public types, and use the checks, but none of the library's inner workings.</summary>
    private static bool PointsUpwards(SourceReference reference)
    {
        string from = LayerOf(reference.From);
        string to = LayerOf(reference.To);
        if (Records.Contains(to))
        {
            return false;
        }

        return Records.Contains(from)
            ? to != "Checks" && !reference.IsPublicData
            : Array.IndexOf(Layers, to) > Array.IndexOf(Layers, from);
    }

    private static string LayerOf(string file) =>
        Layers.Concat(Records).FirstOrDefault(layer => file.StartsWith(layer + "/", StringComparison.Ordinal))
        ?? throw new InvalidOperationException($"{file} lies in no layer.");
}
