using DoseGrain.Statistics;

namespace DoseGrain.Reports;

/// <summary>A number of a result, under the name that JSON and CSV both give it.</summary>
internal sealed record Field<T>(string Name, Func<T, double> Read);

/// <summary>The numbers of the results that are plain records, in the order in which they are written.</summary>
internal static class Fields
{
    public static Field<Estimate>[] Estimate =>
    [
        new("value", estimate => estimate.Value),
        new("se", estimate => estimate.Se),
        new("lower", estimate => estimate.Lower),
        new("upper", estimate => estimate.Upper),
    ];

    public static Field<Comparison>[] Comparison =>
    [
        new("efficiency", comparison => comparison.Efficiency),
        new("extraPatientsPercent", comparison => comparison.ExtraPatientsPercent),
    ];

    public static Field<Rate>[] Rate =>
        [new("value", rate => rate.Value), new("mcse", rate => rate.Mcse), new("count", rate => rate.Count)];

    public static Field<Spread>[] Spread =>
    [
        new("count", spread => spread.Count),
        new("mean", spread => spread.Mean),
        new("mcse", spread => spread.Mcse),
        new("median", spread => spread.Median),
        new("medianMcse", spread => spread.MedianMcse),
        new("q05", spread => spread.Q05),
        new("q05Mcse", spread => spread.Q05Mcse),
        new("q25", spread => spread.Q25),
        new("q75", spread => spread.Q75),
        new("q95", spread => spread.Q95),
        new("q95Mcse", spread => spread.Q95Mcse),
    ];

    public static Field<EstimateSummary>[] Performance =>
    [
        new("truth", summary => summary.Truth),
        .. Spread.Select(shared => new Field<EstimateSummary>(shared.Name, shared.Read)),
        new("bias", summary => summary.Bias),
        new("biasMcse", summary => summary.BiasMcse),
        new("rmse", summary => summary.Rmse),
        new("rmseMcse", summary => summary.RmseMcse),
        new("coverage", summary => summary.Coverage),
        new("coverageMcse", summary => summary.CoverageMcse),
        new("coverageCount", summary => summary.CoverageCount),
        new("relativeEfficiency", summary => summary.RelativeEfficiency),
        new("relativeEfficiencyMcse", summary => summary.RelativeEfficiencyMcse),
    ];
}
