using DoseGrain.Statistics;
using DoseGrain.Studies.Building;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Grammar;

/// <summary>The key <c>visits</c>, and the visits that it stands for.</summary>
internal static class VisitGrammar
{
    public static Key Key { get; } = new(
        "visits",
        new Section(
            new Key("times", Values.Numbers, "The visits' times after enrolment, such as [2, 4, 8, 12]")
            {
                Required = true,
            },
            new Key("baseline", new FlagShape(), "Whether the outcome is also measured before treatment"),
            new Key("onset", Values.Numbers, "The share of the final effect at each visit; by default as its time"),
            new Key("correlation", Correlation(), "Of a patient's measurements: a number, {ar: r} or a matrix"),
            new Key("sd", Values.Numbers, "Each measurement's standard deviation, any baseline first"))
        {
            Example = "{times: [2, 4, 8, 12], baseline: true, correlation: 0.6}",
        },
        "The visits at which the outcome is measured. The curve and the test are of the last");

    public static Visits Build(Mapping node) => new(node["times"]!.AsNumbers())
    {
        Baseline = node["baseline"] is Scalar { Flag: true },
        Onset = node["onset"]?.AsNumbers(),
        Sd = node["sd"]?.AsNumbers(),
        Correlation = node["correlation"] switch
        {
            Scalar equal => new VisitCorrelation { Equal = equal.AsNumber() },
            Mapping neighbours => new VisitCorrelation { Ar = neighbours["ar"]!.AsNumber() },
            Sequence rows => new VisitCorrelation { Matrix = [.. rows.Items.Select(Fields.AsNumbers)] },
            _ => null,
        },
    };

    /// <summary>
    /// Takes out the default follow-up of 0 where there are visits, since patients are then followed to the last one.
    /// </summary>
    public static Mapping WithoutDefaultFollowUp(Mapping resolved) =>
        resolved[Key.Name] is not null
        && resolved.Entry(AccrualGrammar.Key.Name) is { Value: Mapping calendar } accrual
        && calendar["followUp"] is Scalar { Number: 0 }
            ? resolved.With(accrual with { Value = calendar.Without("followUp") })
            : resolved;

    private static EitherShape Correlation()
    {
        var neighbours = new Section(
            new Key("ar", Values.Number, "The correlation of neighbouring measurements") { Required = true });
        return new EitherShape(node => node is Mapping, neighbours, Values.Option(OptionType.Matrix, null));
    }
}
