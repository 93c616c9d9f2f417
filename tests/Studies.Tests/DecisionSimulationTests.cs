using DoseGrain.Statistics;
using DoseGrain.Tests.Support;
using Xunit.Abstractions;
using static DoseGrain.Studies.Tests.DecisionStudies;

namespace DoseGrain.Studies.Tests;

/// <summary>Simulated decisions, against what theory says of them.</summary>
public sealed class DecisionSimulationTests(ITestOutputHelper output)
{
    private const string Prior = "prior: {effect: {mean: 0.35, sd: 0.3}}";
    private const string Looks = "decision: {minimum: 0.2, target: 0.5, go: 0.9, early: [stop, go], "
        + "dose: {effect: 0.25, probability: 0.7}, drop: {effect: 0.2, below: 0.2}}";

    private static readonly Dictionary<string, string[]> Studies = new()
    {
        ["one stage"] = [Prior],
        ["looks"] = [Prior, Looks, "stages: [{share: 0.3}, {share: 0.3}, {}]"],
        ["history, lower is better"] =
        [
            "prior: {effect: {mean: 0.35, sd: 0.3}, control: {history: [{mean: 3, se: 0.1}, {mean: 3.2, se: 0.1}], "
                + "heterogeneity: 0.2, robust: 0.2}}",
            "candidates: [{model: {type: emax, ed50: 20, placebo: 3, maxEffect: -0.5}}, "
                + "{model: {type: quadratic, peak: 70, placebo: 3, maxEffect: -0.5}}]",
        ],
        ["regimens and a comparator"] =
        [
            Prior,
            "arms: [{dose: 0}, {dose: 20, regimen: QD}, {dose: 80, regimen: QD}, {dose: 20, regimen: BID}, "
                + "{dose: 80, regimen: BID}, {name: Old, comparator: true, effect: 0.4}]",
            "fit: {shared: [emax]}",
        ],
        ["visits"] =
        [
            Prior,
            Looks,
            TwoStages,
            "visits: {times: [4, 8], onset: [0.5, 1], correlation: 0.6}",
            "accrual: {rate: 8}",
        ],
        ["binary"] =
        [
            "prior: {effect: {mean: 0.8, sd: 0.6}}",
            "response: {type: binary}",
            "candidates: [{model: {type: emax, ed50: 20, placeboRate: 0.2, maxRate: 0.4}}]",
        ],
        ["counts"] =
        [
            Prior,
            "response: {type: count, size: 1.5}",
            "candidates: [{model: {type: emax, ed50: 20, placeboRate: 1.5, maxRate: 0.9}}]",
        ],
    };

    /// <summary>
    /// If truths come from the prior, the posterior is calibrated whatever the rules of a look do, and its mean is
    /// unbiased even for a dose that was chosen for its estimate. That tests the whole chain.
    /// </summary>
    /// <param name="slack">What the normal approximation of estimates that are not normal may add.</param>
    [Theory]
    [InlineData("one stage", 0)]
    [InlineData("looks", 0)]
    [InlineData("history, lower is better", 0)]
    [InlineData("regimens and a comparator", 0)]
    [InlineData("visits", 0)]
    [InlineData("binary", 0.015)]
    [InlineData("counts", 0.015)]
    public void Credible_intervals_cover_truths_from_the_prior(string study, double slack)
    {
        int trials = Effort.Scale(3_000, 40_000, study);

        IReadOnlyDictionary<string, Rate> measures = Own(
            [.. Studies[study], $"simulation: {{trials: {trials}, truth: prior, strategies: [trial]}}"]).Measures;

        (Rate of80, Rate of95, Rate bias) = (measures["covered80"], measures["covered95"], measures["overstatement"]);
        output.WriteLine($"{study}: {of80}, {of95}, overstatement {bias}");
        Assert.Equal(0.8, of80.Value, slack + (3.5 * of80.Mcse));
        Assert.Equal(0.95, of95.Value, slack + (3.5 * of95.Mcse));
        Assert.Equal(0, bias.Value, (2 * slack) + (3.5 * bias.Mcse));
    }

    [Fact]
    public void The_decisions_add_up_by_dose_and_by_true_effect()
    {
        StrategyResult own = Own([.. Studies["looks"], "simulation: {trials: 2000, truth: prior}"]);
        double Share(string name) => own.Measures[name].Value;

        Assert.Equal(1, Share("go") + Share("consider") + Share("stop"), 1e-12);
        Assert.Equal(Share("go"), Share("correctGo") + Share("falseGo"), 1e-12);
        Assert.Equal(Share("go"), own.ByTrueEffect!.Sum(range => range.Go.Value * range.Go.Count) / 2000, 1e-12);
        Assert.Equal(
            Share("falseGo"),
            own.ByTrueEffect!.Where(range => range.High <= 0.2).Sum(range => range.Go.Value * range.Go.Count) / 2000,
            1e-12);
        Assert.Equal(own.Measures["overstatement"].Count / 2000.0, own.Arms!.Sum(arm => arm.Chosen!.Value), 1e-12);
        Assert.Equal(Share("dosesClosed"), own.Arms!.Sum(arm => arm.Closed!.Value), 1e-12);
        Assert.Equal(Share("patients"), own.Arms!.Sum(arm => arm.Patients), 1e-9);
        Assert.True(own.Arms![1].Patients < own.Arms[3].Patients);
    }

    [Fact]
    public void The_right_dose_is_right_in_each_regimen_that_has_its_effect()
    {
        SimulationResult result = Run(
            [.. Studies["regimens and a comparator"], "simulation: {trials: 300, truth: linear, strategies: [trial]}"]);

        StrategyResult own = result.Strategies["trial"];
        SimulatedArm[] highest = [.. own.Arms!.Where(arm => arm.Dose == 80)];
        Assert.Equal(highest.Select(arm => arm.Name), result.TrueEffects!.RightArms);
        Assert.All(highest, arm => Assert.True(arm.Chosen!.Value > 0));
        Assert.Equal(highest.Sum(arm => arm.Chosen!.Value), own.Measures["rightDose"].Value, 1e-12);
    }

    /// <summary>
    /// Two arms of 100 have a standard error of 0.1414. With a flat prior a go takes an estimate of 0.2 + 0.8416 ×
    /// 0.1414 = 0.319, and a stop one below 0.4 − 1.2816 × 0.1414 = 0.219.
    /// </summary>
    [Fact]
    public void Two_arms_have_the_chances_of_the_normal_formula()
    {
        SimulationResult result = Run(
            "arms: [{dose: 0}, {dose: 1}]",
            "candidates: [{model: {type: linear, maxEffect: 0.3}}]",
            "patients: 200",
            "prior: {effect: {sd: 100}}",
            "decision: {minimum: 0.2, target: 0.4}",
            "simulation: {trials: 20000, truth: linear}");

        IReadOnlyDictionary<string, Rate> measures = result.Strategies["trial"].Measures;
        Assert.Equal(0.3, result.TrueEffects!.Largest, 1e-12);
        Assert.Equal(0.4465, measures["correctGo"].Value, 3.5 * measures["go"].Mcse);
        Assert.Equal(0.2828, measures["stop"].Value, 3.5 * measures["stop"].Mcse);
    }

    /// <summary>
    /// An 80% chance of a go under an effect of 0.5 takes a standard error of 0.3 / (2 × 0.8416), and so 126 patients.
    /// The one dose is then the right one.
    /// </summary>
    [Theory]
    [InlineData("correctGo")]
    [InlineData("rightDose")]
    public void A_search_finds_the_sample_size_for_a_chance_of_the_right_decision(string measure)
    {
        SearchResult found = new Search(With(
            "arms: [{dose: 0}, {dose: 1}]",
            "candidates: [{model: {type: linear, maxEffect: 0.5}}]",
            "prior: {effect: {sd: 100}}",
            "decision: {minimum: 0.2, target: 0.5, dose: {effect: 0.2, probability: 0.8}}",
            "optimize: {minimize: patients, trials: 60000, choose: {patients: [80, 110, 140, 170]}, "
                + $"subjectTo: [{{path: measures.{measure}.value, atLeast: 0.8}}]}}")).Run();

        Assert.Equal("140", found.Best!.Settings[0].Json);
    }

    [Fact]
    public void An_early_go_is_no_rejection_and_no_stop_for_futility()
    {
        IReadOnlyDictionary<string, Rate> measures = Own(
            "decision: {minimum: 0.2, target: 0.5, early: [go]}",
            TwoStages,
            "test: {}",
            "simulation: {trials: 200, truth: {means: [0, 2, 2, 2]}}").Measures;

        Assert.Equal(
            [1, 1, 0, 0, 120],
            ((string[])["go", "earlyGo", "rejected", "stoppedForFutility", "patients"]).Select(n => measures[n].Value));
    }

    /// <summary>The stop for want of a dose is non-binding, so the level is that of trials which overrule it.</summary>
    [Theory]
    [InlineData(1.0)]
    [InlineData(2.0)]
    public void The_calibrated_test_holds_its_level_with_closed_arms(double sd)
    {
        int trials = Effort.Scale(4_000, 60_000, $"closed arms {sd}");
        Rate Rejected(string method) => Own(
            "decision: {minimum: 0.2, target: 0.5, drop: {effect: 0.2, below: 0.15}}",
            TwoStages,
            $"test: {{method: {method}, trials: {trials}}}",
            $"simulation: {{trials: {trials}, truth: flat, response: {{sd: {sd}}}, strategies: [trial]}}")
            .Measures["rejected"];

        Rate calibrated = Rejected("calibrated");

        output.WriteLine($"SD {sd}: calibrated {calibrated}, pooled {Rejected("pooled")}");
        Assert.Equal(0.025, calibrated.Value, 3 * Math.Sqrt(2 * 0.025 * 0.975 / trials));
    }

    [Fact]
    public void A_moved_control_raises_the_false_go_only_with_a_history_and_never_the_rejections()
    {
        const string History = "prior: {control: {history: [{mean: 0, se: 0.05}], heterogeneity: 0.05}}";
        IReadOnlyDictionary<string, Rate> With(string prior, double shift) =>
            Own(prior, "test: {}", $"simulation: {{trials: 1000, truth: flat, controlShift: {shift}}}").Measures;

        IReadOnlyDictionary<string, Rate> alone = With("prior:", 0);
        IReadOnlyDictionary<string, Rate> moved = With(History, 0.5);

        Assert.Equal(alone["falseGo"], With("prior:", 0.5)["falseGo"]);
        Assert.Equal(alone["rejected"], moved["rejected"]);
        Assert.InRange(moved["falseGo"].Value, alone["falseGo"].Value + (8 * moved["falseGo"].Mcse), 1);
    }

    [Fact]
    public void The_plan_prices_a_history_in_the_direction_of_benefit()
    {
        IReadOnlyList<BorrowingPrice> price = Planner.Plan(With(
            "candidates: [{model: {type: linear, maxEffect: -0.5}}]",
            "prior: {control: {history: [{mean: 7, se: 0.05}], heterogeneity: 0.05}}").Design).Prior!.Control!.Price!;

        BorrowingPrice agreeing = price.Single(row => row.Shift == 0);
        Assert.True(agreeing.Go.Value > agreeing.GoWithoutHistory.Value + 0.03);
        Assert.Equal(-2.0 / 3, price[^1].Shift, 1e-12);
        Assert.InRange(price[^1].FalseGo.Value, agreeing.FalseGo.Value + (8 * price[^1].FalseGo.Mcse), 1);
        Assert.Equal(agreeing.FalseGoWithoutHistory, price[^1].FalseGoWithoutHistory);
    }

    [Fact]
    public void A_real_interim_decides_as_the_simulated_one_did()
    {
        Scenario study = ScenarioWith(Prior, Looks, TwoStages, "simulation: {truth: prior, strategies: [trial]}");
        var simulator = new Simulator(study);
        var outcomes = new HashSet<(bool Ended, int Dropped)>();

        foreach (TrialReplay replay in Enumerable.Range(0, 16).Select(trial => simulator.Replay(trial)[0]))
        {
            DecisionResult simulated = replay.EarlyDecision ?? replay.Stages[1].Decision!;
            InterimResult real = Analysis.Interim(study, replay.Stages[0].Data);

            Assert.Equal((simulated.Outcome, simulated.Dose), (real.Decision!.Outcome, real.Decision.Dose));
            Assert.Equal(simulated.Dropped, real.Decision.Dropped);
            Assert.Equal(replay.Stages.Count == 1, real.Decision.EndsTrial);
            Assert.All(replay.Stages.Skip(1), stage => Assert.Equal(stage.Design.Patients, real.Design.Patients));
            outcomes.Add((replay.Stages.Count == 1, simulated.Dropped.Count));
        }

        Assert.Superset(new HashSet<(bool, int)> { (false, 0), (false, 1), (true, 0) }, outcomes);
    }

    private static StrategyResult Own(params string[] changes) => Run(changes).Strategies[StrategyNames.Trial];
}
