namespace DoseGrain.Statistics.Tests;

/// <summary>What must hold for every kind of study.</summary>
public sealed class TrialTests
{
    public static TheoryData<string> Kinds => [.. Studies.ByKind.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_trial_treats_all_patients_with_certified_stages(string kind)
    {
        SimulationResult result = new Simulator(Studies.ByKind[kind].Simulating(200)).Run();

        Assert.Equal(["adaptive", "planned", "oracle", "no-look"], result.Strategies.Keys);
        Assert.All(result.Strategies.Values, strategy =>
        {
            Assert.Equal(200, strategy.Efficiency.Count);
            Assert.Equal(300, strategy.Allocation.Patients.Sum(), 1e-9);
            Assert.Equal(0, strategy.Outcomes["stageUncertified"]);
        });
        Assert.InRange(result.Strategies["oracle"].Efficiency.Mean, 0.99, 1 + 1e-9);
    }

    /// <summary>Their interims know the truth, so they end at the design that is best after the fixed stages.</summary>
    [Theory]
    [MemberData(nameof(Kinds))]
    public void Very_large_trials_reach_the_efficiency_of_the_best_last_stage(string kind)
    {
        Scenario study = Studies.ByKind[kind] with { Patients = 30_000_000 };
        Scenario known = study with { Robust = null };
        double expected = Planner.Plan(known).Value / Planner.Plan(known with { Stages = [] }).Value;

        EfficiencySummary efficiency = study.Result("adaptive", 24).Efficiency;

        Assert.Equal(expected, efficiency.Median, 1e-3);
        Assert.Equal(expected, efficiency.Mean, 1e-4);
    }

    [Theory]
    [InlineData("levels")]
    [InlineData("edp")]
    [InlineData("binary")]
    [InlineData("multi")]
    public void A_trials_efficiency_is_that_of_its_patients_by_the_definition(string kind)
    {
        Scenario study = Studies.ByKind[kind].Simulating(10, "adaptive");
        var check = new DenseCheck(study);
        double best = check.Evaluate(Planner.Plan(study with { Stages = [] }).Design).Value;

        Assert.All(new Simulator(study).Rows(0, 10), row =>
        {
            var design = new Design(row.Doses, [.. row.Patients.Select(patients => patients / 300.0)], null);
            Near.Relative(check.Evaluate(design).Value / best, row.Efficiency, 1e-5);
        });
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_trial_has_the_same_bits_alone_and_at_any_place_in_a_batch(string kind)
    {
        var runner = new TrialRunner(new Experiment(Studies.ByKind[kind], [], CancellationToken.None));
        static double[] Numbers(SimulatedTrial trial) =>
        [
            trial.Efficiency,
            (double)trial.Diagnostics,
            .. trial.Measures,
            .. trial.Fit.Estimates.SelectMany(estimate => new[] { estimate.Value, estimate.Se, estimate.Lower }),
        ];

        double[][] together = [.. runner.Run(0, TrialRunner.BatchSize, strategy: 0).ToArray().Select(Numbers)];

        Assert.All(together.Index(), pair => Assert.Equal(pair.Item, Numbers(runner.Run(pair.Index, 1, 0)[0])));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_trial_does_not_depend_on_the_trials_before_it(string kind)
    {
        Scenario study = Studies.ByKind[kind];
        var used = new Simulator(study);
        _ = used.Run(500, 40);

        Assert.Equal(new Simulator(study).Run(7, 30).ToBytes(), used.Run(7, 30).ToBytes());
    }

    /// <summary>The trials that are measured have never been run.</summary>
    [Theory]
    [MemberData(nameof(Kinds))]
    [Trait("Category", "Slow")]
    public void The_trial_loop_allocates_nothing_once_its_buffers_have_grown(string kind)
    {
        const int stretch = 384;
        var experiment = new Experiment(Studies.ByKind[kind], [], CancellationToken.None);
        var runner = new TrialRunner(experiment);
        var recorder = new Recorder(experiment);

        HeapUse.AssertDiesOut(80, number => recorder.Record(runner, number * stretch, stretch));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_interim_on_a_trials_data_gives_that_trials_next_stage(string kind)
    {
        Scenario study = Studies.ByKind[kind].Simulating(10, "adaptive");
        var simulator = new Simulator(study);
        Assert.All(Enumerable.Range(0, 3), trial =>
        {
            TrialReplay replay = simulator.Replay(trial).Single();

            InterimResult interim = Analysis.Interim(study, replay.Stages[^2].Data);

            Assert.Equal(replay.Stages[^1].Design.Doses, interim.Design.Doses);
            Assert.Equal(replay.Stages[^1].Design.Patients, interim.Design.Patients);
            Assert.Equal(replay.Stages[^1].FallbackUsed, interim.FallbackUsed);
            Assert.True(interim.Certificate.Certified);
            Assert.Equal(simulator.Rows(trial, 1).Single().Efficiency, replay.Efficiency);
        });
    }

    [Fact]
    public void Random_studies_simulate_without_a_crash_or_a_lost_patient()
    {
        int simulated = 0;
        Assert.All(Enumerable.Range(5000, Effort.Scale(quick: 40, full: 600)), seed =>
        {
            Scenario study;
            Simulator simulator;
            try
            {
                var random = new RandomScenarios(seed, extreme: true);
                study = random.Any() with { Simulation = new Simulation { Trials = 6, Dropout = random.Pick(0, 0.5) } };
                simulator =
                    new Simulator(study with { Stages = study.Stages.Count > 0 ? study.Stages : [new(0.5), new()] });
            }
            catch (InvalidScenarioException)
            {
                return;
            }

            Assert.All(simulator.Run().Strategies.Values, strategy =>
            {
                Assert.Equal(6, strategy.Efficiency.Count);
                Assert.Equal(study.Patients!.Value, strategy.Allocation.Patients.Sum(), 1e-9);
            });
            Assert.All(
                simulator.Replay(0),
                replay => Assert.Equal(study.Patients, replay.Stages[^1].Data.Groups.Sum(g => g.Enrolled)));
            simulated++;
        });

        Assert.InRange(simulated, 25, int.MaxValue);
    }

    [Fact]
    public void The_interim_counts_patients_without_outcomes_and_fills_the_total()
    {
        Scenario study = Anxiety with
        {
            Doses = DoseRegion.OfLevels([0, 10, 100]),
            Patients = 90,
            Stages = [new(Patients: 30), new()],
        };
        var data = new TrialData([new(0, 25, 10, [0]), new(10, 5, 5, [0.4]), new(100, 5, 5, [0.9])], [3]);

        InterimResult interim = Analysis.Interim(study, data);

        Assert.Equal([5, 25, 25], interim.Design.Patients);
        Assert.Equal([30, 30, 30], interim.Overall.Patients);
        Assert.Equal([5, 25, 25], Analysis.Interim(study with { Stages = [] }, data).Design.Patients);
        Assert.Equal(20, interim.Fit.Patients);
        Assert.Equal(3 * Math.Cbrt(25.0 * 5 * 5) / 35, interim.Unchanged.Efficiency, 1e-6);
    }

    [Fact]
    public void An_interim_that_cannot_fit_says_so_and_blames_no_criterion()
    {
        InterimResult interim = Analysis.Interim(Studies.ByKind["levels"], Groups([0, 150], [0, 0.4], 60, 0.3));

        string warning = interim.Warnings.Single(text => text.StartsWith("The fallback", StringComparison.Ordinal));
        Assert.EndsWith("the curve needs outcomes at 3 doses, and has 2.", warning, StringComparison.Ordinal);
    }

    [Fact]
    public void An_interim_whose_curve_misses_the_MED_falls_back_to_the_plan()
    {
        Scenario study = Studies.ByKind["med"];

        InterimResult interim =
            Analysis.Interim(study, Groups(SixDoses, [.. SixDoses.Select(x => 0.1 * x / (x + 20))], 20, 0.3));

        Assert.True(interim.FallbackUsed);
        Assert.Contains(interim.Warnings, text => text.Contains("criterion is undefined", StringComparison.Ordinal));
        Assert.Equal(Planner.Plan(study).Design.Patients, interim.Design.Patients);
    }
}
