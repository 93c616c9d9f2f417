using DoseGrain.Reports.Charts;
using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Tables;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Verdicts;

/// <summary>An error of estimates, of which less is better. Strategies are compared by its ratio.</summary>
internal abstract class ErrorYardstick : Yardstick
{
    public override string Yield => "an estimate";

    public override string LeadTitle => "Lead in %";

    public override double Loss(double score) => score;

    /// <summary>1 − the error over the other's, with the delta method's standard error.</summary>
    public override Measured Lead(Entry one, Entry other)
    {
        double ratio = one.Score.Value == other.Score.Value ? 1 : one.Score.Value / other.Score.Value;
        return new Measured(1 - ratio, ratio * ErrorOfLogRatio(one, other));
    }

    public override string Margin(IReadOnlyList<double> leads) =>
        $"{Phrases.Span(leads.Select(Math.Abs), lead => Percent(lead))} {(leads[0] < 0 ? "higher" : "lower")}";

    public override string Brief(double score) => Number(score, 3);

    public override Cell Show(Measured score) => Cell.Measured(score.Value, score.Mcse);

    public override Measured Charted(Measured score, double best) =>
        new(best / score.Value, best * score.Mcse / (score.Value * score.Value));

    protected abstract double ErrorOfLogRatio(Entry one, Entry other);
}
