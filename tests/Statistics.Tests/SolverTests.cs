namespace DoseGrain.Statistics.Tests;

public sealed class SolverTests
{
    [Fact]
    public void A_value_that_no_global_search_has_confirmed_is_not_reported()
    {
        Scenario study = Anxiety with { Doses = DoseRegion.OfLevels([0, 25, 150]) };
        var objective = new NeverSettled(new Problem(study).At(study.Model).Objective);
        DesignMeasure design = DesignMeasure.Of([0, 25, 150], [0.3, 0.3, 0.4]);

        Solution solution = new Solver(study.Doses, fine: false).Solve(objective, DesignMeasure.None, design, 1e-6);

        Assert.Equal(objective.Exact(design), solution.Value, 1e-12);
        Assert.Equal(Math.Exp(-NeverSettled.Excess), solution.Bound, 1e-4);
    }

    [Theory]
    [InlineData("d")]
    [InlineData("dt")]
    [InlineData("maximin")]
    public void An_objective_gives_the_same_answers_whatever_was_asked_in_between(string kind)
    {
        Scenario study = kind switch
        {
            "dt" => Anxiety with { Criterion = new DtCriterion(new Rival(CurveOf("linear", 0, 1)), 0.5) },
            "maximin" => Anxiety with { Robust = Candidates(RobustMethod.Maximin, Emax(0, 1, 5), Emax(0, 1, 80)) },
            _ => Anxiety,
        };
        DesignMeasure earlier = DesignMeasure.Of([0, 75], [0.4, 0.2]);
        DesignMeasure design = DesignMeasure.Of([0, 25, 150], [0.3, 0.3, 0.4]);
        DesignMeasure other = DesignMeasure.Of([5, 10, 60, 90], [0.1, 0.2, 0.3, 0.4]);
        double[] Answers(Action<Objective> between)
        {
            Objective objective = Prior.Of(study, CancellationToken.None).Objective;
            objective.Begin(earlier, 1e-3);
            between(objective);
            double value = objective.Evaluate(design);
            between(objective);
            var psi = new LaneArray(1);
            objective.AddSensitivity(other.DoseLanes, 1, psi.Slice(0, 1));
            return [value, objective.Intercept, .. psi.Scalars[..other.Count]];
        }

        double[] undisturbed = Answers(_ => { });

        Near.Each(undisturbed, Answers(objective => objective.Exact(other)), 1e-10);
        Near.Each(undisturbed, Answers(objective => objective.Forget()), 1e-10);
        Near.Each(undisturbed, Answers(objective => new RivalAudit().Warnings(objective, other, "")), 1e-10);
    }

    [Fact]
    public void An_objective_that_was_not_begun_adds_designs_to_nothing()
    {
        Objective objective = new Problem(Anxiety).At(Anxiety.Model).Objective;
        var design = new Design([0, 25, 150], [0.3, 0.3, 0.4], null);

        double value = Math.Exp(objective.Evaluate(PointsOf(design)));

        Near.Relative(new DenseCheck(Anxiety).Evaluate(design).Value, value, 1e-9);
    }

    /// <summary>Like a rival whose every global search finds a better fit than the local ones.</summary>
    private sealed class NeverSettled(Objective local) : Objective
    {
        public const double Excess = 0.1;

        public override void Refine(DoseGrid grid) => local.Refine(grid);

        protected override void BeginCore(DesignMeasure earlier, double regularisation) =>
            local.Begin(earlier, regularisation);

        protected override (double Value, double Intercept) EvaluateCore(DesignMeasure design) =>
            (local.Evaluate(design), local.Intercept);

        protected override void AddSensitivityCore(ReadOnlySpan<Lanes> doses, double scale, Span<Lanes> sum) =>
            local.AddSensitivity(doses, scale, sum);

        protected override void ExpandCore(NewtonSystem system, double scale, Span<Lanes> sum) =>
            local.Expand(system, scale, sum);

        protected override bool ExtendCore() => true;

        protected override double ExactCore(DesignMeasure design) => local.Exact(design) - Excess;
    }
}
