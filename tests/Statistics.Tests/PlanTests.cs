namespace DoseGrain.Statistics.Tests;

public sealed class PlanTests
{
    [Theory]
    [InlineData(0, 150, 25)]
    [InlineData(5, 80, 300)]
    [InlineData(0, 1e6, 0.5)]
    public void Emax_designs_have_the_closed_form_of_Dette(double a, double b, double ed50)
    {
        Scenario study = Anxiety with { Doses = DoseRegion.Between(a, b), Model = Emax(0, 1, ed50) };
        double middle = ((b * (a + ed50)) + (a * (b + ed50))) / (a + b + (2 * ed50));

        Design d = Planner.Plan(study).Design;
        Design edp = Planner.Plan(study with { Criterion = new EdpCriterion([0.7]) }).Design;

        Near.Each([a, middle, b], d.Doses, 1e-6 * middle);
        Near.Each([1 / 3.0, 1 / 3.0, 1 / 3.0], d.Weights, 1e-6);
        Near.Each([a, middle, b], edp.Doses, 1e-6 * middle);
        Near.Each([0.25, 0.5, 0.25], edp.Weights, 1e-6);
    }

    [Fact]
    public void A_quadratic_is_told_from_a_line_at_the_Chebyshev_points()
    {
        Plan plan = Planner.Plan(new Scenario
        {
            Doses = DoseRegion.Between(-1, 1),
            Model = CurveOf("quadratic", 1, 1, 3),
            Response = new NormalResponse([2]),
            Criterion = new TCriterion(new Rival(CurveOf("linear", 0, 0))),
        });

        Near.Each([-1, 0, 1], plan.Design.Doses, 1e-6);
        Near.Each([0.25, 0.5, 0.25], plan.Design.Weights, 1e-6);
        Near.Relative(1.5 * 1.5 / 4, plan.Value, 1e-8);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.867)]
    [InlineData(3)]
    public void A_late_MED_needs_only_placebo_and_itself_however_steep_the_start(double hill)
    {
        Model model = CurveOf("sigmoid-emax", 0, 1, 10, hill);

        Plan plan = Planner.Plan(Anxiety with { Model = model, Criterion = new MedCriterion(model.Mean(110)) });

        Near.Each([0, 110], plan.Design.Doses, 1e-5);
        Near.Each([0.5, 0.5], plan.Design.Weights, 1e-6);
        Assert.True(plan.Certificate.Certified);
    }

    [Fact]
    public void Twin_doses_are_worth_what_one_is()
    {
        Scenario singular = Anxiety with { Criterion = new MedCriterion(0.467 * 0.8) };

        Plan plan = Planner.Plan(singular with { Compare = [new("twins", [0, 100 + 1e-9, 100 + 2e-9], [2, 1, 1])] });

        Assert.Equal(1, plan.Compare["twins"].Efficiency, 1e-6);
    }

    [Fact]
    public void A_dose_that_the_aim_needs_gets_a_patient_however_small_its_weight()
    {
        Plan plan = Planner.Plan(new Scenario
        {
            Doses = DoseRegion.OfLevels([0, 1]),
            Model = CurveOf("linear", 0, 1),
            Criterion = new CCriterion([1, 1e-7]),
            Patients = 50,
        });

        Assert.Equal([49, 1], plan.Design.Patients);
    }

    [Fact]
    public void Of_many_optimal_designs_a_small_one_is_given()
    {
        Model wave = Formula("a + b*sin(x) + c*cos(x)", 0, 1, 1);

        Plan plan = Planner.Plan(Anxiety with { Doses = DoseRegion.Between(0, Math.Tau), Model = wave });

        Near.Relative(Math.Cbrt(0.25), plan.Value, 1e-8);
        Assert.InRange(plan.Design.Doses.Count, 3, 4);
    }

    [Fact]
    public void A_c_vector_may_list_the_known_parameters_too()
    {
        Scenario known = Anxiety with { Model = Anxiety.Model.Fix("e0") };

        Assert.Equal(
            Planner.Plan(known with { Criterion = new CCriterion([2, 1]) }).Value,
            Planner.Plan(known with { Criterion = new CCriterion([7, 2, 1]) }).Value);
    }

    [Fact]
    public void A_step_like_curve_is_not_judged_by_its_far_tails()
    {
        Model step = CurveOf("sigmoid-emax", 0, 1, 50, 60);

        Plan plan =
            Planner.Plan(Anxiety with { Model = step, Criterion = new EdpCriterion([0.5]), Stages = TwoStages });

        // Half of all patients go to the ED50, where the slope is hill / (4 ed50), and a quarter to each plateau.
        Near.Relative(0.3 * 0.3 / 4, plan.Value, 1e-6);
        Assert.True(plan.Certificate.Certified);
    }

    [Fact]
    public void A_curve_is_told_from_a_constant_at_the_two_ends()
    {
        Plan plan = Planner.Plan(Anxiety with { Criterion = new TCriterion(new Rival(Formula("a", 0))) });

        Assert.Equal([0, 150], plan.Design.Doses);
        Near.Relative(Math.Pow(Anxiety.Model.Mean(150) / 2, 2), plan.Value, 1e-8);
        Assert.Contains("fewer doses than", plan.Warnings.Single(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_dose_at_0_inside_the_range_is_exactly_0() => Assert.Equal(
        [-1, 0, 1],
        Planner.Plan(
            Anxiety with { Doses = DoseRegion.Between(-1, 1), Model = CurveOf("quadratic", 1, 2, 3) }).Design.Doses);

    [Fact]
    public void A_probit_curve_under_a_link_gets_a_warning() => Assert.Contains(
        (Anxiety with { Model = CurveOf("probit", -1, 0.02), Response = new BinaryResponse() }).Validate(),
        text => text.Contains("link: identity", StringComparison.Ordinal));

    [Fact]
    public void A_subset_of_one_parameter_is_the_c_criterion_for_it() => Near.Relative(
        Planner.Plan(Anxiety with { Criterion = new CCriterion([0, 0, 1]) }).Value,
        Planner.Plan(Anxiety with { Criterion = new DCriterion(["ed50"]) }).Value,
        1e-8);

    [Fact]
    public void A_slight_binary_difference_keeps_its_digits()
    {
        // Around probability ½ a logit is a normal response with sd 2, and x² is ½ from the nearest line.
        Plan plan = Planner.Plan(new Scenario
        {
            Doses = DoseRegion.Between(-1, 1),
            Model = CurveOf("quadratic", 0, 0, 1e-6),
            Response = new BinaryResponse(),
            Criterion = new TCriterion(new Rival(CurveOf("linear", 0, 0))),
        });

        Near.Relative(0.25e-12 / 4, plan.Value, 1e-7);
        Assert.True(plan.Certificate.Certified);
    }

    [Fact]
    public void The_EDp_of_an_umbrella_lies_on_its_rising_side()
    {
        Scenario study =
            Anxiety with { Model = CurveOf("quadratic", 1, 0.02, -1e-4), Criterion = new EdpCriterion([0.75]) };

        Assert.Equal(50, Planner.Plan(study).Targets["edp75"], 1e-9);
    }

    [Fact]
    public void The_best_dose_has_the_closed_form_of_Magnusdottir() => Assert.All(Enumerable.Range(0, 2000), seed =>
    {
        var random = new Random(seed);
        (double ed50, double sd50, double harm) =
            (1 + random.NextDouble(), 10 + (30 * random.NextDouble()), 1 + random.NextDouble());
        Model model = Pair(Emax(seed % 2, 1, ed50), Emax(0, harm, sd50));
        var targets =
            new Targets(new BestDoseCriterion(), new Predictor(model), new NormalFamily(2), Anxiety.Doses, null);
        double ratio = Math.Sqrt(harm * sd50 / ed50);

        Assert.Equal(Obstacle.None, targets.Locate(0));
        Near.Relative((sd50 - (ratio * ed50)) / (ratio - 1), targets.Values[0], 1e-10);
    });

    [Fact]
    public void A_binary_MED_can_be_a_difference_in_probability()
    {
        Plan plan = Planner.Plan(Anxiety with
        {
            Model = CurveOf("linear", 0, 0.02),
            Response = new BinaryResponse(),
            Criterion = new MedCriterion(0.25) { Scale = EffectScale.Probability },
        });

        Assert.Equal(Math.Log(3) / 0.02, plan.Targets["med"], 1e-8);
    }

    [Fact]
    public void The_sample_size_gives_the_wanted_standard_error()
    {
        Plan plan =
            Planner.Plan(Anxiety with { Criterion = new EdpCriterion([0.5]), StandardError = 5, Patients = 400 });

        Assert.Equal(Math.Ceiling(1 / (plan.Value * 25)), plan.SampleSize!.Patients);
        Near.Relative(Math.Sqrt(1 / (plan.Value * 400)), plan.StandardErrors!["edp50"], 1e-9);
    }

    [Fact]
    public void Constraints_cost_what_the_freer_optima_gain()
    {
        double Best(DoseRegion doses) => Planner.Plan(Anxiety with { Doses = doses }).Value;
        Plan plan =
            Planner.Plan(Anxiety with { Doses = DoseRegion.OfLevels(SixDoses, [0.5, 0, 0, 0, 0, 0]), Patients = 101 });

        Near.Relative(
            plan.Value / Best(DoseRegion.OfLevels(SixDoses)),
            plan.Constraints!.AgainstFreeShares!.Efficiency,
            1e-8);
        Near.Relative(plan.Value / Best(Anxiety.Doses), plan.Constraints.AgainstFreeDoses.Efficiency, 1e-8);
        Assert.Equal([51, 25, 25], plan.Design.Patients);
    }

    [Fact]
    public void The_sensitivity_function_touches_1_at_the_design_and_stays_below()
    {
        Scenario singular = Anxiety with { Criterion = new MedCriterion(0.3) };

        SensitivityCurve curve = Planner.Sensitivity(singular);

        Assert.InRange(curve.Values.Max(), 1 - 1e-6, 1 + 1e-6);
        Assert.All(
            Planner.Plan(singular).Design.Doses,
            dose => Assert.Equal(1, curve.Values[curve.Doses.ToList().IndexOf(dose)], 1e-5));
    }
}
