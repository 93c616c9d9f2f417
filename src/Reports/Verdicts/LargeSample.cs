using static DoseGrain.Reports.Sentences.Phrases;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Verdicts;

/// <summary>Holds the strategies' efficiencies, which are asymptotic, against what their trials achieved.</summary>
internal static class LargeSample
{
    public const string Meaning = "Efficiency is a large-sample measure of where the patients went.";

    /// <summary>Efficiencies that are closer than a percentage point favour neither strategy.</summary>
    private const double LeastGap = 0.01;

    /// <param name="contests">
    /// With several, the efficiency is a compromise between their aims, and need not agree with any one.
    /// </param>
    public static string Describe(IReadOnlyList<Contest> contests)
    {
        if (contests is not [var contest])
        {
            return contests.Count == 0 ? Meaning : $"{Meaning} It need not follow any one of these aims.";
        }

        Reversal[] reversals = [.. contest.Rankings.Select(Widest).OfType<Reversal>()];
        if (reversals.MaxBy(reversal => reversal.Gap) is not { } widest)
        {
            return contest.Rankings.Any(ranking => ranking.Standing == Standing.Clear)
                ? $"{Meaning} Here the simulated trials do not contradict its order of the strategies."
                : Meaning;
        }

        (Ranking ranking, Entry favoured, Entry better) = widest;
        Yardstick yardstick = ranking.Yardstick;
        string where = contest.IsSweep ? $" {contest.In(reversals.Length, contest.Rankings.Count)}" : "";
        return $"{Meaning} It disagrees with the simulated trials{where}:{contest.Names.With(ranking.Scenario.Index)} "
            + $"it favours {Quoted(favoured.Name)} over {Quoted(better.Name)} "
            + $"({Percent(favoured.Result.Efficiency.Mean)} against {Percent(better.Result.Efficiency.Mean)}), but "
            + $"the {yardstick.Measure} is {yardstick.Brief(favoured.Score.Value)} against "
            + $"{yardstick.Brief(better.Score.Value)}. At this size, go by the {contest.Yardstick.Measure}.";
    }

    /// <summary>Of the pairs that efficiency puts in the wrong order, the one that it sets furthest apart.</summary>
    private static Reversal? Widest(Ranking ranking) => ranking.Contenders
        .SelectMany((better, i) => ranking.Contenders.Skip(i + 1).Select(worse => new Reversal(ranking, worse, better)))
        .Where(pair => pair.Gap > Math.Max(LeastGap, 2 * pair.GapMcse) && ranking.Beats(pair.Better, pair.Favoured))
        .MaxBy(pair => pair.Gap);

    private sealed record Reversal(Ranking Ranking, Entry Favoured, Entry Better)
    {
        public double Gap => Favoured.Result.Efficiency.Mean - Better.Result.Efficiency.Mean;

        public double GapMcse => double.Hypot(Favoured.Result.Efficiency.Mcse, Better.Result.Efficiency.Mcse);
    }
}
