using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Reports.Tables;

/// <summary>A result with the scenario that it belongs to.</summary>
/// <param name="index">The scenario of a campaign; null for the study's design.</param>
internal sealed class Subject<T>(Study study, int? index, T result)
{
    public Study Study => study;

    public int? Index => index;

    public T Result => result;

    /// <summary>Built when it is first asked for, which the CSV tables of a large sweep never do.</summary>
    public Scenario Scenario
    {
        get => field ??= index is { } some ? study.ScenarioAt(some).Scenario : study.Design;
        init;
    }

    public Subject<TOther> With<TOther>(TOther other) => new(study, index, other) { Scenario = Scenario };
}
