using DoseGrain.Statistics;
using static DoseGrain.Reports.Sentences.Phrases;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Sentences;

/// <summary>What is said of the team's own trial: its patients, its power and its sample size.</summary>
internal static class TrialSentences
{
    public static Passage Answer(Scenario scenario, Plan plan)
    {
        DesignTest? test = plan.Trial!.Test;
        string? headline = test is null ? null : Headline(scenario, test);
        string arms = Arms(scenario, plan);
        return new Passage(
            headline ?? arms,
            headline is null ? null : arms,
            test is null ? null : Power(scenario, plan, test),
            test?.Simulated is { } simulated ? Simulated(scenario, test, simulated) : null,
            Rates(scenario, plan),
            plan.HasArms() ? PlanSentences.SampleSize(plan.SampleSize) : null,
            AdviceSentences.Of(scenario, plan));
    }

    /// <summary>The power of the study's total and the sample size for its target power, if it has them.</summary>
    private static string? Headline(Scenario scenario, DesignTest test)
    {
        TestSettings settings = scenario.Test!;
        string kind = TestText.Kind(settings, test);
        string wanted = TestText.Wanted(settings, test);
        bool least = settings.PowerOf == PowerSummary.Min;
        string theory = test.Simulated is null ? "" : " by large-sample theory";
        string simulatedPower = test.Simulated is { } simulated
            ? $", and of {Percent(least ? simulated.MinPower : simulated.MeanPower)} in simulated trials"
            : "";
        double? planned = least ? test.MinPower : test.MeanPower;
        string? power = scenario.TotalPatients is { } total && planned is >= 0 and double p
            ? $"With {Count(total, "patient")}, the trial has a {kind} of {Percent(p)}{theory}{simulatedPower}."
            : null;
        string simulatedSize = test.Simulated?.SampleSize is { } found
            ? $", and {Number(found.Patients)} in simulated trials"
            : "";
        return Join(power, test.SampleSize switch
        {
            null => null,
            { Patients: double.NaN } => $"No number of patients gives the trial {wanted}.",
            var size => Join(
                $"For {wanted}, the trial takes {Number(size.Patients)} patients{theory}{simulatedSize}.",
                Enrolment(scenario, size)),
        });
    }

    private static string? Enrolment(Scenario scenario, PowerSampleSize size) => size.Enrolled > size.Patients
        ? $"To have {Number(size.Patients)} left after {Dropout(scenario)} dropout, "
            + $"enrol {Number(size.Enrolled.Value)}."
        : null;

    private static string Dropout(Scenario scenario) => $"{Number(100 * scenario.ExpectedDropout, 3)}%";

    private static string Arms(Scenario scenario, Plan plan)
    {
        IReadOnlyList<PlannedArm> arms = plan.Trial!.Arms;
        bool hasOneRatio = scenario.Stages.All(stage => stage.Ratios is null)
            && arms.All(arm => double.IsInteger(arm.Ratio));
        string ratio = hasOneRatio && arms.Any(arm => arm.Ratio != arms[0].Ratio)
            ? $", in the ratio {string.Join(':', arms.Select(arm => Wording.Number(arm.Ratio)))}"
            : "";
        string stages = scenario.Stages.Count > 1 ? $"Over its {Count(scenario.Stages.Count)} stages, the" : "The";
        return Join(
            $"{stages} trial enrols {DesignText.Allocation(plan.OwnDesign())}{ratio}.",
            scenario.Stages.Any(stage => stage.Ratios is not null)
                ? $"It has {Assumptions.Stages(scenario)}."
                : CalendarText.Interims(scenario),
            scenario.AllocationFollowsData ? "An interim may change these planned shares." : null)!;
    }

    private static string? Power(Scenario scenario, Plan plan, DesignTest test)
    {
        if (test is not { Power: { } powers, Patients: { } patients })
        {
            return test.SampleSize is null ? PowerSentences.NeedsPatients : null;
        }

        if (double.IsNaN(test.MeanPower!.Value))
        {
            return "The trial has no test. The warnings say why.";
        }

        (string weakest, double least) = powers.MinBy(pair => pair.Value);
        (string strongest, double most) = powers.MaxBy(pair => pair.Value);
        string range = powers.Count > 1
            ? $"from {Percent(least)} under {weakest} to {Percent(most)} under {strongest}"
            : $"of {Percent(least)} under the planning curve";
        return Join(
            $"With {(scenario.PowerAllowsForDropout ? "" : "outcomes from ")}{Count(patients.Sum(), "patient")}, "
                + $"{TestText.Name(scenario.Test!)} has a power {range}.",
            scenario is { TotalPatients: not null, ExpectedDropout: > 0, PowerAllowsForDropout: false }
                ? $"The expected dropout of {Dropout(scenario)} will lower that power."
                : VisitText.PowerBasis(scenario),
            PowerSentences.Others(
                scenario, plan.Tests().Where(each => !each.IsOwn && each.Name != DesignNames.Optimal)),
            PowerSentences.InterimCaveat(scenario));
    }

    private static string Simulated(Scenario scenario, DesignTest test, SimulatedPower simulated)
    {
        string? size = simulated.SampleSize is { } found && found.Patients != test.SampleSize!.Patients
            ? $"For a trial of the simulated sample size, set patients: "
                + $"{Wording.Number(found.Enrolled ?? found.Patients)}."
            : null;
        return Join(
            "Some arm expects few events, so large-sample theory is rough, and the simulated figures are the ones to "
                + $"trust. In simulated trials of {Count(test.Patients!.Sum(), "patient")}, the power is "
                + $"{Span(simulated.Power.Values.Select(rate => rate.Value), power => Percent(power))}, and the type I "
                + $"error is {Percent(simulated.TypeIError.Value)} at a level of {Level(scenario.Test!.Alpha)}.",
            size)!;
    }

    /// <summary>For binary outcomes and counts: the planned effects as rates, and not on the link's scale.</summary>
    private static string? Rates(Scenario scenario, Plan plan)
    {
        PlannedMean[] means = [.. PlannedMean.Of(scenario, plan)];
        if (scenario.Response is NormalResponse || means.Length == 0)
        {
            return null;
        }

        string Rate(double rate) => ResponseText.Mean(scenario.Response, rate);
        string On(IEnumerable<PlannedMean> some) =>
            $"{Span(some.Select(mean => mean.Expected), Rate)} {ArmLabel.Places([some.First().Arm])[0]}";
        IEnumerable<double> strongest = means.Where(mean => !double.IsNaN(mean.Arm.Dose))
            .GroupBy(mean => mean.Candidate)
            .Select(curve => curve.MaxBy(mean => Math.Abs(mean.Effect))!.Expected);
        string[] rates =
        [
            On(means.Where(mean => mean.IsControl)),
            $"{Span(strongest, Rate)} at the dose with the largest effect",
            .. means.Where(mean => double.IsNaN(mean.Arm.Dose)).GroupBy(mean => mean.Arm).Select(On),
        ];
        return $"The planned {ResponseText.MeanName(scenario.Response)} is {List(rates)}.";
    }
}
