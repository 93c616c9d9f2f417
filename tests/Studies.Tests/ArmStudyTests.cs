using System.Text;
using DoseGrain.Statistics;
using MathNet.Numerics.Distributions;

namespace DoseGrain.Studies.Tests;

/// <summary>How a study with arms is read, and how its data name the arms.</summary>
public sealed class ArmStudyTests
{
    private const string Plain = "arms: [{dose: 0}, {dose: 10}, {dose: 100}]\n";
    private const string Curve = "candidates: [{name: emax, model: {type: emax, ed50: 10, maxEffect: 1}}]\n";

    [Theory]
    [InlineData("[{dose: 0}, {dose: 0, name: Vehicle}, {dose: 10}]", "arms.1.dose", "two controls")]
    [InlineData("[{dose: 0}, {dose: 5, ratio: 0}, {dose: 10}]", "arms.1.ratio", "ratio 0")]
    [InlineData("[{dose: 0}, {dose: 5, ratio: 1.5}, {dose: 10}]", "arms.1.ratio", "whole number")]
    [InlineData("[{dose: 0}, {dose: 10}, {name: A, comparator: true, dose: 18}]", "arms.2.dose", "no dose")]
    [InlineData("[{dose: 0}, {dose: 10}, {name: A}]", "arms.2.dose", "no dose")]
    [InlineData("[{dose: 0}, {dose: 10}, {dose: 10}]", "arms.2.dose", "Another arm")]
    [InlineData("[{dose: 0}, {dose: 10, name: A}, {dose: 20, name: a}]", "arms.2.name", "Another arm")]
    [InlineData("[{dose: 0}, {dose: 10, regimen: QD}, {dose: 20}]", "arms.2.regimen", "has none")]
    [InlineData(
        "[{dose: 0}, {dose: 5, regimen: QD}, {dose: 10, regimen: QD}, {dose: 10, regimen: BID}]",
        "arms.3.regimen",
        "too few doses")]
    [InlineData("[]", "arms", "empty")]
    public void Arms_without_a_meaning_are_refused_at_their_key(string arms, string key, string problem)
    {
        StudyException fault = Assert.Throws<StudyException>(() => Parse($"arms: {arms}\n{Curve}patients: 90"));

        Assert.Equal((key, 1), (fault.Key, fault.Line));
        Assert.Contains(problem, fault.Problem, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("doses: {levels: [0, 10]}", "doses")]
    [InlineData("stages: [{share: 0.5}, {ratios: [1, 1]}]", "stages.1.ratios")]
    [InlineData("stages: [{share: 0.5, adapt: true}, {}]", "stages.0.adapt")]
    [InlineData("test: {contrasts: {trend: [-1, 1]}}", "test.contrasts.trend")]
    [InlineData("criterion: {type: match, arm: Active}", "criterion.arm")]
    [InlineData("simulation: {truth: emx}", "simulation.truth")]
    [InlineData("simulation: {truth: {means: [0, 1]}}", "simulation.truth.means")]
    [InlineData("simulation: {drift: {byStage: [0, 1]}}", "simulation.drift.byStage")]
    [InlineData("simulation: {response: {errors: {type: t, df: 2}}}", "simulation.response.errors.df")]
    [InlineData("simulation: {truth: {maxRate: 0.4}}", "simulation.truth.maxRate")]
    public void A_key_that_does_not_fit_the_arms_is_refused(string line, string key) =>
        Assert.Equal(key, Assert.Throws<StudyException>(() => Parse($"{Plain}{Curve}patients: 90\n{line}")).Key);

    [Fact]
    public void Without_a_truth_each_candidate_and_then_flat_is_a_scenario()
    {
        Study study = ArmStudies.Of("doses", "normal", "one", "vary: {patients: [140, 280]}");

        string[] truths = [.. Enumerable.Range(0, 6).Select(i => study.ScenarioAt(i).Scenario.Simulation!.TruthName!)];
        Assert.Equal(["emax", "linear", "flat", "emax", "linear", "flat"], truths);
        Assert.Equal(study.ResolvedJson, Parse(study.ResolvedJson).ResolvedJson);
        Assert.Equal(1, ArmStudies.Of("doses", "normal", "one", "simulation: {truth: linear}").ScenarioCount);
    }

    [Fact]
    public void A_design_knows_the_dropout_and_nothing_else_of_the_simulation()
    {
        const string text = Plain + Curve + "simulation: {dropout: [0.3, 0.1, 0.2], truth: none}";

        Assert.Equal(0.2, Study.ParseDesign(text, "study.yaml").Design.ExpectedDropout, 1e-15);
        StudyException fault = Assert.Throws<StudyException>(
            () => Study.ParseDesign(Plain + Curve + "simulation: {dropout: 10}", "study.yaml").Design);
        Assert.Equal(("simulation.dropout", 3), (fault.Key, fault.Line));
    }

    [Theory]
    [InlineData("{type: binary}", "placeboRate: 0.2", 0.2, 0.35)]
    [InlineData("{type: binary, link: probit}", "maxRate: 0.5", 0.1, 0.5)]
    [InlineData("{type: binary, link: identity}", "ed50: 50", 0.1, 0.35)]
    [InlineData("{type: count}", "placeboRate: 2, maxRate: 1.2", 2, 1.2)]
    public void Rates_are_the_expected_outcomes_and_an_override_keeps_the_other(
        string response, string truth, double control, double top)
    {
        Study study = Parse($"{Plain}response: {response}\npatients: 90\nsimulation: {{truth: {{{truth}}}}}\n"
            + "model: {type: emax, ed50: 10, placeboRate: 0.1, maxRate: 0.35}");
        Scenario scenario = study.ScenarioAt(0).Scenario;

        double[] Ends(Model curve) => [curve.Expected(scenario.Response, 0), curve.Expected(scenario.Response, 100)];
        Assert.Equal([0.1, 0.35], Ends(scenario.Model), (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal([control, top], Ends(scenario.Simulation!.Truth!), (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Empty(study.Warnings);
    }

    [Theory]
    [InlineData("placeboRate: 10, maxRate: 35", "placeboRate")]
    [InlineData("maxRate: 0.35", "placeboRate")]
    [InlineData("placeboRate: 0.1, maxRate: 0.35, maxEffect: 1", "maxRate")]
    [InlineData("placeboRate: 0.1, maxRate: 0.35, e0: -2", "placeboRate")]
    public void Rates_without_a_meaning_are_refused_by_their_own_name(string terms, string key)
    {
        string text = $"{Plain}response: {{type: binary}}\nmodel: {{type: emax, ed50: 10, {terms}}}";

        Assert.Equal($"model.{key}", Assert.Throws<StudyException>(() => Parse(text)).Key);
    }

    [Theory]
    [InlineData("Placebo", "Placebo")]
    [InlineData("0", "Placebo")]
    [InlineData(" active ", "Active")]
    [InlineData("20 BID", "20 BID")]
    [InlineData("20 mg bid", "20 BID")]
    [InlineData("Drug X 20 mg QD", "20 QD")]
    [InlineData("80", "80 BID")]
    [InlineData("TIO", "Active")]
    [InlineData("Top", "100 QD")]
    public void A_cell_means_an_arm_by_its_name_or_by_its_dose(string cell, string arm)
    {
        Study study = ArmStudies.Of("regimens", "normal", "one", "data: {arms: {TIO: Active, Top: 100}}");

        DoseGroup group = Assert.Single(Read(study, cell, cell).Groups);

        Assert.Equal(study.Design.TrialArms.Single(one => one.Name == arm).Key, group.Dose);
    }

    [Theory]
    [InlineData("Placebo", "Actve", "Did you mean 'Active'?")]
    [InlineData("Placebo", "30", "is no arm of the study")]
    [InlineData("Placebo", "20", "several arms")]
    [InlineData("Placebo", "80 mg QD", "is no arm of the study")]
    [InlineData("Placebo", "Active 100 mg", "is no arm of the study")]
    [InlineData("100 QD", "Other 100 mg QD", "is no arm of the study")]
    public void A_cell_that_is_no_single_arm_is_refused_with_its_row(string first, string second, string message)
    {
        Study study = ArmStudies.Of("regimens", "normal", "one");

        DataFileException fault = Assert.Throws<DataFileException>(() => Read(study, first, second));

        Assert.Equal(3, fault.Row);
        Assert.Contains(message, fault.Message, StringComparison.Ordinal);
    }

    /// <summary>
    /// At half the information, a difference with the final standard error e has a predictive SD of e too. The critical
    /// value is foreseen at the pooled variance's 78 degrees of freedom.
    /// </summary>
    [Theory]
    [InlineData("pooled", "pooled")]
    [InlineData("byArm", "pooled")]
    [InlineData("byArm", "adjusted")]
    public void Futility_judges_the_final_test_with_its_own_variances(string variance, string stages)
    {
        Study study = Parse("arms: [{dose: 0, ratio: 3}, {dose: 10}]\nmodel: {type: linear, maxEffect: 1}\n"
            + $"stages: [{{patients: 40}}, {{patients: 40}}]\n"
            + $"test: {{variance: {variance}}}\nfit: {{stages: {stages}}}");
        byte[] csv = Encoding.UTF8.GetBytes("dose,n,mean,sd\n0,30,0,1\n10,10,1.5,4\n");

        FutilityResult futility = Analysis.Interim(study.Design, DataFile.Parse(csv, "data.csv", study).Data).Futility!;

        double pooled = (29 + (9 * 16)) / 38.0;
        double error = Math.Sqrt(variance == "byArm" ? (1 / 60.0) + (16 / 20.0) : pooled * ((1 / 60.0) + (1 / 20.0)));
        double excess = (1.5 / error) - StudentT.InvCDF(0, 1, 78, 0.975);
        Assert.Equal(Normal.CDF(0, 1, excess), futility.Predictive, 1e-3);
        Assert.Equal(Normal.CDF(0, Math.Sqrt(0.5), excess), futility.ConditionalObserved, 1e-3);
    }

    /// <summary>DoseFinding's MCTtest gives the first stage alone a p-value of 0.0357.</summary>
    [Fact]
    public void Each_stage_of_a_combination_test_has_its_own_variances_by_arm()
    {
        Study study = Parse("""
            arms: [{dose: 0}, {dose: 10}, {dose: 40}, {dose: 150}]
            candidates: [{model: {type: emax, ed50: 5, maxEffect: 1}}, {model: {type: linear, maxEffect: 1}}]
            stages: [{patients: 80}, {patients: 80, adapt: true}]
            test: {method: combination, variance: byArm}
            fit: {intervals: wald}
            """);
        byte[] csv = Encoding.UTF8.GetBytes("dose,stage,n,mean,sd\n0,0,20,0,1\n10,0,20,0.3,1\n40,0,20,0.5,1\n"
            + "150,0,20,0.65,1\n0,1,20,0,1.3\n10,1,20,0.2,1.3\n40,1,20,0.3,1.3\n150,1,20,0.4,1.3\n");

        FitResult fit = Analysis.Fit(study.Design, DataFile.Parse(csv, "data.csv", study).Data);

        Assert.Equal(0.0357, fit.Test!.Stages![0].P, 2e-4);
    }

    [Theory]
    [InlineData("test: {}", "the type I error")]
    [InlineData("test: {method: combination}", "the estimates are biased")]
    [InlineData("", "the estimates are biased")]
    public void The_caution_on_pooled_stages_names_what_a_drift_harms(string test, string harm)
    {
        Scenario design = Sample.With("patients: 120", "stages: [{share: 0.5, doses: [0, 25, 150]}, {}]", test).Design;

        Assert.Contains(harm, design.PoolingCaution, StringComparison.Ordinal);
    }

    private static Study Parse(string text) => Study.Parse(text, "study.yaml");

    private static TrialData Read(Study study, string first, string second) =>
        DataFile.Parse(Encoding.UTF8.GetBytes($"dose,response\n{first},0.5\n{second},1.5\n"), "data.csv", study).Data;
}
