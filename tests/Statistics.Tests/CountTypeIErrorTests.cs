using Xunit.Abstractions;

namespace DoseGrain.Statistics.Tests;

/// <summary>The type I error with negative binomial counts. The thorough run prints the manual's table.</summary>
public sealed class CountTypeIErrorTests(ITestOutputHelper output)
{
    private const double Alpha = 0.025;

    [Fact]
    public void The_calibrated_test_holds_a_level_that_the_pooled_test_exceeds_in_a_small_trial()
    {
        Scenario small = TestedProtocols.Counts with
        {
            Patients = 72,
            Stages = [new(Patients: 12, Doses: SixDoses), new() { Repeat = 2 }],
        };

        TypeIError.AssertCalibrationRestoresLevel(small.Flat(1), Alpha, trials: 4000);
    }

    /// <summary>
    /// The study plans a rate of 1 and a <c>size</c> of 1.5. In some rows the pooled test holds its level too, so the
    /// calibration shows only in that the two tests reject different trials.
    /// </summary>
    [Theory]
    [ThoroughData(120, 1, 1.5)]
    [ThoroughData(120, 0.25, 1.5)]
    [ThoroughData(120, 4, 1.5)]
    [ThoroughData(120, 1, 0.5)]
    [ThoroughData(120, 1, 20)]
    [ThoroughData(480, 1, 1.5)]
    [ThoroughData(480, 0.25, 1.5)]
    [ThoroughData(480, 4, 1.5)]
    [ThoroughData(480, 1, 0.5)]
    [ThoroughData(480, 1, 20)]
    public void The_manuals_trials_hold_their_level(int patients, double rate, double size)
    {
        const int trials = 50_000;
        Scenario study = TestedProtocols.Counts.WithNullTrials(trials) with { Patients = patients };

        double[] rejected = study.Flat(rate).Scattering(new CountResponse(size))
            .Rejections(new Simulator(study).Calibration!, trials);

        IEnumerable<string> cells = rejected.Select(share => $"{100 * share:F2}");
        output.WriteLine($"| {patients} | {rate} | {size} | {string.Join(" | ", cells)} |");
        Assert.Equal(Alpha, rejected[1], 3 * Math.Sqrt(2) * TypeIError.Mcse(Alpha, trials));
        Assert.NotEqual(rejected[0], rejected[1]);
    }

    [Theory]
    [InlineData(TestMethod.Pooled, 480, true)]
    [InlineData(TestMethod.Combination, 120, true)]
    [InlineData(TestMethod.Combination, 480, false)]
    [InlineData(TestMethod.Calibrated, 120, false)]
    public void A_test_that_may_exceed_its_level_is_warned_of(TestMethod method, int patients, bool warned)
    {
        Scenario study = TestedProtocols.Counts with { Patients = patients, Test = new() { Method = method } };
        List<string> warnings = [];

        AdaptationCheck.Run(study, warnings);

        const string Advice = "Simulate its type I error";
        Assert.Equal(warned, warnings.Any(text => text.Contains(Advice, StringComparison.Ordinal)));
    }

    /// <summary>At a mean of 4 these sizes give the variances 14.7, 57 and 4.02.</summary>
    [Theory]
    [InlineData(1.5, 14.7)]
    [InlineData(0.3, 4 * 14.7)]
    [InlineData(1000, 4)]
    public void A_trial_is_judged_by_null_trials_with_about_its_own_variance(double size, double variance)
    {
        Scenario study = TestedProtocols.Counts.Flat(4).Scattering(new CountResponse(size)) with { Patients = 100_000 };
        var runner = new TrialRunner(new Experiment(study, [], CancellationToken.None));
        OutcomeModel outcomes = study.Response.CreateOutcomes(1);

        int node = NullScale.Node(-3, NullScale.Row(outcomes.ExcessVariance(runner.Conduct(0, 1, 0)[0].Data.Pooled)));

        var truth = (CountResponse)outcomes.FlatTruth(Math.Log(4), NullScale.ExcessAt(node), 0).Response;
        Near.Relative(variance, 4 + (16 / truth.Size ?? 0), 0.01);
        Assert.Equal(new NullScale(study).IndexAt(-3), new NullScale(study).IndexAt(node));
    }
}
