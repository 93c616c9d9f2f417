using MathNet.Numerics.LinearAlgebra;

namespace DoseGrain.Statistics.Tests;

/// <summary>
/// A stage that is designed for an intercept of its own, against that model's information written out.
/// </summary>
public sealed class AdjustedStageDesignTests
{
    private const int StageSize = 120;
    private static readonly double[] Levels = [0, 10, 25, 50, 100, 150];
    private static readonly Model Emax =
        Model.Of("emax", new Dictionary<string, double> { ["e0"] = 0, ["emax"] = 0.6, ["ed50"] = 25 });

    private static readonly int[][] Earlier = [[20, 20, 20, 20, 20, 20], [70, 0, 30, 0, 20, 0]];

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(1, true)]
    [InlineData(2, true)]
    public void The_next_stage_is_best_for_the_model_with_an_intercept_for_each_stage(int stages, bool forMed)
    {
        var study = new Scenario
        {
            Doses = DoseRegion.OfLevels(Levels),
            Model = Emax,
            Criterion = forMed ? new MedCriterion(0.3) : new DCriterion(),
            Stages = [new Stage(Patients: StageSize, Doses: Levels), new Stage(Patients: StageSize) { Repeat = 2 }],
            Fit = new FitSettings { Stages = StageModel.Adjusted },
        };

        InterimResult interim = Analysis.Interim(study, OnTheCurve(Earlier[..stages]));

        double[] chosen = new double[Levels.Length];
        foreach ((double dose, double weight) in interim.Design.Doses.Zip(interim.Design.Weights))
        {
            chosen[Array.IndexOf(Levels, dose)] = weight;
        }

        // The criterion is concave, so a design is the best if no step towards any one dose improves it.
        double best = Value(stages, chosen, forMed);
        Assert.All(Enumerable.Range(0, Levels.Length), dose =>
        {
            double[] moved = [.. chosen.Select((weight, i) => (0.99 * weight) + (i == dose ? 0.01 : 0))];
            Assert.InRange(Value(stages, moved, forMed) / best, 0, 1 + 1e-7);
        });
        double[] unchanged =
            [.. Levels.Select((_, i) => Earlier[..stages].Sum(stage => stage[i]) / (double)(stages * StageSize))];
        Assert.Equal(Value(stages, unchanged, forMed) / best, interim.Unchanged.Efficiency, 1e-5);
        Assert.True(interim.Certificate.Certified);
        Assert.Equal(25, interim.Fit.Estimates["ed50"].Value, 1e-3);
    }

    /// <summary>These criteria depend on the intercept, so the value and its bound must mean the same one.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_criterion_that_depends_on_the_intercept_gets_a_tight_bound(bool forEd50)
    {
        Scenario study = Studies.ByKind["binary"] with
        {
            Criterion = forEd50 ? new EdpCriterion([0.5]) { Scale = EffectScale.Probability } : new DCriterion(),
            Fit = new FitSettings { Stages = StageModel.Adjusted },
        };

        PlannedStage second = Protocol.Of(study, Prior.Of(study, CancellationToken.None)).Stages[1];

        Assert.InRange(second.Solution!.Value.Loss, -1e-9, 1e-6);
    }

    [Fact]
    public void A_maximin_plans_value_is_the_least_efficiency_of_the_whole_trial()
    {
        Scenario study = Studies.ByKind["guarded"] with { Fit = new FitSettings { Stages = StageModel.Adjusted } };

        Plan plan = Planner.Plan(study);

        Assert.Equal(plan.Parts.Min(part => part.Efficiency), plan.Value, 1e-6);
    }

    /// <summary>Means that lie exactly on the curve, shifted by each stage's number.</summary>
    private static TrialData OnTheCurve(int[][] stages)
    {
        TrialData[] each =
        [
            .. stages.Select((patients, s) => new TrialData(
                [
                    .. Levels.Zip(patients, (dose, n) => new DoseGroup(dose, n, n, [Emax.Mean(dose) + s]))
                        .Where(group => group.Enrolled > 0),
                ],
                [100])),
        ];
        IGrouping<double, DoseGroup>[] byDose =
            [.. each.SelectMany(stage => stage.Groups).GroupBy(group => group.Dose)];
        static double Mean(IEnumerable<DoseGroup> groups) =>
            groups.Sum(group => group.Observed * group.Means[0]) / groups.Sum(group => group.Observed);
        double between = byDose.Sum(all => all.Sum(one => one.Observed * Math.Pow(one.Means[0] - Mean(all), 2)));
        DoseGroup[] pooled =
        [
            .. byDose.Select(all => new DoseGroup(
                all.Key, all.Sum(group => group.Enrolled), all.Sum(group => group.Observed), [Mean(all)])),
        ];
        return new TrialData(pooled, [(100 * stages.Length) + between]) { Stages = each };
    }

    /// <summary>The parameters are emax, ed50, and then each stage's intercept.</summary>
    private static double Value(int stages, double[] next, bool forMed)
    {
        double[][] patients =
        [
            .. Earlier[..stages].Select(stage => Array.ConvertAll(stage, n => (double)n)),
            [.. next.Select(weight => weight * StageSize)],
        ];
        Matrix<double> information = Matrix<double>.Build.Dense(stages + 3, stages + 3);
        for (int s = 0; s <= stages; s++)
        {
            foreach ((double dose, double count) in Levels.Zip(patients[s]))
            {
                Vector<double> gradient = Vector<double>.Build.Dense(stages + 3);
                (gradient[0], gradient[1]) = (dose / (25 + dose), -0.6 * dose / Math.Pow(25 + dose, 2));
                gradient[2 + s] = 1;
                information += count * gradient.OuterProduct(gradient);
            }
        }

        // The MED is ed50 δ / (emax − δ). The D criterion counts the curve's three parameters.
        Matrix<double> covariance = information.Inverse().SubMatrix(0, 2, 0, 2);
        Vector<double> med = Vector<double>.Build.Dense([-25 * 0.3 / (0.3 * 0.3), 1]);
        return forMed ? 1 / (med * covariance * med) : Math.Pow(covariance.Determinant(), -1.0 / 3);
    }
}
