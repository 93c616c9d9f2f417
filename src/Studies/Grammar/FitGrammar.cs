using DoseGrain.Statistics;

namespace DoseGrain.Studies.Grammar;

/// <summary>The keys under <c>fit</c>.</summary>
internal static class FitGrammar
{
    public static Section Whole() => new(
        new Key("bounds", Values.Intervals, "Bounds by parameter"),
        new Key("intervals", Values.Choice<IntervalMethod>(), "The kind of intervals: wald (default) or profile"),
        new Key("level", Values.Number, "Their confidence level; 0.95 by default"),
        new Key("covariates", Values.Words, "Columns of the data that add to the curve; text is a factor"),
        new Key("factors", Values.Words, "Covariates that are factors although they hold numbers"),
        new Key("select", Values.Choice<SelectionRule>(), "How a candidate is chosen: aic (default), maxT or average"),
        new Key("among", Values.Choice<SelectionPool>(), "Among all candidates (default), or the significant ones"));
}
