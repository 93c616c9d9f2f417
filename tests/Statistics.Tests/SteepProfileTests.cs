namespace DoseGrain.Statistics.Tests;

/// <summary>Profile limits where a steep curve leaves a quantity all but 0, or all but free.</summary>
public sealed class SteepProfileTests
{
    private static readonly Scenario Sigmoid = Anxiety with
    {
        Doses = DoseRegion.OfLevels(SixDoses),
        Model = CurveOf("sigmoid-emax", 1, -0.7, 60, 4),
        Fit = new FitSettings { Intervals = IntervalMethod.Profile },
    };

    /// <summary>The fitted effect at 10 and its standard error are both under 1e-8.</summary>
    [Fact]
    public void An_effect_that_is_all_but_zero_has_the_limits_of_a_dense_search()
    {
        TrialData data = Groups(SixDoses, [0, 0.1, 0.05, 0.1, -0.1, 1], size: 10, sd: 0.8);
        var region = new DenseRegion(
            data,
            (dose, theta) => 1 / (1 + Math.Pow(theta[0] / dose, theta[1])),
            DenseRegion.Grid((new Interval(0.15, 225), 300), (new Interval(0.5, 10), 300)));
        Interval wanted = region.Hull(
            DenseRegion.Threshold(region.LeastSquares, 56, 0.95),
            (emax, theta) => emax / (1 + Math.Pow(theta[0] / 10, theta[1])));

        DoseEstimate found = Analysis.Fit(Sigmoid, data).Effects[0];

        Assert.InRange(Math.Abs(found.Value), 0, 1e-8);
        Assert.Equal(wanted.Low, found.Lower, 1e-6);
        Assert.Equal(wanted.High, found.Upper, 0.02 * wanted.High);
    }

    /// <summary>
    /// Each limit lies in a part of the region beyond a flat stretch. A dense search in R gives it the likelihood ratio
    /// statistic 3.84 to 3.87.
    /// </summary>
    [Theory]
    [InlineData(new[] { 10, 15, 10, 9, 10, 12, 15 }, "e0", 0.851)]
    [InlineData(new[] { 6, 9, 12, 7, 11, 14, 13 }, "emax", 6.724)]
    public void A_limit_beyond_a_flat_stretch_of_the_profile_is_found(int[] responders, string name, double upper)
    {
        double[] doses = [0, 5, 10, 25, 50, 100, 150];
        Scenario study = Sigmoid with
        {
            Doses = DoseRegion.OfLevels(doses),
            Model = CurveOf("sigmoid-emax", -0.3, 1.2, 40, 3),
            Response = new BinaryResponse(),
        };
        var data = new TrialData([.. doses.Zip(responders, (dose, r) => new DoseGroup(dose, 20, 20, [r / 20.0]))], [0]);

        Near.Relative(upper, Analysis.Fit(study, data).Estimates[name].Upper, 0.01);
    }

    /// <summary>At the dropped dose of 0 the mean count overflows, which must not end the search there.</summary>
    [Fact]
    public void A_level_without_patients_sets_no_limit()
    {
        Scenario study = Sigmoid with { Response = new CountResponse() };
        var data = new StagedData(responses: 1);
        new Population(study.Model, study.Response, study.Doses, TrueConditions.Ideal)
            .Treat(DesignMeasure.Of(SixDoses, [0, 0, 14, 20, 10, 16]), RandomKey.Of(1), data);
        var analyst = new Analyst(study);
        var trial = new Trial(data);
        analyst.Fit([trial]);
        double DevianceAt(double e0)
        {
            var projection = new VariableProjection(analyst.Main.Space, analyst.Main.Family, Fitter.UsualTolerance);
            projection.Predictor.Set([e0, 0.5 - e0, 0.15, 3]);
            return projection.Evaluate(trial.Fit.Main.Sample);
        }

        Assert.Equal(DevianceAt(1), DevianceAt(1000), 1e-4);
        Assert.InRange(DevianceAt(1), trial.Fit.Main.Deviance, 100);
    }
}
