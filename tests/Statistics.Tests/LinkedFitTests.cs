using static DoseGrain.Statistics.Tests.BatchStudies;

namespace DoseGrain.Statistics.Tests;

/// <summary>The shortcuts in the draws and fits of binary outcomes and counts, against the long ways.</summary>
public sealed class LinkedFitTests
{
    [Theory]
    [InlineData("binary", "emax", 90)]
    [InlineData("binary", "sigmoid-emax", 300)]
    [InlineData("counts", "emax", 300)]
    [InlineData("Poisson", "sigmoid-emax", 90)]
    public void A_node_that_the_grid_leaves_rough_cannot_have_the_least_deviance(string kind, string type, int patients)
    {
        Model model = CurveOf(type, [.. Kinds[kind].Model.Values, 2]);
        Scenario study = Kinds[kind] with { Model = model, Patients = patients };
        var analyst = new Analyst(study);
        var grid = GridSearch.For(analyst.Main.Space, analyst.Main.Family, Nodes.Cover(analyst.Main.Space));
        double[] Deviances(Sample sample, bool everyNode)
        {
            var values = new LaneArray(grid.Nodes.Vectors);
            grid.NeedsEveryNode = everyNode;
            grid.Run(sample, values.Vectors);
            return [.. values.Scalars];
        }

        int rough = 0;
        foreach (Trial[] batch in Batches(study, Effort.Scale(1, 30)))
        {
            analyst.Fit(batch);
            foreach (CurveFit fit in batch.Select(trial => trial.Fit.Main))
            {
                _ = fit.Family();
                (double[] all, double[] some) = (Deviances(fit.Sample, true), Deviances(fit.Sample, false));
                double least = all.Min();
                rough += all.Zip(some).Count(pair => pair.First != pair.Second);
                Assert.Equal(least, some.Min());
            }
        }

        Assert.InRange(rough, 100, int.MaxValue);
    }

    [Theory]
    [InlineData(0.3, 60)]
    [InlineData(1.25, 300)]
    [InlineData(50, 120)]
    public void A_simulated_fit_of_counts_has_the_likelihood_and_dispersion_of_a_tight_fit(double size, int patients)
    {
        Scenario study = Kinds["counts"] with { Response = new CountResponse(size), Patients = patients };
        var analyst = new Analyst(study);
        Estimator tight = new Analyst(study, tolerance: Fitter.TightTolerance).Main;
        foreach (Trial[] batch in Batches(study, Effort.Scale(2, 100)))
        {
            analyst.Fit(batch);
            Assert.All(batch.Where(trial => trial.Fit.Status != FitStatus.Failed), trial =>
            {
                CurveFit alone = tight.FitAlone(study, trial.Data.Pooled);

                Assert.Equal(alone.Aic, trial.Fit.Main.Aic, 1e-5);
                Assert.Equal(1 / alone.Size ?? 0, 1 / trial.Fit.Main.Size ?? 0, 1e-4 * (1 + (1 / size)));
            });
        }
    }

    [Theory]
    [InlineData(1, 0.5)]
    [InlineData(20, 0)]
    [InlineData(20, 1)]
    [InlineData(60, 0.18)]
    [InlineData(80, 0.5)]
    [InlineData(3000, 0.999)]
    [InlineData(500, 0.4)]
    public void A_binomial_table_gives_the_draws_of_the_inversion(int count, double chance)
    {
        var tables = new BinomialTables();
        (RandomStream one, RandomStream other) = (RandomKey.Of(count).Stream(), RandomKey.Of(count).Stream());
        for (int draw = 0; draw < 20_000; draw++)
        {
            Assert.Equal(one.Binomial(count, chance), tables.Draw(ref other, count, chance));
        }
    }
}
