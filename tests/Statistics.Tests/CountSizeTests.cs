using Xunit.Abstractions;

namespace DoseGrain.Statistics.Tests;

/// <summary>The level of the tests of negative binomial counts. The thorough run prints the manual's table.</summary>
public sealed class CountSizeTests(ITestOutputHelper output)
{
    private const double Alpha = 0.025;

    /// <summary>The study plans a rate of 1 and a size of 1.5.</summary>
    private static readonly (double Rate, double Size)[] Truths = [(1, 1.5), (0.25, 1.5), (4, 1.5), (1, 0.5), (1, 20)];

    public static TheoryData<int> Patients => [.. new[] { 120, 480 }.Take(Effort.Scale(quick: 1, full: 2))];

    [Theory]
    [MemberData(nameof(Patients))]
    public void The_calibrated_test_holds_its_level(int patients)
    {
        int trials = Effort.Scale(quick: 6000, full: 50_000);
        Scenario study = TestedProtocols.Counts.WithNullTrials(trials) with { Patients = patients };
        Calibration calibration = new Simulator(study).Calibration!;
        double mcse = Math.Sqrt(2 * Alpha * (1 - Alpha) / trials);
        Assert.All(Truths.Take(Effort.Scale(quick: 1, full: Truths.Length)), truth =>
        {
            double[] sizes = study.Flat(truth.Rate).Scattering(new CountResponse(truth.Size))
                .Rejections(calibration, trials);

            IEnumerable<string> cells = sizes.Select(size => $"{100 * size:F2}");
            output.WriteLine($"| {patients} | {truth.Rate} | {truth.Size} | {string.Join(" | ", cells)} |");
            Assert.Equal(Alpha, sizes[1], 3 * mcse);
        });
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
