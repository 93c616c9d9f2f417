using DoseGrain.Statistics;

namespace DoseGrain.Studies.Tests;

public sealed class VisitKeyTests
{
    private const string Trial = "doses: {levels: [150, 0, 25]}\npatients: 90";
    private const string Visits = "visits: {times: [4, 12], baseline: true, correlation: 0.6}";

    [Fact]
    public void The_keys_of_visits_reach_the_workers_as_they_were_written()
    {
        Study study = Sample.With(
            Trial,
            "benefit: higher",
            "visits: {times: [4, 12], baseline: yes, onset: [0.7, 1], correlation: {ar: 0.8}, sd: [1, 1.5, 2]}",
            "accrual: {rate: 2}",
            "stages: [{patients: 30, doses: [0, 25, 150]}, {}]",
            "fit: {analysis: mmrm, covariance: [unstructured, heterogeneousAr1]}",
            "simulation: {dropout: 0.1, dropoutOdds: 3}");

        Scenario scenario = ScenarioJson.Read(study.ScenarioAt(0).Json);

        Assert.Equal([4, 12], scenario.Visits!.Times);
        Assert.Equal([0.7, 1], scenario.Visits.Onset);
        Assert.Equal([1, 1.5, 2], scenario.Visits.Sd);
        Assert.Equal((true, 0.8), (scenario.Visits.Baseline, scenario.Visits.Correlation!.Ar));
        Assert.Equal([CovarianceStructure.Unstructured, CovarianceStructure.HeterogeneousAr1], scenario.Fit.Covariance);
        Assert.Equal((3, 12), (scenario.Simulation!.DropoutOdds, scenario.Accrual!.FollowUp));
        Assert.DoesNotContain("followUp", study.ResolvedJson, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("0.5", 0.5)]
    [InlineData("{ar: 0.5}", 0.25)]
    [InlineData("[[1, 0.5, 0.3], [0.5, 1, 0.5], [0.3, 0.5, 1]]", 0.3)]
    public void A_correlation_has_three_forms(string correlation, double baselineWithLastVisit)
    {
        Study study = Sample.With($"visits: {{times: [4, 12], baseline: true, correlation: {correlation}}}");

        Assert.Equal(baselineWithLastVisit, study.Design.Visits!.Correlation!.Between(0, 2));
    }

    [Theory]
    [InlineData(Visits)]
    [InlineData("response: {type: binary}\nfit: {missing: nonResponder}")]
    public void A_plan_whose_power_allows_for_dropout_knows_each_levels_dropout(string analysis)
    {
        string text = Sample.Text(Trial, analysis, "simulation: {dropout: [0.3, 0.1, 0.2]}");

        Scenario design = Study.ParseDesign(text, "study.yaml").Design;

        Assert.Equal([0.1, 0.2, 0.3], design.ExpectedDropoutByDose);
        Assert.Equal(0.2, design.ExpectedDropout, 1e-15);
    }

    [Theory]
    [InlineData("visits: {baseline: true}", "visits.times")]
    [InlineData("visits: {times: [4, 12], correlation: {ar1: 0.5}}", "visits.correlation.ar1")]
    [InlineData("visits: {times: [4, 12], correlation: [1, 0.5]}", "visits.correlation.0")]
    [InlineData(Visits + "\nfit: {covariance: [unstructured, un]}", "fit.covariance.1")]
    [InlineData(Visits + "\nfit: {analysis: locf}", "fit.analysis")]
    public void A_fault_names_its_key(string change, string key) => Assert.Equal(key, Sample.Fault(change).Key);
}
