namespace DoseGrain.Statistics.Tests;

/// <summary>The posterior keeps the two rules of the trial loop: it allocates nothing, and remembers nothing.</summary>
public sealed class DecisionLoopTests
{
    private static readonly Scenario Study = new()
    {
        Arms = [new(0), new(10), new(40), new(100)],
        Candidates = [new(Emax(0, 0.6, 20)), new(CurveOf("sigmoid-emax", 0, 0.5, 30, 3))],
        Patients = 400,
        Stages = [new(Share: 0.3), new(Share: 0.3), new()],
        Fit = new FitSettings { Intervals = IntervalMethod.Wald },
        Prior = new PriorSettings { EffectMean = 0.4, EffectSd = 0.3 },
        Decision = new DecisionSettings(0.2, 0.5)
        {
            Go = 0.95,
            Dose = new DoseRule(0.25, 0.7),
            Early = [DecisionOutcome.Stop, DecisionOutcome.Go],
            Drop = new DropRule(0.2, 0.2),
        },
        Simulation = new Simulation { TruthName = Simulation.FromPrior, Strategies = [StrategyNames.Trial] },
    };

    [Fact]
    public void Trials_that_draw_truths_close_arms_and_decide_allocate_nothing()
    {
        var runner = new TrialRunner(new Experiment(Study, [], CancellationToken.None));

        HeapUse.AssertDiesOut(12, stretch => runner.Run(stretch * TrialRunner.BatchSize, TrialRunner.BatchSize, 0));
    }

    [Fact]
    public void A_trial_gives_the_same_bits_alone_as_in_a_batch()
    {
        var experiment = new Experiment(Study, [], CancellationToken.None);
        static double[] Numbers(SimulatedTrial trial) => [.. trial.Measures, trial.AboveTruth, trial.Truth!.Largest];

        double[][] together = [.. new TrialRunner(experiment).Run(0, 40, 0).ToArray().Select(Numbers)];
        var runner = new TrialRunner(experiment);
        double[][] backwards = [.. Enumerable.Range(0, 40).Reverse().Select(t => Numbers(runner.Run(t, 1, 0)[0]))];

        Assert.Equal(together, backwards.Reverse());
    }

    /// <summary>Simulated trials compute a probability only until its side of the threshold is clear.</summary>
    [Theory]
    [InlineData(100)]
    [InlineData(20_000)]
    public void A_probability_that_is_only_compared_lies_on_the_side_of_the_accurate_one(int patients)
    {
        Scenario study = (Study with { Patients = patients, Stages = [] }).Placed();
        var runner = new TrialRunner(new Experiment(study, [], CancellationToken.None));
        var (rough, accurate) = (new Posterior(new CurvePrior(study)), new Posterior(new CurvePrior(study)));

        foreach (SimulatedTrial trial in runner.Run(0, TrialRunner.BatchSize, 0))
        {
            Assert.True(accurate.Update(trial.Analysed.Estimates));
            for (int row = 1; row < accurate.Largest; row++)
            {
                double probability = accurate.Exceeds(row, trial.Truth![row]);
                foreach (double gap in (double[])[-0.1, -0.015, -0.001, 0.001, 0.015, 0.1])
                {
                    Assert.True(rough.Update(trial.Analysed.Estimates));
                    Assert.Equal(gap < 0, rough.Exceeds(row, trial.Truth[row], probability + gap) > probability + gap);
                }
            }
        }
    }

    [Fact]
    public void The_quick_normal_tail_is_within_its_stated_error() => Assert.All(
        Enumerable.Range(-1200, 2401).Select(step => step / 100.0),
        x => Assert.Equal(
            MathNet.Numerics.Distributions.Normal.CDF(0, 1, -x), QuickNormal.UpperTail(Lanes.Of(x))[0], 1.3e-6));
}
