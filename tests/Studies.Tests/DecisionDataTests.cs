using System.Text;
using DoseGrain.Statistics;
using static DoseGrain.Studies.Tests.DecisionStudies;

namespace DoseGrain.Studies.Tests;

/// <summary>The posterior and the decision of real trials.</summary>
public sealed class DecisionDataTests
{
    private const string Closing = "decision: {minimum: 0.2, target: 0.5, drop: {effect: 0.2, below: 0.2}}";
    private const string History =
        "prior: {control: {history: [{mean: 0, se: 0.05}, {mean: 0.05, se: 0.05}], heterogeneity: 0.05, robust: 0.2}}";

    private static readonly TrialData Rising = Groups(30, (0, 0), (10, -0.2), (40, 0.3), (100, 0.8));

    [Fact]
    public void A_lower_benefit_gives_the_same_positive_effects()
    {
        FitResult higher = Analysis.Fit(With(History).Design, Rising);
        Scenario mirrored = With(
            History.Replace("mean: 0.05", "mean: -0.05", StringComparison.Ordinal),
            "candidates: [{model: {type: emax, ed50: 20, maxEffect: -0.5}}, {model: {type: linear, maxEffect: -0.5}}]")
            .Design;

        FitResult lower = Analysis.Fit(mirrored, Groups(30, (0, 0), (10, 0.2), (40, -0.3), (100, -0.8)));

        Assert.Equal(higher.Decision!.AboveTarget, lower.Decision!.AboveTarget, 1e-9);
        Assert.Equal(higher.Posterior!.Arms[2].Upper, lower.Posterior!.Arms[2].Upper, 1e-5);
    }

    [Fact]
    public void A_comparator_changes_no_dose_and_the_arms_keep_the_order_of_the_study()
    {
        Scenario study = With("arms: [{dose: 100}, {name: Old, comparator: true}, {dose: 0}, {dose: 10}, {dose: 40}]")
            .Design;
        TrialData data = Groups(30, (0, 0), (10, -0.2), (40, 0.3), (100, 0.8), (study.TrialArms[1].Key, 5));

        IReadOnlyList<PosteriorArm> arms = Analysis.Fit(study, data).Posterior!.Arms;

        Assert.Equal(["100", "Old", "0", "10", "40"], arms.Select(arm => arm.Name));
        Assert.Equal(Analysis.Fit(With().Design, Rising).Posterior!.Arms[3].Mean, arms[0].Mean, 1e-9);
        Assert.Equal((double.NaN, 0), (arms[1].Mean, arms[2].Mean));
    }

    /// <summary>With one fixed shape of two arms, the effect is a normal mean with a normal prior.</summary>
    [Fact]
    public void Differences_from_the_control_give_the_conjugate_posterior_and_cannot_meet_a_history()
    {
        string[] study = ["arms: [{dose: 0}, {dose: 1}]", "candidates: [{model: {type: linear, maxEffect: 0.5}}]"];
        TrialData data =
            TrialEstimates.Of(new NormalResponse([1]), new EstimateSet([0, 1], [0, 0.5], [[0, 0], [0, 0.25]]));

        PosteriorEffect effect = Analysis.Fit(With(study).Design, data).Posterior!.Largest;

        Assert.Equal(0.4, effect.Mean, 1e-6);
        Assert.Equal(0.4 + (1.959964 * Math.Sqrt(0.2)), effect.Upper, 1e-4);
        Assert.Equal(
            "prior.control",
            Assert.Throws<InvalidScenarioException>(() => Analysis.Fit(With([.. study, History]).Design, data)).Key);
    }

    /// <summary>
    /// On a line, a dose of 50 has half the effect of the top level, 100, and so a quarter of the information.
    /// </summary>
    [Fact]
    public void A_dose_between_the_levels_gives_evidence_and_is_no_arm_of_the_posterior()
    {
        Scenario study = With(
            "arms:",
            "doses: {levels: [0, 100]}",
            "criterion: {type: d}",
            "candidates: [{model: {type: linear, maxEffect: 0.5}}]").Design;

        PosteriorResult posterior = Analysis.Fit(study, Groups(32, (0, 0), (50, 0.5))).Posterior!;

        Assert.Equal([0, 100], posterior.Arms.Select(arm => arm.Dose));
        Assert.Equal(0.8, posterior.Largest.Mean, 1e-9);
        Assert.Equal(Math.Sqrt(0.2), posterior.Largest.Sd, 1e-9);
    }

    /// <summary>
    /// With two arms and a vague prior, the posterior is the adjusted difference with its standard error.
    /// </summary>
    [Fact]
    public void The_posterior_reads_the_estimates_that_covariates_adjust()
    {
        Scenario study = With(
            "arms: [{dose: 0}, {dose: 1}]",
            "candidates: [{model: {type: linear, maxEffect: 0.5}}]",
            "prior: {effect: {sd: 1e6}}",
            "fit: {covariates: [age]}").Design;
        IEnumerable<string> rows = Enumerable.Range(0, 40)
            .Select(i => FormattableString.Invariant($"{i / 20},{i % 30},{(i / 20) + (0.1 * (i % 30)) + Math.Sin(i)}"));
        byte[] file = Encoding.UTF8.GetBytes($"dose,age,response\n{string.Join('\n', rows)}");

        FitResult fit = Analysis.Fit(study, DataFile.Parse(file, "data.csv", study).Data);

        Assert.Equal(fit.Arms![1].Difference!.Value, fit.Posterior!.Largest.Mean, 1e-9);
        Assert.Equal(fit.Arms[1].Difference!.Se, fit.Posterior.Largest.Sd, 1e-9);
    }

    [Fact]
    public void Data_without_scatter_have_no_posterior_and_say_so()
    {
        FitResult fit = Analysis.Fit(With().Design, Groups(1, (0, 0), (10, 0.1), (40, 0.3), (100, 0.8)));

        Assert.Equal((null, null), (fit.Posterior, fit.Decision));
        Assert.Contains(fit.Warnings, warning => warning.StartsWith("There is no posterior", StringComparison.Ordinal));
    }

    [Fact]
    public void A_control_far_from_its_history_is_reported_and_the_vague_part_takes_over()
    {
        FitResult agreeing = Analysis.Fit(With(History).Design, Rising);
        FitResult far = Analysis.Fit(With(History).Design, Groups(30, (0, 1), (10, 0.8), (40, 1.3), (100, 1.8)));

        Assert.True(agreeing.Posterior!.History is { Conflict: false, Weight: > 0.8 });
        Assert.True(far.Posterior!.History is { Conflict: true, Weight: < 0.05, P: < 0.001 });
        Assert.Contains(far.Warnings, warning => warning.Contains("doses look better", StringComparison.Ordinal));
    }

    /// <summary>
    /// Only a large SD between trials can explain this control. The value is a one-dimensional integral over that SD,
    /// by R's integrate.
    /// </summary>
    [Fact]
    public void A_conflict_far_in_the_tail_of_the_heterogeneity_is_still_accurate()
    {
        Scenario study = With(
            "arms: [{dose: 0}, {dose: 1}]",
            "candidates: [{model: {type: linear, maxEffect: 0.5}}]",
            "prior: {control: {history: [{mean: 0, se: 0.05}], heterogeneity: 0.05}}").Design;

        FitResult fit = Analysis.Fit(study, Groups(100, (0, 2), (1, 2.3)));

        Assert.Equal(0.322434, fit.Decision!.AboveTarget, 1e-4);
    }

    [Fact]
    public void The_next_stage_and_its_randomisation_block_lack_a_closed_arm()
    {
        Scenario study =
            With(Closing, TwoStages, "arms: [{dose: 0, ratio: 2}, {dose: 10}, {dose: 40}, {dose: 100}]").Design;

        InterimResult interim = Analysis.Interim(study, Rising);

        Assert.Equal([10], interim.Decision!.Dropped);
        Assert.Equal([0, 40, 100], interim.Design.Doses);
        Assert.Equal([60, 30, 30], interim.Design.Patients);
        Assert.Equal([0, 40, 100], Analysis.Block(study, Rising).Doses);
    }

    [Fact]
    public void An_arm_that_an_earlier_interim_closed_stays_closed()
    {
        Scenario study = With(Closing, "stages: [{share: 0.5}, {share: 0.25}, {}]").Design;

        InterimResult interim = Analysis.Interim(study, Staged(study, "0,0,30,0,1", "0,10,30,2,1", "0,40,30,2,1",
            "0,100,30,2,1", "1,0,20,0,1", "1,40,20,2,1", "1,100,20,2,1"));

        Assert.InRange(interim.Posterior!.Arms[1].AboveDropEffect!.Value, 0.99, 1);
        Assert.Equal([10], interim.Decision!.Dropped);
        Assert.Equal([0, 40, 100], interim.Design.Doses);
        Assert.Single(interim.Warnings, text => text.StartsWith("The arm 10 counts as", StringComparison.Ordinal));
    }

    [Fact]
    public void A_stop_for_futility_comes_before_an_early_go()
    {
        const string Rules = "decision: {minimum: 0, target: 0.3, early: [go]}";
        const string Futility = "test: {method: pooled, futility: {below: 0.9}}";
        const string Flat = "simulation: {trials: 300, truth: flat, strategies: [trial]}";
        TrialData weak = Groups(30, (0, 0), (10, 0.12), (40, 0.24), (100, 0.32));
        double Stops(string rules) =>
            Run(rules, Futility, TwoStages, Flat).Strategies["trial"].Measures["earlyStop"].Value;

        InterimResult interim = Analysis.Interim(With(Rules, Futility, TwoStages).Design, weak);

        Assert.True(interim is { Futility.Stop: true, Decision: { Outcome: DecisionOutcome.Go, EndsTrial: false } });
        Assert.Equal(Stops("decision: {minimum: 0, target: 0.3}"), Stops(Rules));
    }

    /// <summary>Two stages with the same open arms give the information that one stage of their size does.</summary>
    [Fact]
    public void Futility_leaves_a_closed_arm_out_of_every_later_stage()
    {
        InterimResult At(string stages) =>
            Analysis.Interim(With(Closing, stages, "test: {method: pooled}").Design, Rising, stage: 1);

        InterimResult twoLater = At("stages: [{share: 0.5}, {share: 0.25}, {}]");

        Assert.Equal([10], twoLater.Decision!.Dropped);
        Assert.Equal(At(TwoStages).Futility!.Predictive, twoLater.Futility!.Predictive, 1e-6);
    }

    [Fact]
    public void With_no_dose_left_the_trial_stops_and_could_go_on_with_its_arms()
    {
        InterimResult interim =
            Analysis.Interim(With(Closing, TwoStages).Design, Groups(30, (0, 0.5), (10, 0), (40, 0), (100, 0)));

        Assert.True(interim.Decision is { Outcome: DecisionOutcome.Stop, EndsTrial: true, NoDoseLeft: true });
        Assert.Equal([10, 40, 100], interim.Decision.Dropped);
        Assert.Equal([0, 10, 40, 100], interim.Design.Doses);
    }

    [Fact]
    public void A_trial_that_ended_with_an_early_go_has_no_test()
    {
        Scenario study = With("decision: {minimum: 0.2, target: 0.5, early: [go]}", TwoStages, "test: {}").Design;

        FitResult fit = Analysis.Fit(study, Rising);

        Assert.True(Analysis.Interim(study, Rising).Decision is { Outcome: DecisionOutcome.Go, EndsTrial: true });
        Assert.Equal((DecisionOutcome.Go, false, double.NaN), (fit.Decision!.Outcome, fit.Test!.Rejected, fit.Test.P));
    }

    /// <summary>By the number of patients alone, the second stage would have begun.</summary>
    [Fact]
    public void Patients_who_enrol_after_the_cut_give_no_test_to_a_trial_that_its_interim_ended()
    {
        Scenario study = With("decision: {minimum: 0.2, target: 0.5, early: [go]}", TwoStages, "test: {}").Design;
        InterimRecord record = Analysis.Record(study, Rising, Analysis.Interim(study, Rising));

        FitResult fit =
            Analysis.Fit(study, Groups(31, (0, 0), (10, -0.2), (40, 0.3), (100, 0.8)), [record], null, default);

        Assert.Equal((DecisionOutcome.Go, true), (fit.Decision!.Outcome, fit.Decision.EndsTrial));
        Assert.Equal((false, double.NaN), (fit.Test!.Rejected, fit.Test.P));
    }

    /// <summary>The outcomes that were pending at the interim would turn its stop into a go.</summary>
    [Theory]
    [InlineData("decision: {minimum: 0.2, target: 0.5, early: [stop]}", "test: {method: pooled}")]
    [InlineData("decision: {minimum: 0.2, target: 0.5}", "test: {method: pooled, futility: {below: 0.2}}")]
    public void A_trial_that_an_interim_stopped_keeps_that_decision(string decision, string test)
    {
        Scenario study = With(decision, test, TwoStages).Design;
        TrialData cut = Groups(25, (0, 0.3), (10, 0), (40, 0), (100, 0));
        InterimResult interim = Analysis.Interim(study, cut);
        TrialData all = Staged(study, "0,0,30,0,1", "0,10,30,0.3,1", "0,40,30,0.6,1", "0,100,30,0.9,1");

        FitResult with = Analysis.Fit(study, all, [Analysis.Record(study, cut, interim)], null, default);
        FitResult without = Analysis.Fit(study, all);

        Assert.Equal(
            (DecisionOutcome.Stop, true, interim.Decision!.AboveTarget),
            (with.Decision!.Outcome, with.Decision.EndsTrial, with.Decision.AboveTarget));
        Assert.Equal(DecisionOutcome.Go, without.Decision!.Outcome);
        Assert.Contains(without.Warnings, text => text.Contains("is that interim's", StringComparison.Ordinal));
    }

    [Fact]
    public void A_trial_that_its_power_sizes_has_no_test_at_half_that_size()
    {
        Scenario study =
            With("patients:", TwoStages, "test: {method: pooled, power: 0.9, futility: {below: 0.1}}").Design;
        int perArm = Planner.Sized(study).Patients!.Value / 4;
        TestResult At(int patients) =>
            Analysis.Fit(study, Groups(patients, (0, 0), (10, 0.3), (40, 0.6), (100, 0.9))).Test!;

        Assert.Equal((false, double.NaN), (At(perArm / 2).Rejected, At(perArm / 2).P));
        Assert.True(At(perArm).Rejected);
    }

    [Theory]
    [InlineData(false, "1,0,40,0,1", "1,40,40,0.3,1", "1,100,40,0.8,1")]
    [InlineData(true, "1,0,30,0,1", "1,10,30,0,1", "1,40,30,0.3,1", "1,100,30,0.8,1")]
    public void The_final_analysis_sees_whether_the_arm_was_closed_as_the_rule_said(bool broken, params string[] second)
    {
        Scenario study = With(Closing, TwoStages, "test: {trials: 400}").Design;

        FitResult fit = Analysis.Fit(
            study, Staged(study, ["0,0,30,0,1", "0,10,30,-0.2,1", "0,40,30,0.3,1", "0,100,30,0.8,1", .. second]));

        Assert.Equal(TestMethodNames.Calibrated, fit.Test!.Method);
        Assert.Equal(broken ? [] : [10], fit.Decision!.Dropped);
        Assert.Equal(broken, fit.Warnings.Any(warning => warning.Contains("not followed", StringComparison.Ordinal)));
    }

    private static TrialData Staged(Scenario study, params string[] rows) =>
        DataFile.Parse(Encoding.UTF8.GetBytes($"stage,dose,n,mean,sd\n{string.Join('\n', rows)}"), "data.csv", study)
            .Data;
}
