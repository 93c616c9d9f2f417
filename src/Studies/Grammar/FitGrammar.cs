using DoseGrain.Statistics;

namespace DoseGrain.Studies.Grammar;

/// <summary>The keys under <c>fit</c>.</summary>
internal static class FitGrammar
{
    public static Section Whole() => new(
        new Key("bounds", Values.Intervals, "Bounds by parameter"),
        new Key("intervals", Values.Choice<IntervalMethod>(), "wald or profile; by default profile only with arms"),
        new Key("level", Values.Number, "Their confidence level; 0.95 by default"),
        new Key("covariates", Values.Words, "Columns of the data that add to the curve; text is a factor"),
        new Key("factors", Values.Words, "Covariates that are factors although they hold numbers"),
        new Key("select", Values.Choice<SelectionRule>(), "How a candidate is chosen: aic (default), maxT or average"),
        new Key("among", Values.Choice<SelectionPool>(), "Among all candidates (default), or the significant ones"),
        new Key("stages", Values.Choice<StageModel>(), "adjusted gives each stage its own intercept; pooled does not"),
        new Key("shared", Values.Words, "The parameters that all regimens' curves share"),
        new Key("analysis", Values.Choice<VisitAnalysis>(), "With visits: mmrm (default) or completers"),
        new Key("covariance", Covariance(), "The mixed model's covariance, or several in the order of fallback"),
        new Key("missing", Values.Choice<MissingOutcomes>(), "A missing binary outcome: excluded or nonResponder"));

    private static ListShape Covariance() =>
        new(Values.Choice<CovarianceStructure>(), "[unstructured, toeplitz]") { OrSingle = true };
}
