using DoseGrain.Reports.Charts;
using DoseGrain.Reports.Manuscripts;
using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Tables;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Drafting;

/// <summary>The sample size, the power and precision that it gives, and the assumptions behind them.</summary>
internal static class SampleSizeSection
{
    public static IEnumerable<Block?> Of(ProtocolDraft draft)
    {
        Scenario trial = draft.Trial;
        TableBlock assumptions = AssumptionTable(draft);
        DesignTest? test = draft.PlannedTest;
        return
        [
            new HeadingBlock("Sample size"),
            new ParagraphBlock(
                $"The trial will enrol {Count(draft.Outline.Patients, "patient")}.",
                trial.TotalPatients is null ? Derivation(draft, test!) : Comparison(trial, test),
                trial.TotalPatients is not null && trial.Test?.Power is null
                    ? new Gap("choice of sample size", "why this number was chosen.")
                    : null,
                new TableReference(assumptions, "gives the assumptions, beside the curves specified above."),
                new Gap("source of the assumptions", "the source of these assumptions, and of the planned effects.")),
            assumptions,
            .. test is { Power: not null, MeanPower: >= 0 } ? Power(draft, test) : [],
            new ParagraphBlock(Precision(draft)),
            new ParagraphBlock(
                draft.Campaign?.Verdict is { } verdict
                    ? $"The simulation report evaluates the whole procedure. {verdict.Headline}"
                    : null,
                draft.Campaign?.Verdict?.OfTest,
                TypeIError(draft)),
        ];
    }

    /// <summary>The stress test's type I error, where the simulation has none or only that with stops.</summary>
    private static string? TypeIError(ProtocolDraft draft)
    {
        Scenario trial = draft.Trial;
        bool overrules = trial is { Stages.Count: > 1 } and ({ Test.Futility: { } } or { Decision.Early: [_, ..] });
        bool isGiven = (draft.Campaign?.Scenarios ?? [])
            .Any(each => each.Strategies.First().Value.Test?.FlatTruth == true);
        if (draft.Stress?.Result.Departures[Departure.None].WorstSize is not { } error || (isGiven && !overrules))
        {
            return null;
        }

        string rules = trial.Decision?.Early.Count > 0 ? "early decision or stop for futility" : "stop for futility";
        return $"{(overrules ? $"If every {rules} is overruled, the" : "The")} simulated type I error is "
            + $"{Percent(error.Value, 2)} (Monte Carlo standard error {Fixed(100 * error.Mcse, 2)}).";
    }

    /// <summary>Where the wanted power sets the trial's size.</summary>
    private static string Derivation(ProtocolDraft draft, DesignTest test)
    {
        Scenario trial = draft.Trial;
        long needed = (long)test.SampleSize!.Patients;
        string least = trial.Arms.Count > 0 ? "smallest total in whole multiples of the ratios" : "smallest total";
        string reason = $"is the {least} that gives the test {Wanted(trial.Test!, test)}";
        return needed == draft.Outline.Patients
            ? $"This {reason}."
            : $"A total of {Count(needed, "patient")} with an outcome {reason}. The number to enrol leaves at least as "
                + $"many after the expected dropout of {Percent(trial.ExpectedDropout)}.";
    }

    /// <summary>Where the study states its size, and also a wanted power.</summary>
    private static string? Comparison(Scenario trial, DesignTest? test) => test?.SampleSize switch
    {
        null => null,
        { Patients: double.NaN } => $"No number of patients gives the test {Wanted(trial.Test!, test)}.",
        var size => $"To have {Wanted(trial.Test!, test)}, the test needs {Count((long)size.Patients, "patient")}"
            + $"{(trial is { PowerAllowsForDropout: false, ExpectedDropout: > 0 } ? " with an outcome" : "")}.",
    };

    private static string Wanted(TestSettings settings, DesignTest test) =>
        $"a power of at least {Level(settings.Power!.Value)} " + (!test.HasSeveralCurves() || test.Power?.Count == 1
            ? "under the planning curve"
            : settings.PowerOf == PowerSummary.Min ? "under every candidate curve"
            : "on average over the candidate curves");

    private static TableBlock AssumptionTable(ProtocolDraft draft)
    {
        Scenario trial = draft.Trial;
        CurveOutline? planning = draft.Outline.Curves.FirstOrDefault(curve => curve.Model.IsSameCurve(trial.Model));
        return TableBlock.OfFacts(
            "Planning assumptions",
            [
                ("Outcome", ResponseText.Describe(trial.Response)),
                ("Exposure", trial.Response is CountResponse ? "one unit for every patient" : null),
                ("Planning curve", planning?.Name ?? Assumptions.Describe(trial.Model)),
                ($"Largest effect among the doses ({DraftTerms.Effect(trial.Response)})", LargestEffects(draft)),
                .. from arm in trial.TrialArms
                   where arm.Effect is not null
                   select ($"Effect of {arm.Name}", DraftTerms.Stated(arm.Effect!.Value)),
                ("Visits", VisitText.Describe(trial.Visits)),
                ("Covariates", trial.Fit.AllCovariates.Count > 0 ? "left out of the power and the simulations" : null),
                ("Dropout", trial.ExpectedDropout > 0 ? CalendarText.ExpectedDropout(trial) : "none"),
                ("Enrolment", CalendarText.Describe(trial.Accrual)),
            ]);
    }

    /// <summary>Each curve's largest effect among the trial's doses; null with several endpoints.</summary>
    private static string? LargestEffects(ProtocolDraft draft)
    {
        ArmLabel[] doses =
            [.. draft.Arms.Where(arm => !double.IsNaN(arm.Dose)).Append(new(draft.Trial.Doses.Min, null))];
        string[] effects =
        [
            .. PlannedMean.Of(draft.Trial, doses).Chunk(doses.Length)
                .Select(means => Number(means.MaxBy(mean => draft.Outline.Direction * mean.Effect)!.Effect)),
        ];
        return effects.Distinct().Count() < 2
            ? effects.FirstOrDefault()
            : List(effects.Zip(draft.Outline.Curves, (effect, curve) => $"{effect} under {curve.Name}"));
    }

    private static IEnumerable<Block?> Power(ProtocolDraft draft, DesignTest test)
    {
        Scenario trial = draft.Trial;
        string patients = Count(test.Patients!.Sum(), "patient");
        TableBlock table = PowerTable(test, patients);
        string power = test.Power!.Count > 1
            ? $"{Phrases.Span(test.Power.Values, value => Percent(value))} over the candidate curves, and "
                + $"{Percent(test.MeanPower!.Value)} on average"
            : Percent(test.MeanPower!.Value);
        NamedTest own = draft.Design.Plan.Tests().First(design => design.IsOwn) with { Title = "the trial" };
        return
        [
            new ParagraphBlock(
                $"With {(trial.PowerAllowsForDropout ? "" : "outcomes from ")}{patients}, the computed power is "
                    + $"{power}.",
                Basis(draft),
                test.Simulated is { } simulated
                    ? "Some arm expects few events or few patients without one, so the simulated power is the more "
                        + "reliable. It is for the trial's own test, without dropout or interim analyses"
                        + (simulated.SampleSize is { Patients: > 0 } size
                            ? $", and reaches its target with {Count((long)size.Patients, "patient")}."
                            : ".")
                    : null,
                new TableReference(table, "gives the power under each curve.")),
            table,
            new FigureBlock(new Figure(
                PowerChart.Draw([own], trial.Test!.Power),
                "Computed power against the sample size.",
                test.Power.Count > 1 ? "The solid line is the mean power, and the dashed one the least power." : "")),
        ];
    }

    /// <summary>What the computed power takes into account, and what it leaves to the simulation.</summary>
    private static string Basis(ProtocolDraft draft)
    {
        Scenario trial = draft.Trial;
        string[] ignored = Phrases.Given(
            trial.AllocationFollowsData ? "changes of the allocation" : null,
            InterimSection.MayStop(trial) ? "early stops" : null,
            trial is { PowerAllowsForDropout: false, ExpectedDropout: > 0, TotalPatients: not null }
                ? "the expected dropout"
                : null);
        return Phrases.Join(
            "It is that of the contrast test in a fixed design, from the noncentral distribution of the statistics"
                + (trial is { Response: NormalResponse, Visits: null } ? "." : ", by a large-sample approximation."),
            trial is { PowerAllowsForDropout: true, ExpectedDropout: > 0 }
                ? "It allows for the expected dropout, taken to be completely at random"
                    + (trial.Visits is null ? ", and for its imputation as non-response." : ".")
                : null,
            ignored.Length > 0 ? $"It does not allow for {string.Join(" or ", ignored)}." : null,
            draft.Outline.TestMethod == TestMethodNames.Combination
                ? "The combination test usually has less power than that test, and only the simulation gives its own."
                : null)!;
    }

    private static TableBlock PowerTable(DesignTest test, string patients) => new(new Grid(
        $"Power with {patients}",
        [new("True curve", false), new("Computed", true), new($"Simulated {SimulationTables.WithErrors}", true)],
        [
            .. test.Power!.Select(each => (Cell[])
            [
                each.Key, Percent(each.Value), test.Simulated is { } all ? Cell.Percent(all.Power[each.Key]) : "",
            ]),
        ])
    {
        Keys = 1,
    });

    /// <summary>A plan's standard errors are the trial's own only with arms, or without stages.</summary>
    private static string? Precision(ProtocolDraft draft)
    {
        Plan plan = draft.Design.Plan;
        bool areOwn = plan.HasArms() || draft.Trial.Stages.Count == 0;
        string[] targets =
        [
            .. from row in plan.TargetRows()
               where double.IsFinite(row.Dose)
               select $"the {Target(row.Name)} is {Number(row.Dose)}"
                   + (areOwn && row.Error is > 0 and double error ? $" (standard error {Number(error, 3)})" : ""),
        ];
        return targets.Length == 0 ? null : Phrases.Join(
            $"Under the planning curve, {List(targets)}.",
            areOwn && plan.StandardErrors is not null
                ? "A standard error here is the large-sample one for the planned allocation, with that model known"
                    + (draft.Trial is { Visits: null, ExpectedDropout: > 0 } ? " and without dropout." : ".")
                : null,
            areOwn ? PlanSentences.SampleSize(plan.SampleSize) : null);
    }
}
