using static DoseGrain.Statistics.Tests.BatchStudies;

namespace DoseGrain.Statistics.Tests;

/// <summary>Fits with a trial in each lane, against their scalar twins.</summary>
public sealed class BatchFitTests
{
    [Theory]
    [MemberData(nameof(Fitted), MemberType = typeof(BatchStudies))]
    public void A_batch_is_fitted_as_well_as_each_trial_alone(string kind)
    {
        Scenario study = Kinds[kind] with { Patients = 120 };
        var analyst = new Analyst(study);
        Estimator general = new Analyst(study).Main;
        foreach (Trial[] batch in Batches(study, Effort.Scale(4, 200)))
        {
            analyst.Fit(batch);
            Assert.All(batch, trial =>
            {
                CurveFit alone = general.FitAlone(study, trial.Data.Pooled);

                double scale = alone.Deviance + alone.Sample.Baseline;
                Assert.Equal(alone.Status == FitStatus.Failed, trial.Fit.Status == FitStatus.Failed);
                Assert.True(
                    alone.Status == FitStatus.Failed
                    || Math.Abs(trial.Fit.Main.Deviance - alone.Deviance) < 1e-8 * scale,
                    $"{trial.Fit.Main.Deviance} in the batch, and {alone.Deviance} alone.");
            });
        }
    }

    /// <summary>Each truth lies just beyond a default bound: 225 for the ED50, and 75 for delta.</summary>
    [Theory]
    [InlineData("emax", new[] { 0, 1, 25.0 }, new[] { 0, 1, 230.0 })]
    [InlineData("logistic", new[] { 0, 1, 60, 30.0 }, new[] { 0, 1, 60, 77.0 })]
    public void A_batch_passes_a_default_bound_where_each_trial_alone_does(string type, double[] plan, double[] truth)
    {
        Scenario study = Kinds["levels"] with { Model = CurveOf(type, plan) };
        var population =
            new Population(CurveOf(type, truth), new NormalResponse([0.01]), study.Doses, TrueConditions.Ideal);
        Trial[] batch = [.. Enumerable.Range(0, 64).Select(_ => new Trial(new StagedData(responses: 1)))];
        foreach ((int number, Trial trial) in batch.Index())
        {
            population.Treat(DesignMeasure.Of(SixDoses, SixDoses.Select(_ => 50.0)), RandomKey.Of(number), trial.Data);
        }

        var analyst = new Analyst(study);
        Estimator general = new Analyst(study).Main;
        analyst.Fit(batch);

        Assert.InRange(batch.Count(trial => !general.Space.Holds(trial.Fit.Main.Values)), 20, 60);
        Assert.All(batch, trial =>
        {
            CurveFit alone = general.FitAlone(study, trial.Data.Pooled);
            Assert.Equal(alone.Status, trial.Fit.Main.Status);
            Near.Each([.. alone.Values], trial.Fit.Main.Values, 0.01);
        });
    }

    [Theory]
    [InlineData("multi")]
    [InlineData("two on levels")]
    [InlineData("two weak")]
    [InlineData("two lines")]
    public void A_batch_with_a_covariance_in_each_lane_reaches_the_likelihood_of_each_trial_alone(string kind)
    {
        Scenario study = Kinds[kind] with { Patients = 120 };
        var analyst = new Analyst(study);
        Estimator general = new Analyst(study).Main;
        foreach (Trial[] batch in Batches(study, Effort.Scale(2, 100)))
        {
            analyst.Fit(batch);
            Assert.All(batch, trial =>
            {
                CurveFit alone = general.FitAlone(study, trial.Data.Pooled);

                Assert.NotEqual(FitStatus.Failed, alone.Status);
                Assert.Equal(alone.Status, trial.Fit.Status);
                Assert.Equal(alone.Aic, trial.Fit.Main.Aic, 1e-6);
                Near.Each(alone.Sample.Nuisance, trial.Fit.Main.Sample.Nuisance, 1e-4);
            });
        }
    }

    [Theory]
    [InlineData("levels")]
    [InlineData("sigmoid on levels")]
    [InlineData("formula")]
    public void The_grid_search_in_lanes_gives_each_trial_the_starts_that_it_gets_alone(string kind)
    {
        Scenario study = Kinds[kind] with { Patients = 120 };
        var analyst = new Analyst(study);
        FitSpace space = analyst.Main.Space;
        LocalMinima alone = new Fitter(space, analyst.Main.Family, Fitter.UsualTolerance).Cover;
        BatchGridSearch lanes =
            BatchGridSearch.For(space, alone.GridSearch.Nodes, ScaledShape.Of(space, 0)!, SixDoses)!;
        var starts = new Starts();
        foreach (Trial[] batch in Batches(study, Effort.Scale(2, 50)))
        {
            analyst.Fit(batch);
            foreach (GlobalSearch[] searches in batch.Select(trial => trial.Fit.Main.Search).Chunk(7))
            {
                Array.ForEach(searches, search => search.Starts.Clear());
                Assert.All(searches, search => Assert.True(lanes.Admit(search)));
                Assert.All(lanes.Run().ToArray(), search =>
                {
                    alone.Find(search.Fit.Sample, starts);
                    (Start[] expected, Start[] found) = (Drain(starts), Drain(search.Starts));

                    Assert.NotEmpty(found);
                    Assert.Equal(expected.Select(start => start.Node), found.Select(start => start.Node));
                    Assert.All(expected.Zip(found), pair => Assert.Equal(pair.First.Value, pair.Second.Value, 1e-8));
                });
            }
        }
    }

    [Theory]
    [InlineData("levels")]
    [InlineData("edp")]
    [InlineData("formula")]
    [InlineData("binary")]
    [InlineData("probit")]
    [InlineData("Poisson")]
    [InlineData("counts")]
    public void The_standard_errors_of_a_batch_are_those_of_each_trial_alone(string kind)
    {
        var analyst = new Analyst(Kinds[kind]);
        Trial[] batch = Batches(Kinds[kind], 1).Single();
        double[] Errors(Trial trial)
        {
            _ = analyst.Conclude(trial.Fit);
            return [.. trial.Fit.Estimates.Select(estimate => estimate.Se)];
        }

        analyst.Fit(batch);
        Assert.DoesNotContain(batch, trial => trial.Fit.Main.HasRoot);
        double[][] alone = [.. batch.Select(Errors)];

        analyst.FindErrors(batch);
        Assert.All(batch, trial => Assert.True(trial.Fit.Main.HasRoot));
        Assert.All(
            alone.SelectMany(errors => errors).Zip(batch.SelectMany(Errors)),
            pair => Near.Relative(pair.First, pair.Second, 1e-9));
    }

    /// <summary>In the order of their nodes.</summary>
    private static Start[] Drain(Starts starts)
    {
        List<Start> all = [];
        while (starts.TakeNext(double.PositiveInfinity))
        {
            all.Add(starts.Taken);
        }

        return [.. all.OrderBy(start => start.Node)];
    }
}
