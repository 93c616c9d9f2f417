using MathNet.Numerics.Statistics;

namespace DoseGrain.Statistics.Tests;

/// <summary>Accrual, dropout by dose and repeated stages.</summary>
public sealed class CalendarTests
{
    private static readonly Scenario Plain = Studies.ByKind["levels"];

    /// <summary>Cohorts whose outcomes come in over several interims, with a gap in the enrolment.</summary>
    private static readonly Scenario Slow = Plain with
    {
        Patients = null,
        Stages = [new(Patients: 60, Doses: SixDoses), new(Patients: 20) { Repeat = 3 }],
        Accrual = new Accrual([new(0, 5), new(8, 0), new(9, 12)], FollowUp: 3),
        Test = new TestSettings
        {
            Method = TestMethod.Combination,
            Futility = new FutilityRule(FutilityPower.Predictive, 0.4),
        },
        Simulation = new Simulation
        {
            Strategies = [StrategyNames.Adaptive],
            DropoutByDose = [0.05, 0, 0.1, 0.1, 0.2, 0.4],
        },
    };

    private static readonly Dictionary<string, Scenario> SlowByName = new()
    {
        ["normal"] = Slow with { Response = new NormalResponse([0.7]) },
        ["paused"] = Slow with { Response = new NormalResponse([0.7]), Accrual = Slow.Accrual! with { Pause = true } },
        ["binary"] = Slow with { Model = Emax(-0.8, 1.6, 25), Response = new BinaryResponse() },
        ["Poisson"] = Slow with { Model = Emax(3.5, 0.12, 25), Response = new CountResponse() },
        ["negative binomial"] = Slow with { Model = Emax(0, 0.9, 25), Response = new CountResponse(0.8) },
    };

    public static TheoryData<string> SlowNames => [.. SlowByName.Keys];

    [Theory]
    [MemberData(nameof(SlowNames))]
    [Trait("Category", "Slow")]
    public void The_loop_agrees_with_trials_simulated_patient_by_patient(string name)
    {
        int trials = Effort.Scale(quick: 1000, full: 40_000);
        Scenario study = SlowByName[name];
        var experiment = new Experiment(study, [], CancellationToken.None);
        Protocol protocol = experiment.Strategies[0].Protocol;
        var runner = new TrialRunner(experiment);
        var rule = new Look(study, protocol, Analyst.ForLooks(study));
        var random = new Random(1);
        List<double[]> fast = [];
        List<double[]> plain = [];
        for (int number = 0; number < trials; number++)
        {
            SimulatedTrial trial = runner.Conduct(number, 1, strategy: 0)[0];
            Timeline timeline = trial.Timeline;
            fast.Add(Features(study, trial.Data, timeline.End, timeline.OutcomesAtInterim, trial.Diagnostics));
            var other = new PlainTrial(study, protocol, rule, random);
            StagedData data = other.Run();
            plain.Add(Features(study, data, other.Duration, other.OutcomesAtInterim, other.Diagnostics));
        }

        Assert.InRange(fast.Average(features => features[0]), 70, 118);
        Assert.All(Enumerable.Range(0, fast[0].Length), f =>
        {
            double[][] both = [[.. fast.Select(each => each[f])], [.. plain.Select(each => each[f])]];
            AssertSameMean(both);
            AssertSameMean([.. both.Select(Squares)]);
        });
    }

    [Theory]
    [InlineData("levels", 0, false)]
    [InlineData("three stages", 0, false)]
    [InlineData("binary", 0, false)]
    [InlineData("counts", 0, false)]
    [InlineData("edp", 5, true)]
    public void With_no_outcome_pending_a_calendar_changes_no_trial(string kind, double followUp, bool pause)
    {
        Scenario study = Studies.ByKind[kind];

        StrategyResult dated = (study with { Accrual = Accrual.Steady(10, followUp, pause) }).Result("adaptive", 64);
        StrategyResult undated = study.Result("adaptive", 64);

        Assert.Equal(undated.Efficiency, dated.Efficiency);
        Assert.Equal(undated.Estimates, dated.Estimates);
    }

    [Theory]
    [InlineData("levels")]
    [InlineData("counts")]
    [InlineData("multi")]
    [InlineData("prior")]
    [InlineData("candidates")]
    public void With_a_follow_up_beyond_the_enrolment_every_interim_falls_back_and_a_warning_says_why(string kind)
    {
        Scenario study = Studies.ByKind[kind].Simulating(40, "adaptive") with { Accrual = Accrual.Steady(10, 50) };

        SimulationResult result = new Simulator(study).Run();

        StrategyResult adaptive = result.Strategies["adaptive"];
        Assert.Equal(40, adaptive.Outcomes["fallbackUsed"]);
        Assert.Equal(0, adaptive.Outcomes["fitFailed"]);
        Assert.Equal(0, adaptive.Measures["outcomesAtInterim"].Value);
        Assert.Contains(result.Warnings, text => text.StartsWith("The follow-up of 50", StringComparison.Ordinal));
    }

    /// <summary>The 120 patients take about as long to come as their follow-up, so at most a few are due.</summary>
    [Theory]
    [InlineData("levels")]
    [InlineData("edp")]
    [InlineData("multi")]
    public void A_workers_very_first_interim_may_have_nobody_due(string kind)
    {
        Scenario study =
            Studies.ByKind[kind].Simulating(1, "adaptive") with { Accrual = Accrual.Steady(10, followUp: 11.8) };
        var experiment = new Experiment(study, [], CancellationToken.None);

        SimulatedTrial[] trials =
            [.. Enumerable.Range(0, 100).Select(number => new TrialRunner(experiment).Run(number, 1, 0)[0])];

        Assert.Contains(trials, trial => trial.Timeline.OutcomesAtInterim == 0);
        Assert.All(trials, trial => Assert.Equal(300, trial.Data.Pooled.Patients));
    }

    /// <summary>20 patients are expected by time 10, and the other 280 take 14 more.</summary>
    [Fact]
    public void A_fixed_design_lasts_until_its_last_patient_is_followed_up_and_never_pauses()
    {
        Scenario study = Plain with { Accrual = new Accrual([new(0, 2), new(10, 20)], FollowUp: 6, Pause: true) };

        IReadOnlyDictionary<string, Rate> measures = study.Result("planned", 2000).Measures;

        Assert.Equal(10 + 14 + 6, measures["duration"].Value, 4 * measures["duration"].Mcse);
        Near.Relative(Math.Sqrt(300.0 / 2000) / 20, measures["duration"].Mcse, 0.1);
        Assert.Equal(0, measures["outcomesAtInterim"].Count);
    }

    [Fact]
    public void A_stop_saves_the_patients_still_to_come_and_those_enrolled_are_followed_up()
    {
        Scenario study = Slow.Under(CurveOf("linear", 0, 0));
        var simulator = new Simulator(study with { Simulation = study.Simulation! with { DropoutByDose = null } });

        TrialReplay stopped = Enumerable.Range(0, 20)
            .Select(number => simulator.Replay(number)[0])
            .First(replay => replay.Stages.Count == 1);

        Assert.Equal(60, stopped.Measures["patientsSaved"]);
        Assert.Equal(60, stopped.Fit.Patients);
        Assert.Equal(stopped.Stages[0].Time + 3, stopped.Measures["duration"]);
        Assert.Equal(stopped.Measures["outcomesAtInterim"], stopped.Stages[0].Data.Groups.Sum(group => group.Observed));
        Assert.Equal(stopped.Stop, Analysis.Interim(study, stopped.Stages[0].Data).Futility);
    }

    [Fact]
    public void A_trial_with_pending_outcomes_is_not_accused_of_breaking_the_rule()
    {
        Scenario study = TestedProtocols.ByName["MED, slow outcomes"].WithNullTrials(40);
        var simulator = new Simulator(study);
        TrialData[] trials = [.. Enumerable.Range(0, 6).Select(number => simulator.Replay(number, false)[0].Data)];
        static bool Accuses(Scenario scenario, TrialData data) =>
            Analysis.Fit(scenario, data).Warnings.Any(text => text.Contains("not followed", StringComparison.Ordinal));

        Assert.DoesNotContain(trials, data => Accuses(study, data));
        Assert.Contains(trials, data => Accuses(study with { Accrual = null }, data));
    }

    [Fact]
    public void Null_trials_run_under_the_calendar()
    {
        Scenario study = TestedProtocols.ByName["MED, slow outcomes"];
        static byte[] Law(Scenario scenario) => new Simulator(scenario).Calibration!.Run(0, 0, 50).ToBytes();

        Assert.NotEqual(Law(study with { Accrual = null }), Law(study));
    }

    [Fact]
    public void Dropout_between_two_levels_is_interpolated()
    {
        var dropout = new ByArm(Slow.Doses.Levels!, Slow.Simulation!.DropoutByDose!);

        Near.Each([0.05, 0.025, 0, 0.25, 0.4], [.. new[] { 0, 5, 10, 112.5, 150 }.Select(dropout.At)], 1e-15);
    }

    [Fact]
    public void Repeated_stages_are_the_stages_written_out()
    {
        var first = new Stage(Patients: 120, Doses: SixDoses);
        static byte[] Run(params Stage[] stages) => new Simulator(Plain with { Stages = stages }).Run(0, 16).ToBytes();

        byte[] written = Run(first, new(Patients: 60), new(Patients: 60), new());

        Assert.Equal(written, Run(first, new(Patients: 60) { Repeat = 3 }));
        Assert.Equal(written, Run(first, new(Share: 0.2) { Repeat = 2 }, new()));
        Assert.Equal(written, Run(first, new() { Repeat = 3 }));
    }

    [Fact]
    public void Of_stages_that_share_the_rest_only_the_last_fills_the_trial()
    {
        Scenario study = Plain with { Stages = [new(Patients: 120, Doses: SixDoses), new() { Repeat = 2 }] };
        TrialData After(int size) => Groups(SixDoses, [.. SixDoses.Select(x => study.Model.Mean(x))], size, 0.3);

        Assert.Equal(90, Analysis.Interim(study, After(21)).Design.Patients!.Sum());
        Assert.Equal(84, Analysis.Interim(study, After(36)).Design.Patients!.Sum());
    }

    private static double[] Features(Scenario study, StagedData data, double end, double seen, Diagnostics diagnostics)
    {
        var estimates = new ArmEstimates();
        study.Response.CreateOutcomes(1).Estimate(data.Pooled, 0, estimates);
        TrialData trial = data.ToData();
        return
        [
            data.Pooled.Enrolled.Total,
            end,
            seen,
            diagnostics.HasFlag(Diagnostics.InterimFitAtBound) ? 1 : 0,
            .. trial.Groups.Select(group => (double)group.Enrolled),
            .. trial.Groups.Select(group => (double)group.Observed),
            estimates.Means[0],
            estimates.Means[^1],
            Math.Log(estimates.Variances[0]),
        ];
    }

    private static double[] Squares(double[] values)
    {
        double mean = values.Average();
        return [.. values.Select(value => (value - mean) * (value - mean))];
    }

    /// <summary>There are some 200 comparisons, so each is allowed four standard errors.</summary>
    private static void AssertSameMean(double[][] samples) => Assert.Equal(
        samples[0].Average(),
        samples[1].Average(),
        4 * Math.Sqrt(samples.Sum(sample => sample.Variance() / sample.Length)));
}
