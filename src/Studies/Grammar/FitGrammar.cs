using DoseGrain.Statistics;

namespace DoseGrain.Studies.Grammar;

/// <summary>The keys under <c>fit</c>.</summary>
internal static class FitGrammar
{
    public static Section Whole() => new(
        new Key("bounds", Values.Intervals, "Bounds by parameter"),
        new Key("select", Values.Choice<SelectionRule>(), "How a candidate is chosen: aic (default), maxT or average"),
        new Key("among", Values.Choice<SelectionPool>(), "Among all candidates (default), or the significant ones"));
}
