using DoseGrain.Statistics;
using DoseGrain.Studies.Building;
using DoseGrain.Studies.Sweeps;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Searches;

/// <summary>A whole study, with its scenarios, that a search tries.</summary>
internal sealed class Protocol(Mapping tree)
{
    public Mapping Tree => tree;

    /// <summary>The study as JSON, which also tells protocols apart.</summary>
    public string Json { get; } = tree.ToJson();

    /// <summary>The coordinates of each choice's value, in the search's space.</summary>
    public double[][] Point { get; init; } = [];

    public IReadOnlyList<Setting> Settings { get; init; } = [];

    /// <summary>The first of its scenarios.</summary>
    public Scenario First => field ??= ScenarioBuilder.Build(ScenarioBuilder.Resolve(TreeAt(0)));

    public bool HasInterim => First.HasInterim;

    /// <summary>Whether its only interim can neither fit the curve nor stop, so that it is a fixed design.</summary>
    public bool HasIdleInterim => First.Adapts && First.Test?.Futility is null
        && First.Decision is null or { Early.Count: 0, Drop: null }
        && First.Stages.Skip(1).Count(stage => stage.Doses is null) == 1 && First.LacksDosesAtInterim();

    /// <summary>Whether its test takes its critical value from null trials.</summary>
    public bool IsCalibrated => First.Test?.Method == TestMethod.Calibrated
        && (First.HasInterim || First is { Arms.Count: > 0, Response: not NormalResponse });

    public int Scenarios => Sweep.Count;

    /// <summary>The paths in which its scenarios differ.</summary>
    public IReadOnlyList<Axis> Axes => Sweep.Axes;

    /// <summary>Whether its scenarios set their own patients, so that it cannot be resized.</summary>
    public bool VariesPatients =>
        (tree["vary"] as Mapping)?.Entries.Any(axis => axis.Key.Split('.')[^1] == "patients") == true;

    /// <summary>A study with arms keeps its implied truths implied, so that its file gets a flat curve too.</summary>
    private Sweep Sweep => field ??= new Sweep(ImpliedTruths.Add(tree, withFlat: false));

    /// <summary>Why a study's first scenario is invalid, if it is. Simulating the others checks them.</summary>
    public static Fault? FaultOf(Mapping study)
    {
        try
        {
            _ = ScenarioBuilder.Validate(new Protocol(study).First);
            return null;
        }
        catch (InvalidScenarioException fault)
        {
            return Fault.Of(fault);
        }
    }

    public Mapping TreeAt(int scenario) => Sweep.TreeAt(scenario);

    /// <summary>The same protocol with that many times the patients, in the same proportions.</summary>
    public Protocol Enlarged(double factor)
    {
        Node larger = tree;
        IEnumerable<string> stages = First.StatedStages.Select((_, i) => FormattableString.Invariant($"stages.{i}."));
        foreach (string path in stages.SelectMany(stage => (string[])[$"{stage}patients", $"{stage}completers"])
            .Prepend("patients"))
        {
            if (KeyPath.Find(tree, path).Node is Scalar { Number: { } patients })
            {
                larger = KeyPath.Set(larger, path, Scalar.Of(0, Math.Round(factor * patients)));
            }
        }

        // Stages that all state their patients give the total, whatever their rounding.
        bool addsUp = First.Stages.Count > 0 && First.Stages.All(stage => stage.Patients is not null);
        return new Protocol(addsUp ? ((Mapping)larger).Without("patients") : (Mapping)larger);
    }
}

/// <summary>Why a protocol is passed over.</summary>
internal sealed record Fault(string Key, string Problem, string Remedy)
{
    /// <summary>Whether its trials ran, and their results lack a path of the goals.</summary>
    public bool LacksPath { get; init; }

    public static Fault Of(InvalidScenarioException fault) => new(fault.Key, fault.Problem, fault.Remedy);
}
