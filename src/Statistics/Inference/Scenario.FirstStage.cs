namespace DoseGrain.Statistics;

public sealed partial record Scenario
{
    /// <summary>Makes a first-stage analysis that replaces the one which the scenario's keys select.</summary>
    internal Func<OutcomeModel, FirstStageAnalysis>? FirstStage { get; init; }

    /// <summary>A first-stage analysis for one thread.</summary>
    /// <param name="real">The data of a real trial; null for simulated trials, which have no covariates.</param>
    internal FirstStageAnalysis CreateFirstStage(StagedData? real = null, CancellationToken cancellation = default)
    {
        OutcomeModel outcomes = CreateOutcomes();
        IReadOnlyList<string> covariates = real is null ? [] : Fit.AllCovariates;
        bool byArm = Test?.Variance == TestVariance.ByArm;
        double lastDose = Layout is { Comparators: [_, ..] } arms ? arms.DoseKeys[^1] : double.PositiveInfinity;
        int stages = AdjustsStages ? Stages.Count : 1;
        return FirstStage?.Invoke(outcomes) ?? (
            real is { Pooled.Supplied: [var estimates, ..] }
                ? new SuppliedEstimates(outcomes, AdjustsStages, estimates.ResidualSd) { LastDose = lastDose }
            : Visits is not null
                ? new RepeatedMeasuresAnalysis(outcomes, Visits, Fit, covariates, stages, cancellation)
                {
                    LastDose = lastDose,
                }
            : covariates.Count > 0 || AdjustsStages
                ? new RegressionAnalysis(outcomes, covariates, stages, cancellation)
                {
                    IsSimulated = real is null,
                    VariancesByArm = byArm,
                    LastDose = lastDose,
                }
                : new FirstStageAnalysis(outcomes, TestedResponse) { VariancesByArm = byArm, LastDose = lastDose });
    }

    internal OutcomeModel CreateOutcomes() => Response.CreateOutcomes(Model.Responses.Count);
}
