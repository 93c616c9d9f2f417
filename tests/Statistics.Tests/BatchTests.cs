namespace DoseGrain.Statistics.Tests;

/// <summary>The kernels with a trial in each lane, against their scalar twins and among extreme neighbours.</summary>
public sealed class BatchTests
{
    private static readonly Dictionary<string, Scenario> Kinds = new(Studies.ByKind)
    {
        ["sigmoid on levels"] = Studies.ByKind["sigmoid"] with { Doses = DoseRegion.OfLevels(SixDoses) },
        ["probit"] = Studies.ByKind["binary"] with { Response = new BinaryResponse(Link.Probit) },
        ["subset"] = Studies.ByKind["levels"] with { Criterion = new DCriterion { Parameters = ["emax", "ed50"] } },
        ["summed"] = Studies.ByKind["candidates"] with { Criterion = new EffectsCriterion() },
        ["two on levels"] = Studies.ByKind["multi"] with { Doses = DoseRegion.OfLevels(SixDoses) },
        ["sine"] = Studies.ByKind["levels"] with { Model = Formula("a + b*sin(x/c)", 0, 0.5, 90) },
    };

    public static TheoryData<string> Fitted =>
        ["levels", "edp", "sigmoid", "formula", "sine", "binary", "probit", "three stages"];

    public static TheoryData<string> Solved =>
    [
        "levels", "bounded", "sigmoid on levels", "binary", "subset", "summed", "candidates", "prior", "two on levels",
    ];

    [Fact]
    public void The_exponential_and_the_logarithm_are_good_to_the_last_places()
    {
        var random = new Random(3);
        for (int i = 0; i < 20_000; i++)
        {
            double x = Math.ScaleB(random.NextDouble() - 0.5, random.Next(-30, 11));
            double y = i % 2 == 0 ? Math.ScaleB(1 + random.NextDouble(), random.Next(-1020, 1020)) : 1 + (x / 1024);

            Near.Relative(Math.Exp(x), LaneMath.Exp(Vector512.Create(x))[i % 8], 4e-16);
            Near.Relative(Math.Log(y), LaneMath.Log(Vector512.Create(y))[i % 8], 5e-16);
        }

        double[] odd = [0, -1, double.NaN, double.PositiveInfinity, 1e-310, 1, double.MaxValue, 0.3];
        Vector512<double> logs = LaneMath.Log(Vector512.Create(odd));
        Assert.Equal(odd[..6].Select(x => Math.Log(x)), Enumerable.Range(0, 6).Select(lane => logs[lane]));
        Assert.Equal(LaneMath.Log(Vector512.Create(0.3))[0], logs[7]);
        Assert.Equal(double.NaN, LaneMath.Exp(Vector512.Create(odd))[2]);
    }

    [Theory]
    [MemberData(nameof(Fitted))]
    public void A_batch_is_fitted_as_well_as_each_trial_alone(string kind)
    {
        Scenario study = Kinds[kind] with { Patients = 120 };
        var analyst = new Analyst(study);
        Estimator alone = new Analyst(study).Main;
        foreach (Trial[] batch in Batches(study, Effort.Scale(4, 200)))
        {
            analyst.Fit(batch);
            Assert.All(batch, trial =>
            {
                analyst.Resume(trial);
                alone.Fit(trial.Data.Pooled);

                double scale = alone.Fitter.Deviance + alone.Sample.Baseline;
                Assert.Equal(alone.Status == FitStatus.Failed, analyst.Status == FitStatus.Failed);
                Assert.True(
                    alone.Status == FitStatus.Failed
                    || Math.Abs(analyst.Main.Fitter.Deviance - alone.Fitter.Deviance) < 1e-8 * scale,
                    $"{analyst.Main.Fitter.Deviance} in the batch, and {alone.Fitter.Deviance} alone.");
            });
        }
    }

    [Theory]
    [MemberData(nameof(Solved))]
    public void The_lanes_prove_the_optimum_that_the_general_solver_finds(string kind)
    {
        Scenario study = Kinds[kind];
        (AdaptiveRule rule, Analyst analyst) = RuleOf(study);
        var general = new Solver(study.Doses, fine: true);
        Trial[] batch = [.. Batches(study, 1).Single().Select(trial => new Trial(trial.Data.Before(1)))];
        analyst.Fit(batch);
        Trial[] usable = [.. batch.Where(trial => rule.Review(trial, 180) == Fallback.None)];
        Objective objective = rule.ObjectiveAfter(Fallback.None);
        BatchSolver lanes = BatchSolver.For(objective, study.Doses, 1e-6)!;

        foreach (Trial trial in usable)
        {
            _ = rule.Review(trial, 180);
            trial.Weights.CopyFrom(DesignMeasure.Of(SixDoses, [0.5, 0.1, 0.1, 0.1, 0.1, 0.1]));
            lanes.Submit(rule.Earlier, trial);
        }

        lanes.Finish();
        Trial[] solved = [.. usable.Where(trial => trial.Solution.Exists)];
        Assert.InRange(solved.Length, 0.75 * batch.Length, batch.Length);
        Assert.All(solved, trial =>
        {
            _ = rule.Review(trial, 180);
            Solution best = general.Solve(objective, rule.Earlier, new DesignMeasure(), 1e-10);
            Assert.Equal(general.ValueOf(objective, rule.Earlier, trial.Weights), trial.Solution.Value, 1e-7);
            Assert.InRange(best.Value, trial.Solution.Value - 1e-7, trial.Solution.UpperBound + 1e-7);
            Assert.InRange(trial.Solution.Loss, 0, 1e-6);
            Assert.Equal(1, trial.Weights.Total, 1e-10);
        });
    }

    [Theory]
    [MemberData(nameof(Fitted))]
    [InlineData("candidates")]
    [InlineData("sigmoid on levels")]
    [InlineData("bounded")]
    [InlineData("prior")]
    [InlineData("summed")]
    public void A_trials_bits_depend_on_neither_its_lane_nor_its_neighbours(string kind)
    {
        Scenario study = Kinds[kind];
        Trial[] trials = [.. Batches(study, 1).Single().Take(11).Select(trial => new Trial(trial.Data.Before(1)))];
        Trial[] mixed = [.. trials.SelectMany((trial, i) => Extremes(study).Skip(i % 4).Prepend(trial))];
        (AdaptiveRule rule, Analyst analyst) = RuleOf(study);
        double[] Numbers(Trial trial) =>
        [
            .. trial.FitsOf(analyst).SelectMany(fit => fit.Values.Append(fit.Deviance)),
            .. trial.Weights.Weights,
            trial.Solution.UpperBound,
        ];

        rule.Look(mixed, 1, 90);
        double[][] together = [.. trials.Select(Numbers)];

        (rule, analyst) = RuleOf(study);
        Array.ForEach(trials, trial => rule.Look([trial], 1, 90));
        Assert.Equal(together, trials.Select(Numbers));
    }

    private static (AdaptiveRule Rule, Analyst Analyst) RuleOf(Scenario study)
    {
        var analyst = Analyst.ForLooks(study);
        var protocol = Protocol.Of(study, Prior.Of(study, CancellationToken.None));
        return (new AdaptiveRule(study, analyst, protocol), analyst);
    }

    private static IEnumerable<Trial[]> Batches(Scenario study, int count)
    {
        var runner = new TrialRunner(new Experiment(study.Simulating(1, "adaptive"), [], CancellationToken.None));
        return Enumerable.Range(0, count)
            .Select(Trial[] (b) => [.. runner.Conduct(b * TrialRunner.BatchSize, TrialRunner.BatchSize, 0)]);
    }

    /// <summary>Flat, exact, vast, tiny and step-like data, on few doses and on many.</summary>
    private static IEnumerable<Trial> Extremes(Scenario study)
    {
        double vast = study.Response is NormalResponse ? 1e90 : 1;
        double[] many = [.. Enumerable.Range(0, 31).Select(step => 5.0 * step)];
        (double[] Doses, Func<double, double> Mean)[] cases =
        [
            (SixDoses, _ => 0),
            (SixDoses, dose => dose > 30 ? vast : 0),
            (SixDoses, dose => 1e-200 * dose),
            ([150], _ => 0.5),
            (many, dose => dose / 150),
            (SixDoses, dose => study.Response is NormalResponse ? study.Model.Mean(dose) : 1),
        ];
        foreach ((double[] doses, Func<double, double> mean) in cases)
        {
            var data = new StagedData(1);
            data.BeginStage();
            Array.ForEach(doses, dose => data.Add(0, dose, 30, 30, [mean(dose)]));
            yield return new Trial(data);
        }
    }
}
