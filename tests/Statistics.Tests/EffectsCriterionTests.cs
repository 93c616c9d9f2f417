using MathNet.Numerics.LinearAlgebra;

namespace DoseGrain.Statistics.Tests;

public sealed class EffectsCriterionTests
{
    private static readonly Scenario OnLevels =
        Anxiety with { Doses = DoseRegion.OfLevels(SixDoses), Criterion = new EffectsCriterion() };

    [Fact]
    public void A_curve_through_every_level_gets_the_square_root_rule()
    {
        // Each effect is then a difference of two means, as in Dunnett's comparisons with one control.
        Plan plan = Planner.Plan(OnLevels with { Doses = DoseRegion.OfLevels([0, 25, 150]) });

        double active = 1 / (2 + Math.Sqrt(2));
        Near.Each([Math.Sqrt(2) * active, active, active], plan.Design.Weights, 1e-5);
        Near.Relative(1 / ((1 / (Math.Sqrt(2) * active)) + (1 / active)), plan.Value, 1e-8);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(true, true)]
    public void The_design_meets_the_equivalence_theorem_by_plain_algebra(bool interval, bool binary)
    {
        Model model = CurveOf("sigmoid-emax", -1, 2, 40, 2.5);
        Plan plan = Planner.Plan(OnLevels with
        {
            Model = model,
            Doses = interval ? Anxiety.Doses : OnLevels.Doses,
            Response = binary ? new BinaryResponse(Link.Logit) : new NormalResponse([1]),
        });
        double[] judged = interval ? [.. Enumerable.Range(1, 20).Select(i => 7.5 * i)] : SixDoses[1..];
        double[] offered = interval ? [.. Enumerable.Range(0, 601).Select(i => 0.25 * i)] : SixDoses;
        Matrix<double> Information(double dose) =>
            Square(Gradient(model, dose)) / (binary ? 2 + (2 * Math.Cosh(model.Mean(dose, 0))) : 1);

        Matrix<double> inverse =
            Sum(plan.Design.Doses.Zip(plan.Design.Weights, (x, w) => w * Information(x))).Inverse();
        Matrix<double> aims = Sum(judged.Select(x => Square(Gradient(model, x) - Gradient(model, 0)))) / judged.Length;
        double variance = (inverse * aims).Trace();

        Near.Relative(1 / variance, plan.Value, 1e-6);
        Assert.Equal(1, offered.Max(x => (inverse * aims * inverse * Information(x)).Trace()) / variance, 1e-4);
        Assert.InRange(plan.Certificate.EfficiencyBound, 0.99999, 1.000001);
    }

    [Theory]
    [InlineData(RobustMethod.Bayesian, false)]
    [InlineData(RobustMethod.Maximin, false)]
    [InlineData(RobustMethod.Bayesian, true)]
    [InlineData(RobustMethod.Maximin, true)]
    public void A_robust_design_is_certified_and_beats_the_local_one(RobustMethod method, bool candidates)
    {
        Design local = Planner.Plan(OnLevels).Design;
        Plan plan = Planner.Plan(OnLevels with
        {
            Robust = candidates
                ? Candidates(method, CurveOf("linear", 0, 0.003), OnLevels.Model, CurveOf("exponential", 0, 0.08, 85))
                : Ranges(method, ("ed50", 3, 120)),
            Compare = [new FixedDesign("local", local.Doses, local.Weights)],
        });

        Assert.True(plan.Certificate.Certified);
        Assert.InRange(plan.Compare["local"].Efficiency, 0.1, 0.9999);
    }

    [Fact]
    public void An_interim_follows_the_fitted_curve()
    {
        Model truth = Emax(0, 1, 90);
        Scenario staged = OnLevels with { Patients = 300, Stages = TwoStages };

        InterimResult interim =
            Analysis.Interim(staged, Groups(SixDoses, [.. SixDoses.Select(x => truth.Mean(x, 0))], 20, 0.5));

        Design wanted = Planner.Plan(staged with { Model = truth }).Design;
        Assert.Equal(wanted.Doses, interim.Design.Doses);
        Near.Each(wanted.Weights, interim.Design.Weights, 2e-3);
        Assert.NotEqual(Planner.Plan(staged).Design.Patients, interim.Design.Patients);
        Assert.True(interim.Certificate.Certified);
    }

    [Fact]
    public void The_cost_of_levels_is_measured_for_the_effects_at_those_levels()
    {
        Scenario three = OnLevels with { Doses = DoseRegion.OfLevels([0, 25, 150]) };
        Plan free = Planner.Plan(three with { Doses = Anxiety.Doses, EffectLevels = [0, 25, 150] });
        Plan plan = Planner.Plan(three);

        Near.Relative(plan.Value / free.Value, plan.Constraints!.AgainstFreeDoses.Efficiency, 1e-7);
    }

    [Fact]
    public void Of_several_responses_one_must_be_named()
    {
        Scenario pair = OnLevels with { Model = Pair(CurveOf("linear", 0, 1), OnLevels.Model) };

        Assert.Equal("criterion.response", Assert.Throws<InvalidScenarioException>(pair.Validate).Key);
        Near.Relative(
            Planner.Plan(OnLevels).Value,
            Planner.Plan(pair with { Criterion = new EffectsCriterion { Response = "safety" } }).Value,
            1e-7);
    }

    private static Matrix<double> Square(Vector<double> vector) => vector.OuterProduct(vector);

    private static Matrix<double> Sum(IEnumerable<Matrix<double>> terms) => terms.Aggregate((sum, term) => sum + term);

    private static Vector<double> Gradient(Model model, double dose)
    {
        double Moved(int k, double step) =>
            CurveOf(model.Type, [.. model.Values.Select((value, i) => i == k ? value + step : value)]).Mean(dose, 0);
        return Vector<double>.Build.Dense(model.Values.Length, k => (Moved(k, 1e-5) - Moved(k, -1e-5)) / 2e-5);
    }
}
