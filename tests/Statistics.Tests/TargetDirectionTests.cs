namespace DoseGrain.Statistics.Tests;

public sealed class TargetDirectionTests
{
    private static readonly double[] Assay = [0, 2, 3, 5, 8, 12];

    private static readonly Scenario Lethal = new()
    {
        Doses = DoseRegion.Between(0, 12),
        Model = Formula("a + b*log(x)", -3, 2),
        Response = new BinaryResponse(),
        Criterion = new EdpCriterion([0.5, 0.8], EdpBasis.Absolute),
        Patients = 200,
    };

    public static TheoryData<int> Aims => [0, 1, 2];

    [Theory]
    [MemberData(nameof(Aims))]
    public void Harm_is_no_effective_dose_and_without_a_benefit_it_gets_a_warning(int aim)
    {
        Scenario study = Anxiety with { Criterion = Aim(aim) };
        TrialData falling = Groups(SixDoses, [.. SixDoses.Select(x => -x / (x + 25))], size: 10, sd: 0.1);

        FitResult stated = Analysis.Fit(study with { Benefit = Benefit.Higher }, falling);
        FitResult unstated = Analysis.Fit(study, falling);
        FitResult lower = Analysis.Fit(study with { Benefit = Benefit.Lower, Model = Emax(0, -1, 9) }, falling);

        Assert.Equal(double.NaN, stated.Targets.Values.Single().Value);
        Assert.Contains("opposite to the benefit", stated.Warnings[0], StringComparison.Ordinal);
        Assert.Contains("opposite to the plan", unstated.Warnings.Single(), StringComparison.Ordinal);
        Near.Relative(((double[])[18.75, 25, 6.25])[aim], lower.Targets.Values.Single().Value, 1e-7);
        Near.Relative(lower.Targets.Values.Single().Value, unstated.Targets.Values.Single().Value, 1e-7);
        Assert.Empty(lower.Warnings);
    }

    [Theory]
    [MemberData(nameof(Aims))]
    public void A_plan_that_runs_against_the_benefit_is_refused(int aim) => Assert.Equal(
        "benefit",
        Assert.Throws<InvalidScenarioException>(
            (Anxiety with { Criterion = Aim(aim), Benefit = Benefit.Lower }).Validate).Key);

    [Theory]
    [InlineData(Benefit.Higher, 10 - 7.0710678118654755, 5)]
    [InlineData(Benefit.Lower, 10 + 22.360679774997898, 10 + 13.228756555322953)]
    public void On_a_curve_that_turns_only_the_beneficial_side_counts(Benefit benefit, double edp, double med)
    {
        // 20 x − x² = 100 − (x − 10)² peaks at 100, and falls to −800 at dose 40.
        Plan plan = Planner.Plan(new Scenario
        {
            Doses = DoseRegion.Between(0, 40),
            Model = CurveOf("quadratic", 0, 20, -1),
            Benefit = benefit,
            Criterion = new CompoundCriterion([new(new EdpCriterion([0.5])), new(new MedCriterion(75))]),
        });

        Near.Each([edp, med], [.. plan.Targets.Values], 1e-8);
    }

    [Fact]
    public void A_simulated_trial_whose_effect_is_harm_has_no_target()
    {
        Scenario study = Anxiety with
        {
            Criterion = Aim(0),
            Benefit = Benefit.Higher,
            Patients = 60,
            Simulation = new() { Truth = Emax(0, 0.05, 25), Strategies = ["planned"] },
        };

        Assert.All(
            new Simulator(study).Rows(0, 50),
            row => Assert.Equal(row.Estimates[1].Value < 0, double.IsNaN(row.Estimates[3].Value)));
    }

    [Fact]
    public void The_best_design_for_an_LD50_puts_everyone_there_and_none_on_the_control()
    {
        // One patient at π = ½ gives ln x the variance 4 / b², and so the dose a standard error of 2 x / (b √n).
        Plan plan = Planner.Plan(Lethal with { Criterion = new EdpCriterion([0.5], EdpBasis.Absolute) });

        Near.Relative(Math.Exp(1.5), plan.Targets["edp50"], 1e-9);
        Near.Relative(Math.Exp(1.5) / Math.Sqrt(200), plan.StandardErrors!["edp50"], 1e-5);
        Assert.DoesNotContain(0, plan.Design.Doses);
    }

    [Theory]
    [InlineData(Link.Logit, false)]
    [InlineData(Link.Probit, false)]
    [InlineData(Link.Probit, true)]
    public void A_control_without_responders_changes_nothing(Link link, bool survival)
    {
        double[] shares =
            [.. ((double[])[0, 0.1, 0.26, 0.52, 0.8, 0.92]).Select(share => survival ? 1 - share : share)];
        Scenario study = Lethal with
        {
            Response = new BinaryResponse(link),
            Model = survival ? Formula("a + b*log(x)", 3, -2) : Lethal.Model,
        };

        FitResult with = Analysis.Fit(study, Groups(Assay, shares, size: 50, sd: 0));
        FitResult without = Analysis.Fit(study, Groups(Assay[1..], shares[1..], size: 50, sd: 0));

        Near.Relative(Math.Exp(-with.Model!.Values[0] / with.Model.Values[1]), with.Targets["edp50"].Value, 1e-9);
        Near.Relative(without.Targets["edp80"].Value, with.Targets["edp80"].Value, 1e-8);
        Near.Relative(without.Targets["edp80"].Se, with.Targets["edp80"].Se, 1e-7);
    }

    [Fact]
    public void Responders_on_the_control_are_refused_and_the_remedy_fits_them()
    {
        Model natural = Formula("a + (1 - a) * pnorm(b + c * log(x))", 0.1, -3, 2);
        TrialData data = Groups(Assay, [.. Assay.Select(dose => natural.Mean(dose))], size: 50, sd: 0);
        Scenario remedy = Lethal with { Model = Formula("a + (1 - a) * pnorm(b + c * log(x))", 0.05, -1, 1) };

        InvalidScenarioException fault = Assert.Throws<InvalidScenarioException>(() => Analysis.Fit(Lethal, data));
        FitResult fit = Analysis.Fit(remedy with { Response = new BinaryResponse(Link.Identity) }, data);

        Assert.Contains("5 of 50 responded", fault.Problem, StringComparison.Ordinal);
        Near.Each(natural.Values, fit.Model!.Values, 1e-6);
    }

    [Theory]
    [InlineData(0, "criterion.scale")]
    [InlineData(1, "model.mean")]
    [InlineData(2, "criterion.of")]
    [InlineData(3, "criterion.p")]
    public void What_has_no_meaning_with_a_control_or_an_absolute_dose_is_refused(int fault, string key)
    {
        Scenario study = fault switch
        {
            0 => Lethal with { Criterion = new EdpCriterion([0.5]) },
            1 => Lethal with { Criterion = new DCriterion(), Response = new NormalResponse([1]) },
            2 => Anxiety with { Criterion = Lethal.Criterion },
            _ => Lethal with { Criterion = new EdpCriterion([0.99], EdpBasis.Absolute) },
        };

        Assert.Equal(key, Assert.Throws<InvalidScenarioException>(study.Validate).Key);
    }

    private static Criterion Aim(int index) => index switch
    {
        0 => new EdpCriterion([0.5]),
        1 => new EdpCriterion([0.5], EdpBasis.Asymptote),
        _ => new MedCriterion(0.2),
    };
}
