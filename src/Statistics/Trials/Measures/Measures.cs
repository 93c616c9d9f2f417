namespace DoseGrain.Statistics;

/// <summary>The measures that simulations report.</summary>
public static class Measures
{
    /// <summary>The measures that need no final fit.</summary>
    private static readonly MeasureKind[] WithoutFit =
    [
        RejectedMeasure.Rejected,
        .. DecisionMeasure.Kinds,
        StoppedMeasure.StoppedForFutility,
        PatientsMeasure.Patients,
        PatientsSavedMeasure.PatientsSaved,
        DurationMeasure.Duration,
        OutcomesAtInterimMeasure.OutcomesAtInterim,
        InformationGainMeasure.InformationGain,
        .. CoveredMeasure.Kinds,
    ];

    private static readonly MeasureKind[] Kinds =
    [
        .. WithoutFit,
        EffectErrorMeasure.EffectError,
        DoseFoundMeasure.DoseFound,
        DoseInIntervalMeasure.DoseInInterval,
        RivalRejectedMeasure.RivalRejected,
        ModelPickedMeasure.ModelPicked,
    ];

    /// <summary>All of them, in the order in which results list them.</summary>
    public static IReadOnlyList<MeasureInfo> All { get; } = [.. Kinds.Select(kind => kind.Info)];

    /// <summary>The measure of a name. One that this release does not know is described by its name alone.</summary>
    public static MeasureInfo Find(string name) =>
        All.FirstOrDefault(info => info.Name == name) ?? new MeasureInfo(name, name, "", IsRate: false);

    internal static IEnumerable<Measure> For(Scenario scenario, Truth truth) =>
        (scenario.Simulation?.TestOnly == true ? WithoutFit : Kinds)
            .Select(kind => kind.Create(scenario, truth))
            .OfType<Measure>();
}
