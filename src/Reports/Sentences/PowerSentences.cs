using DoseGrain.Reports.Decisions;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Sentences.Phrases;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Sentences;

/// <summary>What is said of the power and the sample size of a plan's designs.</summary>
internal static class PowerSentences
{
    public const string NeedsPatients = "For the test's power give patients, and for a sample size test.power.";

    private const int MostOthers = 4;

    public static string? Of(Scenario scenario, Plan plan)
    {
        if (scenario.Test is null || plan.Tests().ToArray() is not [var own, .. var others])
        {
            return null;
        }

        string? powers = Join(Power(scenario, own.Test), SampleSize(scenario, own.Test), Others(scenario, others));
        return powers is null ? NeedsPatients : Join(powers, VisitText.PowerBasis(scenario), InterimCaveat(scenario));
    }

    /// <summary>The power and the sample size of the first few of some other designs.</summary>
    public static string? Others(Scenario scenario, IEnumerable<NamedTest> designs) =>
        Join(designs.Take(MostOthers).Select(design => Other(scenario, design)));

    /// <summary>Null unless the study states its total, since the power would only be the target power.</summary>
    private static string? Power(Scenario scenario, DesignTest test)
    {
        if (test.Power is not { } powers || scenario.TotalPatients is not { } patients)
        {
            return null;
        }

        string opening = $"With {Count(patients, "patient")}, {TestText.Name(scenario.Test!)} has a";
        (string weakest, double least) = powers.MinBy(pair => pair.Value);
        string curve = scenario.CandidateCurves().Count == 0 ? "planning curve" : $"curve {weakest}";
        return powers.Count == 1
            ? $"{opening} power of {Percent(least)} under the {curve}."
            : $"{opening} mean power of {Percent(test.MeanPower!.Value)} over the {Count(powers.Count)} candidates, "
                + $"and its least, {Percent(least)}, under {weakest}.";
    }

    private static string? SampleSize(Scenario scenario, DesignTest test)
    {
        TestSettings settings = scenario.Test!;
        bool hidesLeast = scenario.TotalPatients is null && settings.PowerOf == PowerSummary.Mean;
        string least = hidesLeast && test.Power is { Count: > 1 } powers
            ? $", and its least power is then {Percent(test.MinPower!.Value)}, under {powers.MinBy(p => p.Value).Key}"
            : "";
        string wanted = TestText.Wanted(settings, test);
        return test.SampleSize switch
        {
            null => null,
            { Patients: double.NaN } => $"No number of patients gives this design {wanted}.",
            { Patients: var patients } => $"For {wanted}, this design takes {Number(patients)} patients{least}.",
        };
    }

    private static string? Other(Scenario scenario, NamedTest design)
    {
        DesignTest test = design.Test;
        bool least = scenario.Test!.PowerOf == PowerSummary.Min;
        string?[] facts =
        [
            scenario.TotalPatients is not null && (least ? test.MinPower : test.MeanPower) is { } power
                ? $"has a {TestText.Kind(scenario.Test, test)} of {Percent(power)}"
                : null,
            test.SampleSize switch
            {
                null => null,
                { Patients: double.NaN } => "never reaches the wanted power",
                { Patients: var patients } => $"takes {Number(patients)} patients",
            },
        ];
        return facts.Any(fact => fact is not null)
            ? $"{Capitalise(design.Phrase)} {List(facts.OfType<string>())}."
            : null;
    }

    public static string? InterimCaveat(Scenario scenario)
    {
        bool adapts = scenario.AllocationFollowsData;
        bool stops = scenario is { Test.Futility: not null, Stages.Count: > 1 }
            || DecisionText.ActsAtInterims(scenario);
        string?[] changes = [adapts ? "changes the planned allocation" : null, stops ? "stops the trial" : null];
        string own = adapts && scenario.Test!.Method == TestMethod.Combination
            ? "They are those of the test of all data at once: the combination test has less power, often much less, "
                + "and only a simulation gives it."
            : "A simulation gives the protocol's own.";
        return adapts || stops
            ? $"These figures hold if no interim {string.Join(" or ", changes.OfType<string>())}. {own}"
            : null;
    }
}
