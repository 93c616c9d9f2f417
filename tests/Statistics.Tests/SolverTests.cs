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

    /// <summary>Like a rival whose every global search finds a better fit than the local ones.</summary>
    private sealed class NeverSettled(Objective local) : Objective
    {
        public const double Excess = 0.1;

        public override void Refine(DoseGrid grid) => local.Refine(grid);

        public override void Begin(DesignMeasure earlier, double regularisation) =>
            local.Begin(earlier, regularisation);

        public override double Evaluate(DesignMeasure design) => Intercept = local.Evaluate(design);

        public override void AddSensitivity(ReadOnlySpan<Lanes> doses, double scale, Span<Lanes> sum) =>
            local.AddSensitivity(doses, scale, sum);

        public override void Expand(NewtonSystem system, double scale, Span<Lanes> sum) =>
            local.Expand(system, scale, sum);

        public override bool Extend(DesignMeasure design) => true;

        public override double Exact(DesignMeasure design) => local.Exact(design) - Excess;
    }
}
