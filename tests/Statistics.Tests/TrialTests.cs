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

        Assert.Equal(["adaptive", "planned", "oracle"], result.Strategies.Keys);
        Assert.All(result.Strategies.Values, strategy =>
        {
            Assert.Equal(200, strategy.Efficiency.Count);
            Assert.Equal(300, strategy.Allocation.Patients.Sum(), 1e-9);
            Assert.Equal(0, strategy.Outcomes["stageUncertified"]);
        });
        Assert.InRange(result.Strategies["oracle"].Efficiency.Mean, 0.99, 1 + 1e-9);
        Assert.InRange(result.Strategies["adaptive"].Efficiency.Median, 0.5, kind == "bounded" ? 1.1 : 1);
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

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_trial_loop_allocates_nothing(string kind)
    {
        var experiment = new Experiment(Studies.ByKind[kind], [], CancellationToken.None);
        var runner = new TrialRunner(experiment);
        var recorder = new Recorder(experiment);
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int trial = 0; trial < 60; trial++)
            {
                recorder.Record(runner, trial);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The first passes grow the buffers to their working size.
        _ = Allocated() + Allocated();

        Assert.Equal(0, Allocated());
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
    public void An_interim_whose_curve_misses_the_MED_falls_back_to_the_plan()
    {
        Scenario study = Studies.ByKind["med"];

        InterimResult interim =
            Analysis.Interim(study, Groups(SixDoses, [.. SixDoses.Select(x => 0.1 * x / (x + 20))], 20, 0.3));

        Assert.True(interim.FallbackUsed);
        Assert.Equal(Planner.Plan(study).Design.Patients, interim.Design.Patients);
    }
}
