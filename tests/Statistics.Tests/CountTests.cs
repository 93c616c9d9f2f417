using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace DoseGrain.Statistics.Tests;

/// <summary>Poisson and negative binomial counts.</summary>
public sealed class CountTests
{
    private static readonly Scenario Line = new()
    {
        Doses = DoseRegion.OfLevels([0, 1, 2]),
        Model = CurveOf("linear", 0, 1),
        Response = new CountResponse(2),
        Criterion = new DCriterion(),
    };

    [Theory]
    [InlineData(0.7, 0, 50)]
    [InlineData(0.7, 0, 1)]
    [InlineData(2000, 0, 5000)]
    [InlineData(45, 0, 20)]
    [InlineData(3, 0.5, 200)]
    [InlineData(3, 0.5, 2)]
    [InlineData(3, 4, 200)]
    [InlineData(80, 4, 10)]
    public void Drawn_counts_have_their_distribution(double mean, double alpha, int group)
    {
        const int patients = 100_000;
        var table = new List<CountFrequency>();
        RandomStream random = RandomKey.Of(1).Stream();
        var draws = new CountDraws(alpha);
        for (int drawn = 0; drawn < patients; drawn += group)
        {
            _ = draws.Draw(ref random, dose: 0, group, mean, table);
        }

        // Kolmogorov's distance exceeds 1.95 / √n in at most 0.1% of samples.
        double below = 0;
        foreach (CountFrequency row in CountFrequency.Tabulate(table))
        {
            below += row.Patients;
            double expected = alpha == 0
                ? Poisson.CDF(mean, row.Count)
                : NegativeBinomial.CDF(1 / alpha, 1 / (1 + (alpha * mean)), row.Count);
            Assert.Equal(expected, below / patients, 1.95 / Math.Sqrt(patients));
        }

        Assert.Equal(patients, below);
    }

    /// <summary>One distribution serves each mean in turn, so nothing may remain of the mean before.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    public void Each_patient_gets_the_quantile_of_a_uniform_number(double alpha)
    {
        var distribution = new CountDistribution();
        RandomStream random = RandomKey.Of(1).Stream();
        RandomStream same = RandomKey.Of(1).Stream();
        foreach (double mean in new[] { 3, 0.01, 300, 0.7 })
        {
            double[] below =
            [
                .. Enumerable.Range(0, 5000).Select(count => alpha == 0
                    ? Poisson.CDF(mean, count)
                    : NegativeBinomial.CDF(1 / alpha, 1 / (1 + (alpha * mean)), count)),
            ];
            distribution.MoveTo(mean, alpha);
            for (int group = 0; group < 300; group++)
            {
                int[] expected =
                [
                    .. Enumerable.Range(0, 40).Select(_ => same.Uniform())
                        .Select(uniform => Array.FindIndex(below, chance => chance >= 1 - uniform)).Order(),
                ];

                int[] patients = [.. distribution.Draw(ref random, 40)];

                Assert.Equal(expected, patients.SelectMany((many, count) => Enumerable.Repeat(count, many)));
            }
        }
    }

    [Theory]
    [InlineData(1e-4)]
    [InlineData(0.01)]
    [InlineData(1)]
    [InlineData(50)]
    public void The_rising_sums_are_ratios_of_gamma_functions(double alpha)
    {
        double[] counts = [0, 1, 7, 64, 65, 300, 100_000];
        var sums = new RisingSums();
        Array.ForEach(counts, count => sums.Add(count, 2));
        double size = 1 / alpha;

        double value = counts.Sum(y => SpecialFunctions.GammaLn(y + size) - SpecialFunctions.GammaLn(size)
            + (y * Math.Log(alpha)));
        double slope = counts.Sum(y => Enumerable.Range(0, (int)y).Sum(j => j / (1 + (alpha * j))));

        Near.Relative(2 * value, sums.Value(alpha), 1e-12);
        Near.Relative(2 * slope, sums.Derivatives(alpha).First, 1e-12);
    }

    /// <summary>
    /// For a steep Poisson line, the design has the top dose and the one where the mean is e⁻² times as large.
    /// </summary>
    [Fact]
    public void The_D_optimal_Poisson_design_is_the_known_one()
    {
        Design design = Planner.Plan(Line with { Doses = DoseRegion.Between(0, 5), Response = new CountResponse() })
            .Design;

        Near.Each([3, 5], design.Doses, 1e-5);
        Near.Each([0.5, 0.5], design.Weights, 1e-6);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(1.25)]
    public void Large_trials_reach_the_asymptotic_variance_and_coverage(double? size)
    {
        int trials = Effort.Scale(quick: 3000, full: 100_000);
        Scenario study = Studies.ByKind["counts"] with { Patients = 600_000, Response = new CountResponse(size) };

        StrategyResult result = study.Result("adaptive", trials);

        var information = Matrix<double>.Build.Dense(3, 3);
        foreach ((double x, double patients) in result.Allocation.Doses.Zip(result.Allocation.Patients))
        {
            var gradient = CreateVector.Dense([1, x / (25 + x), -1.5 * x / Math.Pow(25 + x, 2)]);
            double variance = Math.Exp(-study.Model.Mean(x)) + (1 / size ?? 0);
            information += gradient.OuterProduct(gradient) * patients / variance;
        }

        Assert.All(result.Estimates.Values.Index(), each =>
        {
            double asymptotic = Math.Sqrt(information.Inverse()[each.Index, each.Index]);
            Assert.Equal(asymptotic, each.Item.Rmse, 3.5 * each.Item.RmseMcse);
            Assert.Equal(0.95, each.Item.Coverage, 3.5 * each.Item.CoverageMcse);
        });
    }

    [Fact]
    public void A_Poisson_analysis_of_overdispersed_counts_covers_too_seldom_and_is_warned_of()
    {
        Scenario study = Studies.ByKind["Poisson"];
        study = study with { Simulation = new Simulation { Response = new CountResponse(0.5) } };

        FitResult fit = Analysis.Fit(study, new Simulator(study).Replay(0)[0].Data);

        Assert.InRange(study.Result("planned", 400).Estimates["emax"].Coverage, 0.6, 0.85);
        Assert.Contains(fit.Warnings, text => text.Contains("more than Poisson", StringComparison.Ordinal));
    }

    [Fact]
    public void Counts_that_scatter_little_get_the_Poisson_fit_and_no_size()
    {
        TrialData data = Counts((0, [2, 3, 2, 3]), (1, [5, 4, 5, 5]), (2, [9, 10, 9, 9]));

        FitResult fit = Analysis.Fit(Line, data);
        FitResult poisson = Analysis.Fit(Line with { Response = new CountResponse() }, data);

        Assert.Null(fit.Size);
        Assert.Equal(poisson.Estimates["slope"].Se, fit.Estimates["slope"].Se, 1e-9);
        Assert.Equal(poisson.Aic + 2, fit.Aic, 1e-9);
        Assert.Contains(fit.Warnings, text => text.Contains("no finite estimate", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(3, 9)]
    public void With_events_at_no_dose_or_only_the_top_one_a_line_has_no_fit(int one, int other) => Assert.Equal(
        FitStatus.Failed,
        Analysis.Fit(Line, Counts((0, [0, 0]), (1, [0, 0]), (2, [one, other]))).Status);

    [Fact]
    public void An_arm_without_events_is_tested_with_half_of_one()
    {
        Scenario study = Line with { Response = new CountResponse(), Test = new TestSettings() };

        TestResult test = Analysis.Fit(study, Counts((0, [0, 0]), (2, [3, 5]))).Test!;

        Assert.Equal(Math.Log(8 / 0.5) / Math.Sqrt((1 / 0.5) + (1 / 8.0)), test.Statistic, 1e-12);
    }

    [Fact]
    public void The_unit_of_exposure_moves_only_the_intercept()
    {
        TrialData years = Counts((0, [0, 4, 1, 0]), (1, [0, 9, 2, 3]), (2, [20, 1, 6, 9]));
        TrialData days =
            years with { Frequencies = [.. years.Frequencies!.Select(row => row with { Exposure = 365 })] };

        FitResult first = Analysis.Fit(Line, years);
        FitResult second = Analysis.Fit(Line with { Patients = 12 }, days);

        Assert.Equal(first.Estimates["e0"].Value - Math.Log(365), second.Estimates["e0"].Value, 1e-6);
        Assert.Equal(first.Estimates["slope"].Se, second.Estimates["slope"].Se, 1e-6);
        Assert.Equal(first.Aic, second.Aic, 1e-9);
        Assert.Contains(second.Warnings, text => text.Contains("mean exposure is 365", StringComparison.Ordinal));
    }

    [Fact]
    public void Means_without_their_frequencies_are_refused() => Assert.Contains(
        "frequencies",
        Assert.Throws<InvalidScenarioException>(() => Analysis.Fit(Line, Groups([0, 1, 2], [1, 2, 3], 9, 1))).Problem,
        StringComparison.Ordinal);

    private static TrialData Counts(params (double Dose, int[] Counts)[] arms) => new(
        [.. arms.Select(arm => new DoseGroup(arm.Dose, arm.Counts.Length, arm.Counts.Length, [arm.Counts.Average()]))],
        [])
    {
        Frequencies =
            [.. arms.SelectMany(arm => arm.Counts, (arm, count) => new CountFrequency(arm.Dose, count, 1, 1))],
    };
}
