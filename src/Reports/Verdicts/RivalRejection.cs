using DoseGrain.Reports.Charts;
using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Tables;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Verdicts;

/// <summary>The power of the lack-of-fit test against a rival that is false.</summary>
internal sealed class RivalRejection : Yardstick
{
    public static RivalRejection Instance { get; } = new();

    public override string Aim => "discrimination";

    public override string Measure => "power";

    public override string Feat => "told the model from its rival";

    public override string Yield => "a test";

    public override string Title => "Power of the 5% lack-of-fit test";

    public override string LeadTitle => "Lead in points";

    public override string ChartTitle => "Power against the rival";

    public static bool IsSize(Discrimination test) => test.Truth == "rival";

    public override Measured Score(StrategyResult result) => result.Discrimination is { } test && !IsSize(test)
        ? new Measured(test.Rejection.Value, test.Rejection.Mcse)
        : Measured.None;

    public override long Count(StrategyResult result) => result.Discrimination?.Rejection.Count ?? 0;

    public override double Loss(double score) => -score;

    /// <summary>The difference, with the error of independent rates, which overstates that of paired ones.</summary>
    public override Measured Lead(Entry one, Entry other) =>
        new(one.Score.Value - other.Score.Value, double.Hypot(one.Score.Mcse, other.Score.Mcse));

    public override string Margin(IReadOnlyList<double> leads) =>
        $"{Phrases.Span(leads.Select(Math.Abs), lead => Fixed(100 * lead, 1))} points "
        + (leads[0] < 0 ? "lower" : "higher");

    public override string Brief(double score) => Percent(score);

    public override Cell Show(Measured score) => Cell.Percent(score.Value, score.Mcse);

    public override Measured Charted(Measured score, double best) => score;
}
