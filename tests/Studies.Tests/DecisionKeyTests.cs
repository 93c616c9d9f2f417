using DoseGrain.Statistics;
using static DoseGrain.Studies.Tests.DecisionStudies;

namespace DoseGrain.Studies.Tests;

/// <summary>The keys prior and decision: their defaults, and what is refused.</summary>
public sealed class DecisionKeyTests
{
    private const string Binary = "response: {type: binary}";
    private const string Rates = "candidates: [{model: {type: emax, ed50: 20, placeboRate: 0.2, maxRate: 0.45}}]";
    private const string Regimens = "arms: [{dose: 0}, {dose: 10, regimen: QD}, {dose: 30, regimen: QD}, "
        + "{dose: 90, regimen: QD}, {dose: 10, regimen: BID}, {dose: 30, regimen: BID}, {dose: 90, regimen: BID}]";

    [Theory]
    [InlineData("decision.minimum", "decision: {minimum: 0.6, target: 0.5}")]
    [InlineData("decision.target", "decision: {minimum: -0.5, target: -0.2}")]
    [InlineData("decision.target", "decision: {minimum: 0.2}")]
    [InlineData("decision.go", "decision: {minimum: 0.2, target: 0.5, go: 80}")]
    [InlineData("decision.stop", "decision: {minimum: 0.2, target: 0.5, stop: -0.1}")]
    [InlineData("decision.dose.probability", "decision: {minimum: 0, target: 1, dose: {effect: 1, probability: 1.2}}")]
    [InlineData("decision.drop.below", "decision: {minimum: 0, target: 1, drop: {effect: 1, below: 10}}")]
    [InlineData("decision.early.0", "decision: {minimum: 0, target: 1, early: [consider]}")]
    [InlineData(
        "decision.drop",
        "decision: {minimum: 0, target: 1, drop: {effect: 1, below: 0.1}}",
        "stages: [{share: 0.5}, {adapt: true}]")]
    [InlineData("decision", "arms:", "doses: {min: 0, max: 100}", "criterion: {type: d}")]
    [InlineData("prior.effect.sd", "prior: {effect: {sd: 0}}")]
    [InlineData("prior.shapeSd", "prior: {shapeSd: -1}")]
    [InlineData("prior.shapeSd.ec50", "prior: {shapeSd: {ec50: 1}}")]
    [InlineData("prior.control.robust", "prior: {control: {history: [{mean: 0, se: 1}], robust: 20}}")]
    [InlineData("prior.control.history", "prior: {control: {history: [{mean: 0.3, se: 0.1}, {mean: 300, se: 0.1}]}}")]
    [InlineData("prior.control.history.0", "prior: {control: {history: [{mean: 0, sd: 1}]}}")]
    [InlineData("prior.control.history.0.responders", "prior: {control: {history: [{responders: 5, n: 20}]}}")]
    [InlineData(
        "prior.control.history.0.responders", Binary, Rates, "prior: {control: {history: [{responders: 25, n: 20}]}}")]
    [InlineData("prior.control.history.0.sd", Binary, Rates, "prior: {control: {history: [{mean: 0.2, sd: 1, n: 9}]}}")]
    [InlineData("prior.control.history", Binary, Rates, "prior: {control: {history: [{mean: 0.22, se: 0.04}]}}")]
    [InlineData("prior.control.history", Binary, "prior: {control: {history: [{mean: 0.22, se: 0.04}]}}")]
    [InlineData("prior.control.history", Binary, Rates, "prior: {control: {history: [{mean: 22, se: 4}]}}")]
    [InlineData(
        "prior.control.history",
        "response: {type: count}",
        "candidates: [{model: {type: emax, ed50: 20, placeboRate: 2, maxRate: 1}}]",
        "prior: {control: {history: [{mean: 2.1, se: 0.2}]}}")]
    [InlineData("candidates.0.model", "candidates: [{model: {type: linear, e0: 0, slope: 0}}]")]
    [InlineData(
        "candidates.0.model",
        Regimens,
        "candidates: [{model: {type: sigmoid-emax, ed50: 9, hill: 2, maxEffect: 1}}]")]
    [InlineData(
        "candidates.0.model",
        "candidates: [{model: {type: formula, mean: 'a + b * x^c / (x^c + d^c) * exp(-(x / f)^g)', "
            + "parameters: {a: 0, b: 1, c: 2, d: 20, f: 300, g: 2}}}]")]
    public void What_has_no_meaning_is_refused_when_the_study_is_read(string key, params string[] changes) =>
        Assert.Equal(key, Assert.Throws<StudyException>(() => With(changes)).Key);

    [Fact]
    public void The_plan_shows_the_defaults_and_bands_that_end_at_the_prior_of_the_effect()
    {
        PriorSummary prior = Planner.Plan(With(
            "candidates: [{model: {type: sigmoid-emax, ed50: 20, hill: 2, maxEffect: -0.5}}, "
            + "{weight: 3, model: {type: linear, maxEffect: -0.3}}]").Design).Prior!;

        Assert.Equal((-1, 0.0), (prior.Direction, prior.Effect.Mean));
        Assert.Equal(1, prior.Effect.Sd, 1e-12);
        Assert.Equal([0.25, 0.75], prior.Candidates.Values.Select(candidate => candidate.Weight));
        Assert.Equal([1, 0.5], prior.Candidates.Values.First().Shape.Values.Select(parameter => parameter.LogSd));
        PriorCurves bands = Assert.Single(prior.Curves);
        Assert.Equal((0, 100, 0), (bands.Doses[0], bands.Doses[^1], bands.Q95[0]));
        Assert.Equal(1.645, bands.Q95[^1], 0.15);
    }

    [Fact]
    public void Each_regimen_has_its_own_shape_and_scale_unless_the_fit_shares_them()
    {
        static IEnumerable<string> Uncertain(string fit) =>
            Planner.Plan(With(Regimens, fit).Design).Prior!.Candidates["emax"].Shape.Keys;

        Assert.Equal(["ed50/QD", "ed50/BID", "emax/BID"], Uncertain("fit: {}"));
        Assert.Equal(["ed50/QD", "ed50/BID"], Uncertain("fit: {shared: [emax]}"));
    }

    /// <summary>Pooled, 20 and 30 responders of 100 have the log odds −1.386 and −0.847, weighted 16 to 21.</summary>
    [Fact]
    public void Responders_are_read_on_the_scale_of_the_link()
    {
        ControlPriorSummary control = Planner.Plan(With(
            Binary,
            Rates,
            "decision:",
            "prior: {control: {history: [{responders: 20, n: 100}, {responders: 30, n: 100}], heterogeneity: 0}}")
            .Design).Prior!.Control!;

        Assert.Equal(((16 * Math.Log(0.25)) + (21 * Math.Log(3.0 / 7))) / 37, control.Mean, 1e-12);
        Assert.Equal(1 / Math.Sqrt(37), control.Sd, 1e-12);
        Assert.Equal(195, control.Patients, 1.0);
    }

    [Fact]
    public void A_history_far_from_the_planned_control_gets_a_warning() => Assert.Contains(
        With("prior: {control: {history: [{mean: 30, se: 1}]}}", "simulation: {truth: flat}").Warnings,
        warning => warning.Contains("Check the history's units and sign", StringComparison.Ordinal));
}
