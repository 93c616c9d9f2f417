using static DoseGrain.Statistics.Tests.BatchStudies;

namespace DoseGrain.Statistics.Tests;

/// <summary>Trials with an intercept for each stage in the lanes, against the general regression and solver.</summary>
public sealed class AdjustedBatchTests
{
    public static TheoryData<string> Normal => ["levels", "sigmoid on levels", "formula", "edp", "three stages"];

    [Theory]
    [MemberData(nameof(Normal))]
    public void The_closed_form_gives_the_estimates_of_the_regression(string kind)
    {
        Scenario study = Adjusted(kind);
        Assert.All(Batches(study, 1).Single(), trial =>
        {
            (AnalysedData closed, AnalysedData general) = (new(), ByRegression(study, trial));
            study.CreateFirstStage().Analyse(trial.Data, closed);

            Assert.Null(closed.Regression);
            Assert.NotNull(general.Regression);
            Assert.Equal(general.Estimates.DegreesOfFreedom, closed.Estimates.DegreesOfFreedom);
            Near.Relative(general.ResidualSquares, closed.ResidualSquares, 1e-8);
            Near.Each([.. general.Estimates.Means], [.. closed.Estimates.Means], 1e-8);
            Near.Each(CovarianceOf(general.Estimates), CovarianceOf(closed.Estimates), 1e-10);
        });
    }

    [Theory]
    [InlineData("Poisson")]
    [InlineData("counts")]
    public void Counts_merged_by_arm_and_stage_give_the_fit_of_the_single_counts(string kind)
    {
        Scenario study = Adjusted(kind) with { Patients = 90 };
        var analyst = new Analyst(study);
        Estimator general = new Analyst(study).Main;
        Trial[] batch = Batches(study, 1).Single();

        analyst.Fit(batch);

        Assert.All(batch, trial =>
        {
            AnalysedData single = ByRegression(study, trial);
            Assert.InRange(trial.Analysed.Regression!.Table.Count, 2, single.Regression!.Table.Count - 1);
            Near.Each([.. single.Estimates.Means], [.. trial.Analysed.Estimates.Means], 1e-5);
            Near.Each(CovarianceOf(single.Estimates), CovarianceOf(trial.Analysed.Estimates), 1e-5);
            Assert.Equal(general.Fit(single, new CurveFit(general)).Aic, trial.Fit.Main.Aic, 1e-5);
        });
    }

    [Fact]
    public void A_stage_that_shares_no_arm_with_the_others_has_no_estimates()
    {
        var data = new StagedData(responses: 1);
        foreach ((int stage, double[] doses) in ((double[][])[[0, 10, 25], [50, 150]]).Index())
        {
            data.BeginStage();
            Array.ForEach(doses, dose => data.Add(stage, dose, 7, 7, [0.01 * dose]));
        }

        var analysed = new AnalysedData();
        Adjusted("levels").CreateFirstStage().Analyse(data, analysed);

        Assert.All(analysed.Estimates.Means.ToArray(), mean => Assert.Equal(double.NaN, mean));
    }

    [Theory]
    [MemberData(nameof(Normal))]
    public void A_batch_has_the_fits_and_standard_errors_of_each_trial_alone(string kind)
    {
        Scenario study = Adjusted(kind);
        var analyst = new Analyst(study);
        Estimator general = new Analyst(study).Main;
        var wald = new WaldIntervals(general, IntervalPlan.Of(study));
        foreach (Trial[] batch in Batches(study, Effort.Scale(2, 100)))
        {
            analyst.Fit(batch);
            analyst.FindErrors(batch);
            Assert.All(batch, trial =>
            {
                CurveFit alone = general.Fit(ByRegression(study, trial), new CurveFit(general));
                Assert.Equal(alone.Deviance, trial.Fit.Main.Deviance, 1e-7 * alone.Sample.Baseline);

                // Errors are compared at one point, since a flat ridge lets equally good fits differ.
                alone.Keep(trial.Fit.Main.Values, trial.Fit.Main.Deviance);
                var expected = new Estimate[trial.Fit.Parameters.Length];
                wald.At(alone).FindParameters(expected);
                Assert.True(trial.Fit.Main.HasRoot);
                Assert.All(
                    expected.Zip(trial.Fit.WaldEstimates().ToArray()).Where(pair => pair.First.Se < 1e3),
                    pair => Near.Relative(pair.First.Se, pair.Second.Se, 1e-5));
            });
        }
    }

    [Theory]
    [InlineData("levels")]
    [InlineData("binary")]
    [InlineData("three stages")]
    public void The_lanes_give_the_stage_and_the_efficiency_that_the_general_solver_gives(string kind)
    {
        Scenario study = Adjusted(kind);
        var experiment = new Experiment(study.Simulating(1, "adaptive"), [], CancellationToken.None);
        SimulatedTrial[] batch = [.. new TrialRunner(experiment).Run(0, TrialRunner.BatchSize, 0)];
        var efficiencies = new Efficiencies(experiment);
        Assert.All(batch, trial => Near.Relative(efficiencies.Of(trial.Data), trial.Efficiency, 1e-9));

        int last = study.Stages.Count - 1;
        Trial[] interims = [.. batch.Select(trial => new Trial(trial.Data.Before(last)))];
        LookOf(study).Decide(interims, new NextStage(last, 90));
        var criterion = new StageObjective(Prior.Of(study, CancellationToken.None));
        var general = new Solver(study.Doses, fine: true);
        Assert.All(interims.Where(trial => criterion.MoveTo(trial.Fit).Fallback == Fallback.None), trial =>
        {
            _ = criterion.MoveTo(trial.Fit);
            DesignMeasure earlier = trial.Data.CopyEnrolled(new DesignMeasure(), 1.0 / 90, apart: true);
            Solution best = general.Solve(criterion.AtFit, earlier, new DesignMeasure(), 1e-10);
            Solution found = trial.Decision.Solution;
            Assert.Equal(general.ValueOf(criterion.AtFit, earlier, trial.Decision.Weights), found.Value, 1e-7);
            Assert.InRange(best.Value, found.Value - 1e-7, found.UpperBound + 1e-7);
        });
    }

    /// <summary>
    /// So few patients leave some levels without an outcome, and trials in a batch with different arms.
    /// </summary>
    [Theory]
    [MemberData(nameof(Normal))]
    public void A_trials_bits_depend_on_neither_its_lane_nor_its_neighbours(string kind)
    {
        Scenario study = Adjusted(kind) with { Patients = 30, Simulation = new Simulation { Dropout = 0.4 } };
        var runner = new TrialRunner(new Experiment(study.Simulating(1, "adaptive"), [], CancellationToken.None));
        static double[] Numbers(SimulatedTrial trial) =>
            [trial.Efficiency, .. trial.Fit.Estimates.SelectMany(estimate => (double[])[estimate.Value, estimate.Se])];

        double[][] together = [.. runner.Run(0, TrialRunner.BatchSize, 0).ToArray().Select(Numbers)];

        Assert.Equal(together, together.Select((_, number) => Numbers(runner.Run(number, 1, 0)[0])));
    }

    private static Scenario Adjusted(string kind) =>
        Kinds[kind] with { Fit = new FitSettings { Stages = StageModel.Adjusted } };

    private static AnalysedData ByRegression(Scenario study, Trial trial)
    {
        var analysed = new AnalysedData();
        study.CreateFirstStage(real: trial.Data).Analyse(trial.Data, analysed);
        return analysed;
    }

    private static double[] CovarianceOf(ArmEstimates estimates) =>
    [
        .. from row in Enumerable.Range(0, estimates.Count)
           from column in Enumerable.Range(0, estimates.Count)
           select estimates.Covariance(row, column),
    ];
}
