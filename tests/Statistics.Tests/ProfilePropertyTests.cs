using Xunit.Abstractions;

namespace DoseGrain.Statistics.Tests;

public sealed class ProfilePropertyTests(ITestOutputHelper output)
{
    private const int Trials = 4;

    /// <summary>
    /// Limits and coverage come from different searches. They part only where a fit is all but undetermined.
    /// </summary>
    [Fact]
    public void In_random_studies_limits_hold_the_estimate_and_agree_with_the_coverage()
    {
        int intervals = 0;
        var disagreements = new List<string>();
        int count = Effort.Scale(quick: 25, full: 400);
        Assert.All(Enumerable.Range(0, count), seed =>
        {
            if (ExperimentOf(seed) is not { } experiment)
            {
                return;
            }

            var runner = new TrialRunner(experiment);
            for (int number = 0; number < Trials; number++)
            {
                SimulatedTrial trial = runner.RunWithLimits(number, 0);
                foreach ((int i, Estimate found) in trial.Fit.Estimates.Index()
                    .Where(estimate => trial.Covered[estimate.Index].HasValue))
                {
                    double truth = experiment.Truth.Values[i];
                    Assert.InRange(found.Value, found.Lower, found.Upper);
                    intervals++;
                    if (trial.Covered[i] != (found.Lower <= truth && truth <= found.Upper))
                    {
                        disagreements.Add($"Seed {seed}, trial {number}: {truth} and {found}");
                    }
                }
            }
        });

        disagreements.ForEach(output.WriteLine);
        Assert.InRange(intervals, 5 * count, int.MaxValue);
        Assert.InRange(disagreements.Count, 0, 0.005 * intervals);
    }

    /// <summary>At the level 0.5 half the intervals miss, so both answers are tried.</summary>
    [Theory]
    [InlineData("a + b*x/(x + c)", 0.467)]
    [InlineData("a + b*x/(x + c)", 0.05)]
    [InlineData("a + (b - a)*x/(x + c)", 0.467)]
    [InlineData("a + b*exp(-x/c)", -0.467)]
    public void The_coverage_of_linear_parameters_from_the_grid_is_that_of_their_limits(string formula, double b)
    {
        Scenario study = ProfileStudies.Study with
        {
            Model = Formula(formula, 0, b, 25),
            Criterion = new DCriterion(),
            Patients = 300,
            Stages = [],
            Compare = [new FixedDesign("even", SixDoses)],
            Fit = ProfileStudies.Profile with { Level = 0.5 },
            FitBounds = new Dictionary<string, Interval> { ["c"] = ProfileStudies.Ed50 },
            Simulation = new Simulation { Strategies = ["even"] },
        };
        Assert.NotNull(HeldParameterGrid.For(new Analyst(study).Main));
        var experiment = new Experiment(study, study.Validate(), CancellationToken.None);
        var runner = new TrialRunner(experiment);
        int trials = Effort.Scale(quick: 150, full: 3000);

        int covered = 0;
        for (int number = 0; number < trials; number++)
        {
            SimulatedTrial trial = runner.RunWithLimits(number, 0);
            foreach ((int i, Estimate found) in trial.Fit.Estimates.Take(2).Index())
            {
                double truth = experiment.Truth.Values[i];
                Assert.Equal(found.Lower <= truth && truth <= found.Upper, trial.Covered[i]);
                covered += trial.Covered[i] == true ? 1 : 0;
            }
        }

        Assert.InRange(covered / (2.0 * trials), 0.3, 0.7);
    }

    /// <returns>Null for a study without a meaning.</returns>
    private static Experiment? ExperimentOf(int seed)
    {
        try
        {
            var random = new RandomScenarios(seed, extreme: false);
            Scenario any = random.Any();
            double[] shares = [0, 0.05, 0.15, 0.3, 0.5, 0.75, 1];
            double[] doses = [.. shares.Select(share => double.Lerp(any.Doses.Min, random.Top, share))];
            Scenario study = any with
            {
                Robust = null,
                Stages = [],
                Candidates = any.Robust?.Candidates ?? [],
                Criterion = any.Criterion.FirstRival is null ? any.Criterion : new DCriterion(),
                Compare = [new FixedDesign("even", doses)],
                Fit = new FitSettings { Intervals = IntervalMethod.Profile },
                Simulation = new Simulation { Strategies = ["even"] },
            };
            return new Experiment(study, study.Validate(), CancellationToken.None);
        }
        catch (InvalidScenarioException)
        {
            return null;
        }
    }
}
