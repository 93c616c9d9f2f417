using MathNet.Numerics.Distributions;
using static DoseGrain.Statistics.Tests.VisitStudies;

namespace DoseGrain.Statistics.Tests;

/// <summary>Non-responder imputation, interims on outside estimates, and the refusals that go with visits.</summary>
public sealed class MissingOutcomeTests
{
    private static readonly Scenario Binary = Fixed with
    {
        Visits = null,
        Response = new BinaryResponse(),
        Candidates = [new(Emax(-0.5, 1.5, 25), Name: "emax")],
        Fit = new FitSettings { Missing = MissingOutcomes.NonResponder },
        Test = new TestSettings { Method = TestMethod.Pooled },
        Patients = 400,
        Simulation = new Simulation { DropoutByDose = [0.1, 0.2, 0.2, 0.3], TestOnly = true },
    };

    private static readonly Dictionary<string, Scenario> Refused = new()
    {
        ["visits"] = Binary with { Visits = FourVisits },
        ["visits.times.1"] = Fixed with { Visits = FourVisits with { Times = [2, 2, 8, 12] } },
        ["visits.onset"] = Fixed with { Visits = FourVisits with { Onset = [0.5, 1] } },
        ["visits.onset.3"] = Fixed with { Visits = FourVisits with { Onset = [0.1, 0.2, 0.3, 0.4] } },
        ["visits.sd"] = Fixed with { Visits = FourVisits with { Sd = [1, 1, 1, 1] } },
        ["visits.correlation"] = Fixed with { Visits = FourVisits with { Correlation = new() { Equal = -0.3 } } },
        ["visits.correlation.ar"] = Fixed with { Visits = FourVisits with { Correlation = new() { Ar = 1 } } },
        ["visits.correlation.0.1"] = Fixed with
        {
            Visits = new Visits([1]) { Baseline = true, Correlation = new() { Matrix = [[1, 0.5], [0.4, 1]] } },
        },
        ["test.variance"] = Fixed with { Test = new TestSettings { Variance = TestVariance.ByArm } },
        ["accrual.followUp"] = WithLook with { Accrual = Accrual.Steady(4, followUp: 8) },
        ["stages.0.completers"] = WithLook with { Patients = 60 },
        ["stages.1.completers"] =
            WithLook with { Stages = [new() { Completers = 60 }, new() { Completers = 30 }, new()] },
        ["fit.missing"] = Fixed with { Fit = Binary.Fit },
        ["fit.analysis"] = Fixed with { Visits = null, Fit = new() { Analysis = VisitAnalysis.Completers } },
        ["simulation.dropoutOdds"] = Fixed with { Visits = null, Simulation = new() { DropoutOdds = 2 } },
        ["patients"] = Fixed with { Patients = 100_000 },
    };

    public static TheoryData<string> RefusedKeys => [.. Refused.Keys];

    [Theory]
    [MemberData(nameof(RefusedKeys))]
    public void A_study_without_meaning_is_refused_at_its_key(string key) =>
        Assert.Equal(key, Assert.Throws<InvalidScenarioException>(() => Refused[key].Validate()).Key);

    [Fact]
    public void Imputing_non_responders_is_warned_of_where_a_response_is_the_bad_outcome()
    {
        Scenario falling = Binary with { Candidates = [new(Emax(0.5, -1.5, 25))], Model = Emax(0.5, -1.5, 25) };
        static bool Warns(Scenario study) =>
            study.Validate().Any(text => text.Contains("every dropout as a success", StringComparison.Ordinal));

        Assert.Equal((true, false), (Warns(falling), Warns(Binary)));
    }

    [Fact]
    public void Only_plans_and_null_trials_with_early_visits_need_the_correlation()
    {
        Scenario known = Adaptive with { Test = new TestSettings { Method = TestMethod.Combination } };
        TrialData data = new Simulator(known).Replay(0)[0].Data;
        Scenario bare = known with { Visits = new Visits(FourVisits.Times) { Baseline = true }, Simulation = null };

        Assert.Equal(Analysis.Fit(known, data).Test!.P, Analysis.Fit(bare, data).Test!.P);
        Assert.All<Action>(
            [() => Planner.Plan(bare), () => Analysis.Fit(bare with { Test = new TestSettings() }, data)],
            step => Assert.Equal("visits.correlation", Assert.Throws<InvalidScenarioException>(step).Key));
    }

    [Fact]
    public void Simulated_dropouts_count_as_non_responders_and_the_plan_allows_for_them()
    {
        const int trials = 6000;
        double[] rates = new double[4];
        foreach (SimulatedTrial trial in Binary.Conducted(trials))
        {
            Assert.Equal(400, trial.Data.Pooled.Patients);
            rates = [.. rates.Select((sum, arm) => sum + (trial.Data.Pooled.Means(arm)[0] / trials))];
        }

        double power = new Simulator(Binary.Simulating(one => one with { Trials = trials })).Run()
            .Strategies["trial"].Measures["rejected"].Value;

        double[] complete =
            [.. Binary.Arms.Select(arm => Binary.Response.Expected(Binary.Model.Mean(arm.Dose!.Value)))];
        Near.Each([.. complete.Zip([0.9, 0.8, 0.8, 0.7], (rate, stay) => rate * stay)], rates, 0.003);
        Assert.Equal(Planner.Plan(Binary).Test!.Power!["emax"], power, 0.025);
    }

    [Fact]
    public void An_interim_imputes_only_where_no_outcome_can_be_pending()
    {
        Scenario study = Binary with { Stages = [new(Patients: 200), new()] };
        var data = new TrialData([.. study.Arms.Select(arm => new DoseGroup(arm.Dose!.Value, 50, 40, [0.5]))], []);
        double ControlRate(Scenario own) => Analysis.Interim(own, data).Fit.Arms![0].Rate!.Value.Value;

        Assert.Equal(0.4, ControlRate(study), 1e-12);
        Assert.Equal(0.5, ControlRate(study with { Accrual = Accrual.Steady(4, followUp: 8) }), 1e-12);
    }

    [Fact]
    public void Conditional_power_under_the_plan_assumes_the_effect_that_imputation_leaves()
    {
        Scenario study = Binary with { Stages = [new(Patients: 200), new()] };
        double[] imputed =
        [
            .. study.Arms.Zip(
                study.Simulation!.DropoutByDose!,
                (arm, lost) => study.Response.Expected(study.Model.Mean(arm.Dose!.Value)) * (1 - lost)),
        ];

        // Data at exactly the imputed rates have the planned effects, so both conditional powers are the same.
        var data = new TrialData(
            [.. study.Arms.Zip(imputed, (arm, rate) => new DoseGroup(arm.Dose!.Value, 50, 50, [rate]))], []);
        FutilityResult powers = Analysis.Interim(study, data).Futility!;

        Assert.Equal(powers.ConditionalObserved, powers.ConditionalPlanned, 1e-9);
    }

    [Fact]
    public void A_residual_SD_is_refused_for_a_binary_outcome()
    {
        var set = new EstimateSet([0, 10], [0, 0.5], [[0.1, 0], [0, 0.1]]) { Patients = [40, 40], ResidualSd = 1 };

        var refusal = Assert.Throws<InvalidScenarioException>(
            () => Analysis.Interim(Binary, TrialEstimates.Of(Binary.Response, set)));

        Assert.Contains("belongs to normal outcomes", refusal.Problem);
    }

    [Fact]
    public void With_a_residual_SD_an_estimate_counts_as_the_patients_that_its_standard_error_implies()
    {
        Scenario study = Fixed with
        {
            Arms = [new(0), new(1)],
            Candidates = [new(CurveOf("linear", 0, 1))],
            Patients = 200,
            Stages = [new(Patients: 160), new()],
        };
        var set = new EstimateSet([0, 1], [0, 0.5], [[0.09, 0], [0, 0.16]]) { Patients = [80, 80] };
        InterimResult With(double? sd) =>
            Analysis.Interim(study, TrialEstimates.Of(study.Response, set with { ResidualSd = sd }));

        // The difference has the variance 0.25 now, and 2 × 2² / 100 at the end.
        double expected =
            Normal.CDF(0, 1, (0.5 - (StandardNormal.Upper975 * Math.Sqrt(0.08))) / Math.Sqrt(0.25 - 0.08));

        Assert.Equal(expected, With(2).Futility!.Predictive, 1e-6);
        Assert.DoesNotContain(With(2).Warnings, warning => warning.Contains("residual SD"));
        Assert.Contains(With(null).Warnings, warning => warning.Contains("--residual-sd"));
        Assert.Contains(With(4).Warnings, warning => warning.Contains("count as 174 %"));
    }
}
