using DoseGrain.Reports.Charts;
using DoseGrain.Statistics;

namespace DoseGrain.Reports.Html;

/// <summary>Something whose efficiency can be followed across scenarios.</summary>
/// <param name="NeedsPatients">Whether it is a design, whose lost efficiency means more patients.</param>
internal sealed record Contender(string Name, bool NeedsPatients, Func<ScenarioResult, Measured> Efficiency);

/// <summary>A campaign's results as a grid over its varied settings. Scenarios without a result are gaps.</summary>
internal sealed class Sweep
{
    private readonly Dictionary<int, ScenarioResult> results;
    private readonly int[] strides;

    public Sweep(CampaignDocument document)
    {
        Document = document;
        results = document.Scenarios.ToDictionary(scenario => scenario.Index);
        Axes = [.. document.Study.Varied.Select(SweepAxis.Of)];
        strides = [.. Axes.Select((_, i) => Axes.Skip(i + 1).Aggregate(1, (size, axis) => size * axis.Count))];
        Simulated = document.Scenarios.Any(scenario => scenario.Simulation is not null);
        Contenders = [.. Simulated ? Strategies() : ComparedDesigns().Concat(Parts())];
    }

    public CampaignDocument Document { get; }

    public IReadOnlyList<ScenarioResult> Scenarios => Document.Scenarios;

    public IReadOnlyList<SweepAxis> Axes { get; }

    public bool Simulated { get; }

    /// <summary>The simulated strategies, or else the compared designs and the criterion's parts.</summary>
    public IReadOnlyList<Contender> Contenders { get; }

    public string Measure => Simulated ? "Mean efficiency" : "Efficiency";

    /// <summary>Where charts hold the other settings: at the middle of numbers, and the first of names.</summary>
    public int Centre => Axes
        .Select((axis, i) => strides[i] * (axis.Numbers is null ? 0 : axis.Ordered(axis.Count)[(axis.Count - 1) / 2]))
        .Sum();

    public ScenarioResult? At(int index) => results.GetValueOrDefault(index);

    public Scenario ScenarioOf(ScenarioResult result) => Document.Study.ScenarioAt(result.Index).Scenario;

    public Measured Efficiency(Contender contender, int index) =>
        At(index) is { } result ? contender.Efficiency(result) : Measured.None;

    /// <summary>The scenario that differs from another only in the value of one setting.</summary>
    public int Move(int index, int axis, int value) => index + ((value - ValueAt(index, axis)) * strides[axis]);

    public string Label(int index, int axis) => Axes[axis].Labels[ValueAt(index, axis)];

    /// <summary>"true ed50 = 60 and patients = 300", without the given axes.</summary>
    public string Settings(int index, params int[] without) => Typeset.List(
        Enumerable.Range(0, Axes.Count)
            .Except(without)
            .Select(axis => $"{Axes[axis].Name} = {Typeset.Shorten(Label(index, axis), 120)}"));

    /// <summary>The scenarios in which a contender has an efficiency, from its worst to its best.</summary>
    public ScenarioResult[] Ranked(Contender contender) =>
    [
        .. Scenarios
            .Where(scenario => double.IsFinite(contender.Efficiency(scenario).Value))
            .OrderBy(scenario => contender.Efficiency(scenario).Value),
    ];

    private int ValueAt(int index, int axis) => index / strides[axis] % Axes[axis].Count;

    private IEnumerable<Contender> Strategies() => Scenarios
        .SelectMany(scenario => scenario.Simulation?.Strategies.Keys ?? [])
        .Distinct()
        .Select(name => new Contender(name, true, scenario =>
            scenario.Simulation?.Strategies.GetValueOrDefault(name)?.Efficiency is { } efficiency
                ? new Measured(efficiency.Mean, efficiency.Mcse)
                : Measured.None));

    private IEnumerable<Contender> ComparedDesigns() => Scenarios
        .SelectMany(scenario => scenario.Plan.Compare.Keys)
        .Distinct()
        .Select(name => new Contender(name, true, scenario =>
            new Measured(scenario.Plan.Compare.GetValueOrDefault(name)?.Efficiency ?? double.NaN)));

    private IEnumerable<Contender> Parts() => Scenarios
        .SelectMany(scenario => scenario.Plan.Parts.Select(part => part.Name))
        .Distinct()
        .Take(Palette.Size)
        .Select(name => new Contender($"optimum, for {name}", false, scenario =>
            new Measured(scenario.Plan.Parts.FirstOrDefault(part => part.Name == name)?.Efficiency ?? double.NaN)));
}
