using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace DoseGrain.Statistics;

/// <summary>Describes a study's prior, so that a team sees what it has assumed.</summary>
internal static class PriorReport
{
    private const int Draws = 2_000;
    private const int Examples = 12;

    /// <summary>The steps of a chart's doses. They are shorter near the control, where curves bend most.</summary>
    private const int Steps = 24;

    /// <param name="scenario">The result of <see cref="Scenario.Placed"/>.</param>
    public static PriorSummary Of(Scenario scenario)
    {
        DoseRegion range = scenario.DoseRange;
        Regimen[] regimens = scenario.Layout?.Regimens ?? [new Regimen(null, 0, range)];
        IEnumerable<double> grid =
            from regimen in regimens
            let top = scenario.Layout?.KeysOf(regimen)[^1] ?? range.Max
            let bottom = range.Min + regimen.Offset
            from step in Enumerable.Range(1, Steps - 1)
            select bottom + ((top - bottom) * Math.Pow((double)step / Steps, 2));
        var prior = new CurvePrior(scenario, grid);
        double[][] curves = [.. Enumerable.Range(0, Draws).Select(draw => Draw(prior, draw))];
        double? Above(double? effect) =>
            effect is { } value ? Normal.CDF(0, 1, (prior.EffectMean - value) / prior.EffectSd) : null;

        var candidates = new OrderedDictionary<string, CandidatePriorSummary>(scenario.TestCandidateNames.Select(
            (name, k) => KeyValuePair.Create(name, Describe(prior.Weights[k], prior.Shapes[k]))));
        return new PriorSummary(
            prior.Direction,
            new NormalPrior(prior.EffectMean, prior.EffectSd),
            candidates,
            [.. regimens.Select((regimen, r) => Bands(prior.Doses, r, curves) with { Regimen = regimen.Name })])
        {
            AboveMinimum = Above(scenario.Decision?.Minimum),
            AboveTarget = Above(scenario.Decision?.Target),
            Control = prior.Control is { } control ? Describe(control) : null,
        };
    }

    private static double[] Draw(CurvePrior prior, int draw)
    {
        double[] effects = new double[prior.Doses.Count];
        RandomStream random = RandomKey.Of(draw).Stream();
        _ = prior.DrawEffects(ref random, effects);
        return effects;
    }

    private static CandidatePriorSummary Describe(double weight, CandidateShape shape)
    {
        static ShapeParameterPrior Of(ShapeAxis axis)
        {
            double At(double share) => axis.ValueAt(Lanes.Of(axis.Quantile(axis.Planned > 0 ? share : 1 - share)))[0];
            return new ShapeParameterPrior(axis.Planned, axis.Sd, At(0.05), At(0.95));
        }

        return new CandidatePriorSummary(
            weight,
            new OrderedDictionary<string, ShapeParameterPrior>(
                shape.Axes.Select(axis => KeyValuePair.Create(axis.Name, Of(axis)))));
    }

    private static ControlPriorSummary Describe(ControlPrior control) => new(
        control.Mean,
        Math.Sqrt(control.Variance),
        control.PatientVariance / control.Variance,
        Math.Sqrt(control.PatientVariance),
        control.Heterogeneity,
        control.Robust);

    private static PriorCurves Bands(PosteriorDoses doses, int regimen, double[][] curves)
    {
        int[] rows =
        [
            .. Enumerable.Range(0, doses.Count).Where(row => row == 0 || doses.Regimens[row] == regimen)
                .OrderBy(row => doses.Doses[row]),
        ];
        double[][] byDose = [.. rows.Select(row => curves.Select(curve => curve[row]).ToArray())];
        double[] Quantile(double share) =>
            [.. byDose.Select(effects => ArrayStatistics.QuantileInplace(effects, share))];
        return new PriorCurves(
            [.. rows.Select(row => doses.Doses[row])],
            Quantile(0.05),
            Quantile(0.25),
            Quantile(0.5),
            Quantile(0.75),
            Quantile(0.95),
            [.. curves.Take(Examples).Select(curve => rows.Select(row => curve[row]).ToArray())]);
    }
}
