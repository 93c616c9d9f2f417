using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Verdicts;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Drafting;

/// <summary>What a team should settle before it adopts a draft, beyond the warnings of the results.</summary>
internal static class DraftWarnings
{
    public static IEnumerable<string> Of(ProtocolDraft draft) => Phrases.Given(
        draft.Study.HasSearch
            ? "The study has the key optimize, and this draft states the trial as it is written. For the search's "
                + "winner, run dosegrain optimize and draft the protocol from its best-study.yaml."
            : null,
        draft.Request.IsSimulated
            ? null
            : "The study has no simulation, so the draft has no operating characteristics and no example trials. "
                + "Add simulation: {seed: 1}.",
        MissedPower(draft),
        draft.Stress?.Result.Departures.Values.Any(departure => departure.Holds == false) == true
            ? "The type I error exceeds its level in the stress test. That section says under which conditions."
            : null);

    /// <summary>Goes by the simulated power where there is one, since that allows for interims and dropout.</summary>
    private static string? MissedPower(ProtocolDraft draft)
    {
        if (draft is not { Trial.Test: { Power: { } wanted } settings, PlannedTest: { } test })
        {
            return null;
        }

        bool isLeast = settings.PowerOf == PowerSummary.Min;
        string Short(string how, double power) => $"With {Count(draft.Outline.Patients, "patient")}, the {how} "
            + $"{TestText.Kind(settings, test)} is {Percent(power)}, below the target of {Level(wanted)}.";
        Measured[] simulated = SimulatedPowers(draft);
        if (simulated.Length > 0)
        {
            Measured power = isLeast ? simulated.MinBy(each => each.Value) : MetricRankings.Mean(simulated);
            return power.High < wanted ? Short("simulated", power.Value) : null;
        }

        double? planned = isLeast ? test.MinPower : test.MeanPower;
        return draft.Trial.TotalPatients is not null && planned < wanted ? Short("computed", planned.Value) : null;
    }

    /// <summary>The power under each candidate; none unless each was the truth of exactly one scenario.</summary>
    private static Measured[] SimulatedPowers(ProtocolDraft draft)
    {
        ILookup<string?, ScenarioResult> byTruth = (draft.Campaign?.Scenarios ?? [])
            .ToLookup(result => draft.Study.ScenarioAt(result.Index).Scenario.Simulation!.TruthName);
        Measured Power(CurveOutline curve) =>
            TestPower.Instance.Score(byTruth[curve.Name].Single().Simulation!.Strategies[draft.Request.OwnStrategy]);
        return draft.Outline.Curves.All(curve => byTruth[curve.Name].Count() == 1)
            ? [.. draft.Outline.Curves.Select(Power)]
            : [];
    }
}
