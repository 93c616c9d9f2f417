namespace DoseGrain.Statistics.Tests;

public sealed class RobustPlanTests
{
    [Fact]
    public void A_maximin_design_holds_inside_the_box_and_not_just_at_its_corners()
    {
        Plan plan = Planner.Plan(Anxiety with { Robust = Ranges(RobustMethod.Maximin, ("ed50", 0.05, 500)) });
        FixedDesign[] robust = [new("robust", plan.Design.Doses, plan.Design.Weights)];

        double Efficiency(double ed50) =>
            Planner.Plan(Anxiety with { Model = Emax(0, 1, ed50), Compare = robust }).Compare["robust"].Efficiency;
        double[] efficiencies =
            [.. MathNet.Numerics.Generate.LogSpaced(101, Math.Log10(0.05), Math.Log10(500)).Select(Efficiency)];

        Assert.True(plan.Certificate.Certified);
        Assert.Equal(plan.Value, efficiencies.Min(), 1e-4);
        Assert.Equal(plan.Value, efficiencies[20..80].Min(), 1e-3);
    }

    [Fact]
    public void A_Bayesian_value_is_the_prior_mean_of_the_log_information()
    {
        Plan plan =
            Planner.Plan(Anxiety with { Robust = Ranges(RobustMethod.Bayesian, ("ed50", 2, 120), ("emax", 0.1, 1)) });

        Scenario levels = Anxiety with { Doses = DoseRegion.OfLevels(SixDoses) };
        double LogValue(double ed50, double emax) =>
            Math.Log(new DenseCheck(levels with { Model = Emax(0, emax, ed50) }).Evaluate(plan.Design).Value);

        double mean = MathNet.Numerics.Integrate.OnRectangle(LogValue, 2, 120, 0.1, 1) / (118 * 0.9);

        Assert.Equal(mean, Math.Log(plan.Value), 1e-6);
    }
}
