using DoseGrain.Reports.Manuscripts;
using DoseGrain.Reports.Sentences;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Drafting;

/// <summary>How the arms' means are estimated, how they are tested, and how missing outcomes count.</summary>
internal static class AnalysisSection
{
    public static IEnumerable<Block?> Of(ProtocolDraft draft)
    {
        Scenario trial = draft.Trial;
        return
        [
            new HeadingBlock("Primary analysis"),
            new ParagraphBlock(
                VisitText.UsesEarlyVisits(trial) ? MixedModel(trial) : Regression(draft),
                VisitText.UsesEarlyVisits(trial) && trial.Fit.Covariance.Count == 1
                    ? new Gap(
                        "covariance fallback",
                        "what will be done if that covariance cannot be estimated. The study can list simpler "
                            + "structures under fit.covariance.")
                    : null,
                Covariates(trial.Fit),
                Stages(trial)),
            trial.Test is { } test ? new ParagraphBlock(Statistic(draft, test), Method(draft, test)) : null,
            draft.HasControlArm && (trial.Model.Responses.Count == 1 || trial.Test is not null)
                ? Comparisons(draft)
                : null,
            new ParagraphBlock(
                $"All analyses will be computed with DoseGrain {DraftTerms.Version}, from the study file at the end of "
                + "the simulation report."),
            new HeadingBlock("Missing data"),
            new ParagraphBlock(
                Missing(trial),
                ImputesBenefit(draft) ? "In this trial, that is the favourable outcome." : null,
                trial.Visits is { Baseline: true } ? "A patient without a baseline value will be left out." : null,
                trial.Fit.AllCovariates.Count > 0
                    ? new Gap("missing covariates", "how missing covariates will be handled. DoseGrain imputes none.")
                    : null,
                new Gap("sensitivity analyses", "the sensitivity analyses for these assumptions about missing data.")),
        ];
    }

    /// <summary>Under the identity link, a stage's intercept could carry a rate past 0 or 1.</summary>
    public static bool CombinesStagesByLeastSquares(Scenario trial) =>
        trial is { AdjustsStages: true, Response: BinaryResponse { Link: Link.Identity } };

    /// <summary>Whether a non-responder, as whom a dropout counts, is a patient who did well.</summary>
    private static bool ImputesBenefit(ProtocolDraft draft) =>
        draft is { Trial.Fit.Missing: MissingOutcomes.NonResponder, Outline.Direction: < 0 };

    private static string Regression(ProtocolDraft draft)
    {
        Scenario trial = draft.Trial;
        bool hasBaseline = trial.Visits is { Baseline: true };
        bool hasCovariates = trial.Fit.AllCovariates.Count > 0;
        string model = trial.Response switch
        {
            _ when CombinesStagesByLeastSquares(trial) => "weighted least squares",
            BinaryResponse { Link: Link.Logit } => "logistic regression",
            BinaryResponse { Link: Link.Probit } => "probit regression",
            BinaryResponse => "a binomial model with the identity link",
            CountResponse count => $"{(count.Size is null ? "Poisson" : "negative binomial")} regression",
            _ => hasBaseline || hasCovariates ? "analysis of covariance" : "analysis of variance",
        };
        string[] terms = Phrases.Given(
            $"the {(trial.Arms.Count > 0 ? "arm" : "dose")} as a factor",
            trial.AdjustsStages ? "the stage as a factor" : null,
            hasBaseline ? "the baseline value" : null,
            hasCovariates ? "the covariates" : null);
        return Phrases.Join(
            $"Each arm's {DraftTerms.Mean(trial)} will be estimated by {model}, with {List(terms)}.", Variance(draft))!;
    }

    private static string Variance(ProtocolDraft draft) => draft.Trial switch
    {
        { Response: BinaryResponse } => "If an arm has no responders or only responders, half a responder and half a "
            + "non-responder will be added for this estimate.",
        { Response: CountResponse count } => "The logarithm of each patient's exposure will be an offset. "
            + (count.Size is null ? "" : "All arms will share one dispersion, estimated by maximum likelihood. ")
            + "An arm without events will be given half an event for this estimate.",
        { Test.Variance: TestVariance.ByArm } => "Each arm will have a variance of its own in the test and in the "
            + "comparisons with the control.",
        { Model.Responses.Count: > 1 } => "All arms will share one covariance matrix of the endpoints.",
        _ => $"The variance will be pooled over all arms{(draft.HasComparator ? ", comparators included" : "")}.",
    };

    private static string MixedModel(Scenario trial)
    {
        string[] terms = Phrases.Given(
            "the visit",
            "the arm at each visit",
            trial.Visits!.Baseline ? "the baseline value at each visit" : null,
            trial.AdjustsStages ? "the stage at each visit" : null,
            trial.Fit.AllCovariates.Count > 0 ? "the covariates, each with one effect for all visits" : null);
        string[] structures = [.. trial.Fit.Covariance.Select(VisitText.Name)];
        return Phrases.Join(
            $"Each arm's {DraftTerms.Mean(trial)} will be estimated by a mixed model for repeated measures (MMRM), "
                + $"fitted by restricted maximum likelihood. Its fixed effects will be {List(terms)}.",
            $"All arms will share one covariance matrix ({structures[0]}) for a patient's visits.",
            structures.Length > 1
                ? "If that cannot be estimated, "
                    + (structures.Length > 2 ? "these structures will be tried in turn" : "this one will be used")
                    + $": {string.Join("; ", structures[1..])}."
                : null,
            "Degrees of freedom will be Satterthwaite's, without the Kenward–Roger adjustment.")!;
    }

    private static string? Covariates(FitSettings fit) => fit.AllCovariates.Count == 0
        ? null
        : $"The covariates are {List(fit.AllCovariates.Select(name => Phrases.Quoted(name)
            + (fit.Factors.Contains(name, StringComparer.OrdinalIgnoreCase) ? " (a factor)" : "")))}. "
            + "Any whose values are not numbers will enter as a factor.";

    private static string? Stages(Scenario trial) => trial switch
    {
        { Stages.Count: < 2 } => null,
        { AdjustsStages: true } => "The adjustment for the stage compares arms only within stages, which guards "
            + "against a shift in the outcome from one stage to the next.",
        { SharesCanDiffer: true } => "The stages will be pooled without adjustment. Since their allocations can "
            + "differ, this assumes that the outcome does not drift from one stage to the next.",
        _ => "The stages have the same allocation, and will be pooled.",
    };

    private static string Statistic(ProtocolDraft draft, TestSettings test) =>
        "A contrast's statistic will be that contrast of the arms' estimates, divided by its standard error. The test "
        + $"will use {(draft.PlannedTest!.Contrasts.Count > 1 ? "the largest of these statistics" : "this statistic")}"
        + (test.Sides == 2 ? ", in absolute value." : ".");

    private static string Method(ProtocolDraft draft, TestSettings test) => draft.Outline.TestMethod switch
    {
        TestMethodNames.Calibrated => Calibration(draft, test),
        TestMethodNames.Combination => Combination(draft, test),
        TestMethodNames.Pooled => $"Its p-value will come from {Distribution(draft.Trial)}, as if the allocation had "
            + $"been fixed. {Rejection(test)} This test does not allow for the adaptation, and its type I error can "
            + "exceed the level.",
        _ => $"Its p-value will come from {Distribution(draft.Trial)}. {Rejection(test)} For the planned allocation"
            + $"{Analysed(draft)}, the critical value is {Fixed(draft.PlannedTest!.CriticalValue, 3)}; the analysis "
            + "will compute it for the trial's data.",
    };

    private static string Analysed(ProtocolDraft draft) => draft.PlannedTest!.Patients?.Sum() is { } patients
        ? $" of {Count(patients, "patient")}{(patients < draft.Outline.Patients ? " with an outcome" : "")}"
        : "";

    private static string Rejection(TestSettings test) =>
        $"The null hypothesis will be rejected if that p-value is at most {DraftTerms.Stated(test.Alpha)}.";

    private static string Distribution(Scenario trial) => trial switch
    {
        { Response: not NormalResponse } => "the statistics' multivariate normal distribution in large samples",
        _ when VisitText.UsesEarlyVisits(trial) || trial.Test!.Variance == TestVariance.ByArm =>
            "the multivariate t distribution, with the least of the contrasts' Satterthwaite degrees of freedom",
        _ => "the multivariate t distribution, with the residual degrees of freedom",
    };

    private static string Calibration(ProtocolDraft draft, TestSettings test)
    {
        Scenario trial = draft.Trial;
        string nuisance = trial.Response switch
        {
            BinaryResponse => "response rate",
            CountResponse => "event rate and dispersion",
            _ => "standard deviation",
        };
        return Phrases.Join(
            $"Its null distribution will be simulated, from {Count(draft.Outline.NullTrials!.Value, "trial")} without "
                + "a dose response and with a fixed seed.",
            trial.AllocationFollowsData
                ? "These trials follow the protocol's rules for changing the allocation, so the test allows for the "
                    + "adaptation as long as the real trial follows them too."
                : "These trials have the numbers of patients that the analysis has on each arm.",
            InterimSection.MayStop(trial) ? "They never stop early." : null,
            "The p-value will be (1 + b) / (1 + B), where b of the B simulated trials have a statistic at least as "
                + "large as the observed one.",
            $"Where the distribution depends on the true {nuisance}, it will be simulated on a grid of values, and "
                + "taken at the trial's own estimate.",
            Rejection(test))!;
    }

    private static string Combination(ProtocolDraft draft, TestSettings test) => Phrases.Join(
        "To allow for the adaptation, this test will be applied to each stage's patients alone, with a one-sided "
            + $"p-value p from {Distribution(draft.Trial)}.",
        "The stages will be combined by the inverse normal method (Lehmacher and Wassmer 1999), as Z = Σ w Φ⁻¹(1 − p).",
        "The weights w are the square roots of the stages' planned shares: "
            + $"{List(draft.Outline.StageShares.Select(share => Fixed(Math.Sqrt(share), 4)))}.",
        "A stage that allows no test will contribute 0.",
        test.Sides == 1
            ? $"The null hypothesis will be rejected if 1 − Φ(Z) is at most {DraftTerms.Stated(test.Alpha)}."
            : "Each direction will be combined apart, and the null hypothesis will be rejected if 1 − Φ(Z) is at most "
                + $"{DraftTerms.Stated(test.Alpha / 2)} for either.")!;

    private static ParagraphBlock Comparisons(ProtocolDraft draft)
    {
        Scenario trial = draft.Trial;
        string measures = trial.Response switch
        {
            BinaryResponse => "as a risk difference and an odds ratio",
            CountResponse => "as a rate ratio",
            _ => "as a difference in means"
                + (DraftTerms.TestedEndpoint(trial) is { } name ? $" of {Phrases.Quoted(name)}" : ""),
        };
        return new ParagraphBlock(
            $"From the same model, each arm will be compared with the control {measures}, with a two-sided "
                + $"{Level(trial.Fit.Level)} confidence interval that is not adjusted for multiplicity.",
            $"The {(trial.Test?.Sides == 1 ? "one" : "two")}-sided p-values of these comparisons will be given "
                + "unadjusted, and with Dunnett's adjustment over the doses"
                + (draft.HasComparator ? ", which leaves out any comparator." : "."),
            trial.AllocationFollowsData ? "They do not allow for the adaptation." : null,
            trial.Test is null ? null : "They are no part of the test for a dose response.");
    }

    private static string Missing(Scenario trial) => trial switch
    {
        { Fit.Missing: MissingOutcomes.NonResponder } =>
            "A patient without an outcome will count as a non-responder (non-responder imputation).",
        _ when VisitText.UsesEarlyVisits(trial) => "No value will be imputed. The mixed model will use every observed "
            + "visit, and assumes that values are missing at random, given those that were observed.",
        _ => "No value will be imputed. A patient without an outcome"
            + $"{(trial.Visits is null ? "" : " at the last visit")} will be left out of the analysis. This assumes "
            + "that, given the terms of the model, whether an outcome is missing does not depend on its value.",
    };
}
