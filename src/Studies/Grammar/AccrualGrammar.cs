using DoseGrain.Statistics;
using DoseGrain.Studies.Building;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Grammar;

/// <summary>The key <c>accrual</c>, and the calendar that it stands for.</summary>
internal static class AccrualGrammar
{
    public static Key Key { get; } = new(
        "accrual",
        new Section(
            new Key("rate", Rate(), "Patients per unit of time, or a list of {from, rate}") { Required = true },
            new Key("followUp", Values.Number, "The time from enrolment to the outcome; with visits, the last one's")
            {
                Default = 0,
            },
            new Key("pause", new FlagShape(), "Whether enrolment waits for all outcomes before each interim")),
        "The calendar: how fast patients come, and when their outcomes do");

    public static Accrual Build(Mapping node) => new(
        node["rate"] is Scalar steady ? [new AccrualRate(0, steady.AsNumber())] : node.BuildEach("rate", Period),
        node["followUp"]!.AsNumber(),
        node["pause"] is Scalar { Flag: true });

    private static AccrualRate Period(Mapping node) => new(node["from"]!.AsNumber(), node["rate"]!.AsNumber());

    private static EitherShape Rate()
    {
        var period = new Section(
            new Key("from", Values.Number, "The time at which the period starts") { Required = true },
            new Key("rate", Values.Number, "Its patients per unit of time") { Required = true });
        var periods = new ListShape(period, "[{from: 0, rate: 4}, {from: 6, rate: 10}]");
        return new EitherShape(node => node is Scalar, Values.Number, periods);
    }
}
