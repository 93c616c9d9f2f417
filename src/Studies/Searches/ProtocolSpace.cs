using DoseGrain.Statistics;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Searches;

/// <summary>The protocols that some choices make of a study, and an account of those that have been tried.</summary>
internal class ProtocolSpace(Mapping study, IReadOnlyList<Choice> choices)
{
    /// <summary>The keys of the rules by which an interim can end a trial.</summary>
    public static readonly string[] StoppingRules = ["test.futility", "decision.early", "decision.drop"];

    private readonly Dictionary<string, Fault?> tried = [];
    private readonly List<Fault> faults = [];

    public IReadOnlyList<Choice> Choices => choices;

    public double Count => choices.Aggregate(1.0, (count, choice) => count * choice.Count);

    public int Tried => tried.Count;

    /// <summary>One for each protocol that was passed over, in the order in which they were found.</summary>
    public IReadOnlyList<Fault> Faults => faults;

    /// <summary>Whether some of its protocols may end at an interim.</summary>
    public bool MayStop => StoppingRules.Any(rule => KeyPath.Find(study, rule).Node is not null
        || choices.Any(choice => KeyPath.Leads(choice.Path, rule) || KeyPath.Leads(rule, choice.Path)));

    /// <summary>Points that a search should try first.</summary>
    public virtual IEnumerable<double[][]> Starts =>
        [[.. choices.Select(choice => choice.Near(KeyPath.Find(study, choice.Path).Node))]];

    public static int Depth(string path) => path.AsSpan().Count('.');

    /// <summary>Every point of a space that can be counted, the first choice changing slowest.</summary>
    public IEnumerable<double[][]> All() => choices.Aggregate(
        (IEnumerable<double[][]>)[[]],
        (points, choice) => points.SelectMany(point => Enumerable.Range(0, (int)choice.Count)
            .Select(index => (double[][])[.. point, choice.PlaceOf(index)])));

    /// <summary>Counts the protocol at a point as tried.</summary>
    /// <returns>Null if it is invalid.</returns>
    public Protocol? Try(double[][] point)
    {
        (Protocol? protocol, Fault? fault) = Build(point);
        string key = protocol?.Json ?? string.Join(' ', SettingsAt(point).Select(setting => setting.Json));
        if (tried.TryAdd(key, null)
            && (fault ?? Protocol.FaultOf(protocol!.Tree) ?? IdleInterim(protocol)) is { } found)
        {
            PassOver(key, found);
        }

        return tried[key] is null ? protocol : null;
    }

    /// <summary>The protocol at a point, valid or not, without counting it.</summary>
    public Protocol? Peek(double[][] point) => Build(point).Protocol;

    /// <summary>Notes a fault that only simulating has shown.</summary>
    public void PassOver(Protocol protocol, Fault fault) => PassOver(protocol.Json, fault);

    /// <summary>A protocol without an interim has no strategy no-look, so its file must not ask for it.</summary>
    private static Mapping WithApplicableStrategies(Mapping tree)
    {
        static bool IsNoLook(Node name) => name is Scalar { Text: StrategyNames.NoLook };
        if (tree["simulation"] is not Mapping simulation || simulation["strategies"] is not Sequence names
            || !names.Items.Any(IsNoLook) || new Protocol(tree).HasInterim)
        {
            return tree;
        }

        Node[] others = [.. names.Items.Where(name => !IsNoLook(name))];
        return tree.With(new Entry("simulation", 0, others.Length == 0
            ? simulation.Without("strategies")
            : simulation.With(new Entry("strategies", 0, new Sequence(0, others)))));
    }

    /// <summary>A whole is set before its parts, in whichever order the two are listed.</summary>
    private Mapping TreeAt(double[][] point) => Applied(point)
        .OrderBy(each => Depth(each.Choice.Path))
        .Aggregate(study, (tree, each) => (Mapping)KeyPath.Set(tree, each.Choice.Path, each.Choice.ValueAt(each.At)));

    private IEnumerable<(Choice Choice, double[] At)> Applied(double[][] point) =>
        choices.Zip(point).Where(pair => Applies(pair.First, point));

    protected virtual bool Applies(Choice choice, double[][] point) => true;

    /// <summary>Weights that leave the interim nothing to fit make a fixed design, not an adaptive one.</summary>
    private Fault? IdleInterim(Protocol protocol) => choices.OfType<WeightChoice>().Any() && protocol.HasIdleInterim
        ? new Fault(
            "stages",
            "The patients before the interim are on too few doses to fit the curve, so it would never adapt.",
            "Give the first stage more doses.")
        : null;

    private void PassOver(string key, Fault fault)
    {
        if (tried.GetValueOrDefault(key) is null)
        {
            tried[key] = fault;
            faults.Add(fault);
        }
    }

    private Setting[] SettingsAt(double[][] point) =>
        [.. Applied(point).Select(each => each.Choice.SettingAt(each.At))];

    private (Protocol? Protocol, Fault? Fault) Build(double[][] point)
    {
        try
        {
            Mapping tree = WithApplicableStrategies(TreeAt(point));
            return (new Protocol(tree) { Point = point, Settings = SettingsAt(point) }, null);
        }
        catch (InvalidScenarioException fault)
        {
            return (null, Fault.Of(fault));
        }
    }
}
