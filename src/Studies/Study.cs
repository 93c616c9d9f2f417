using System.Text;
using DoseGrain.Statistics;
using DoseGrain.Studies.Building;
using DoseGrain.Studies.Grammar;
using DoseGrain.Studies.Sweeps;
using DoseGrain.Studies.Syntax;
using DoseGrain.Studies.Text;
using static System.FormattableString;

namespace DoseGrain.Studies;

/// <summary>A study file whose every scenario has been checked. It never changes, and threads may share it.</summary>
public sealed class Study
{
    private const int ListedWarnings = 20;
    private const int LongestSetting = 100;

    private readonly Mapping written;
    private readonly Mapping tree;
    private readonly Sweep sweep;
    private readonly Lazy<Scenario> design;

    private Study(Mapping tree, DecodedText text, string source, bool designOnly)
    {
        this.tree = written = tree;
        Text = text.Text;
        Source = source;

        // A list of dropouts follows the dose levels in the order in which the study gives them.
        Mapping Simulation() =>
            (Mapping)StudyGrammar.Study.Read(written.Only("doses", "simulation"), Reading.AsGiven);
        if (designOnly)
        {
            // A misspelt key is an error wherever it stands.
            Located(null, Simulation);
        }

        this.tree = tree = designOnly ? tree.Without("simulation", "vary") : ImpliedTruths.Add(tree);
        sweep = Located(null, () => new Sweep(tree));
        design = new Lazy<Scenario>(() => Located(null, () =>
        {
            Scenario problem = Checked(sweep.Base.Without("simulation")).Scenario;
            return problem.Arms.Count > 0 || problem.PowerAllowsForDropout
                ? SimulationBuilder.WithExpectedDropout(problem, Simulation())
                : problem;
        }));
        List<string> warnings = CheckScenarios();
        Node[][] values = Located(null, CanonicalValues);
        Varied = [.. sweep.Axes.Zip(values, Describe)];
        Mapping resolved = Located(null, () => Resolve(values));
        ResolvedJson = resolved.ToJson();
        Vary = resolved.Entry("vary");
        Data = Located(null, () => DataGrammar.Options(resolved));
        Name = resolved["name"]?.AsText() is { Length: > 0 } name ? name : Path.GetFileNameWithoutExtension(source);
        Seed = sweep.Axes.Any(axis => KeyPath.Leads(axis.Path, "simulation.seed")) ? null : ScenarioSeed();
        if (text.Guessed && !Ascii.IsValid(ResolvedJson))
        {
            warnings.Add("The study is not in UTF-8, and was read as Windows-1252. Check the accents in its names.");
        }

        Warnings = warnings;
    }

    /// <summary>The study's name; without one, its file's.</summary>
    public string Name { get; }

    /// <summary>The path or name under which it was read.</summary>
    public string Source { get; }

    /// <summary>The text as it was written.</summary>
    public string Text { get; }

    /// <summary>The study with its defaults, in one canonical spelling. It parses back to the same study.</summary>
    public string ResolvedJson { get; }

    /// <summary>The design problem, without <c>simulation</c> and <c>vary</c>.</summary>
    /// <exception cref="StudyException">The study has a meaning only with the values of its sweep.</exception>
    public Scenario Design => design.Value;

    /// <summary>How its data files are read.</summary>
    public DataOptions Data { get; }

    public IReadOnlyList<string> Warnings { get; }

    public IReadOnlyList<VariedPath> Varied { get; }

    public int ScenarioCount => sweep.Count;

    /// <summary>
    /// The protocols among the scenarios. Scenarios that differ only in what is simulated have the same.
    /// </summary>
    internal int ProtocolCount => Varied.Where(axis => !axis.Path.StartsWith("simulation", StringComparison.Ordinal))
        .Aggregate(1, (product, axis) => product * axis.Values.Count);

    /// <summary>Null without a simulation, or where the seed is varied.</summary>
    public long? Seed { get; }

    /// <summary>Whether it has the key <c>optimize</c>, which only a <see cref="Search"/> reads.</summary>
    public bool HasSearch => tree["optimize"] is not null;

    internal Mapping Tree => tree;

    /// <summary>Whether the last path of <see cref="Vary"/> lists truths that the study's arms imply.</summary>
    internal bool HasImpliedTruths => ImpliedTruths.AreAdded(written, tree);

    /// <summary>The key <c>vary</c> in canonical form, if there is one.</summary>
    internal Entry? Vary { get; }

    /// <exception cref="InputException">The file cannot be read, or the study is at fault.</exception>
    public static Study Load(string path) => Parse(InputFile.Read(path, StudyLimits.FileBytes), path);

    /// <summary>Loads a study without its <c>simulation</c> and <c>vary</c>, whose meaning is not checked.</summary>
    public static Study LoadDesign(string path) => ParseDesign(InputFile.Read(path, StudyLimits.FileBytes), path);

    /// <param name="source">The name that messages give the study.</param>
    /// <exception cref="StudyException">The study, or one of its scenarios, is at fault.</exception>
    public static Study Parse(ReadOnlySpan<byte> bytes, string source) => Read(Decode(bytes, source), source);

    /// <inheritdoc cref="Parse(ReadOnlySpan{byte}, string)"/>
    public static Study Parse(string text, string source) => Read(Accept(text, source), source);

    /// <summary>Parses a study without its <c>simulation</c> and <c>vary</c>, whose meaning is not checked.</summary>
    public static Study ParseDesign(string text, string source) => Read(Accept(text, source), source, designOnly: true);

    /// <inheritdoc cref="ParseDesign(string, string)"/>
    public static Study ParseDesign(ReadOnlySpan<byte> bytes, string source) =>
        Read(Decode(bytes, source), source, designOnly: true);

    public IReadOnlyList<Setting> SettingsAt(int index) =>
        [.. Varied.Zip(sweep.Choices(index), (varied, choice) => varied.Values[choice])];

    public StudyScenario ScenarioAt(int index)
    {
        Mapping resolved = ScenarioBuilder.Resolve(sweep.TreeAt(index));
        return new StudyScenario(index, SettingsAt(index), resolved.ToJson(), ScenarioBuilder.Build(resolved));
    }

    /// <exception cref="StudyException">The scenario has no simulation, or no design to simulate.</exception>
    public Simulator SimulatorAt(int index) => Located(index, () =>
        ScenarioAt(index).Scenario is { Simulation: not null } scenario
            ? new Simulator(scenario)
            : throw new InvalidScenarioException("simulation", "There are no trials.", "Add simulation: {seed: 1}."));

    /// <summary>Gives a fault that solving or simulating found its file, its line and its scenario.</summary>
    /// <param name="scenario">The scenario's index, or null for <see cref="Design"/>.</param>
    public StudyException Locate(InvalidScenarioException fault, int? scenario = null)
    {
        if (scenario is not { } index || sweep.Axes.Count == 0 || KeyPath.Leads("vary", fault.Key) || InBase(fault))
        {
            return new StudyException(Source, LineOf(written, fault.Key), fault.Key, fault.Problem, fault.Remedy);
        }

        IEnumerable<string> settings = sweep.Axes.Zip(
            sweep.Choices(index),
            (axis, choice) => $"{axis.Path} = {Shorten(SettingLabels.Full(axis.Values[choice]))}");
        string problem =
            Invariant($"{fault.Problem} This is scenario {index}, where {string.Join(" and ", settings)}.");
        return new StudyException(Source, LineOf(sweep.TreeAt(index), fault.Key), fault.Key, problem, fault.Remedy);
    }

    /// <summary>Runs a step of solving or simulating, and throws its fault as <see cref="Locate"/> gives it.</summary>
    public T Located<T>(int? scenario, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (InvalidScenarioException fault)
        {
            throw Locate(fault, scenario);
        }
    }

    /// <summary>A study file's keys and values, unchecked.</summary>
    internal static Mapping TreeOf(ReadOnlySpan<byte> bytes, string source) => TreeOf(Decode(bytes, source), source);

    private static int LineOf(Mapping root, string key) => Math.Max(KeyPath.Find(root, key).Line, 1);

    private static string Shorten(string text) => text.Length > LongestSetting ? text[..LongestSetting] + "..." : text;

    private static DecodedText Decode(ReadOnlySpan<byte> bytes, string source) =>
        bytes.Length <= StudyLimits.FileBytes ? DecodedText.From(bytes) : throw TooLong(source);

    private static DecodedText Accept(string text, string source) =>
        text.Length <= StudyLimits.FileBytes ? new DecodedText(DecodedText.Tidy(text), false) : throw TooLong(source);

    private static StudyException TooLong(string source) => new(
        source,
        0,
        "",
        Invariant($"The study is larger than the limit of {StudyLimits.FileBytes >> 20} MB."),
        "Write long lists of values as {from, to, count}, or split the study.");

    private static Study Read(DecodedText text, string source, bool designOnly = false) =>
        new(TreeOf(text, source), text, source, designOnly);

    private static Mapping TreeOf(DecodedText text, string source) => text.IsBinary
        ? throw new StudyException(source, 0, "", "This is not a text file.", "Give a study in YAML or JSON.")
        : StudySyntax.Parse(text.Text, source);

    private static (Scenario Scenario, IReadOnlyList<string> Warnings) Checked(Mapping scenarioTree)
    {
        Scenario scenario = ScenarioBuilder.Build(ScenarioBuilder.Resolve(scenarioTree));
        return (scenario, ScenarioBuilder.Validate(scenario));
    }

    private static VariedPath Describe(Axis axis, Node[] values) => new(
        axis.Path,
        [
            .. values.Zip(SettingLabels.Of(values), (value, label) => new Setting(
                axis.Path,
                value.ToJson(),
                label,
                value is Scalar { Number: < double.PositiveInfinity } scalar ? scalar.Number : null)),
        ]);

    /// <summary>Whether the study has the same fault without its sweep, so that no scenario is to blame.</summary>
    private bool InBase(InvalidScenarioException fault)
    {
        try
        {
            Checked(sweep.Base);
            return false;
        }
        catch (InvalidScenarioException own)
        {
            return own.Message == fault.Message && !sweep.Axes.Any(axis => KeyPath.Leads(axis.Path, fault.Key));
        }
    }

    private List<string> CheckScenarios()
    {
        var warnings = new List<string>();
        for (int index = 0; index < sweep.Count; index++)
        {
            IReadOnlyList<string> found = Located(index, () => Checked(sweep.TreeAt(index)).Warnings);
            warnings.AddRange([.. found.Except(warnings).Take(ListedWarnings - warnings.Count)]);
        }

        return warnings;
    }

    private Node[][] CanonicalValues()
    {
        sweep.RefuseHiddenAxes();
        return [.. sweep.Axes.Select(axis => axis.Values.Select(value => sweep.Canonical(axis, value)).ToArray())];
    }

    private Mapping Resolve(Node[][] values)
    {
        // The defaults of one type would be unknown keys under another.
        bool typeVaries = sweep.Axes.Any(axis => axis.Path.Split('.')[^1] == TypedShape.Type);
        var reading = new Reading(Required: false, Defaults: !typeVaries);
        var resolved = (Mapping)StudyGrammar.Study.Read(tree.Without("$schema", "vary", "optimize"), reading);
        resolved = VisitGrammar.WithoutDefaultFollowUp(resolved);
        static Entry Listed(Axis axis, Node[] list) => new(axis.Path, 0, (Node?)axis.Range ?? new Sequence(0, list));
        Entry[] vary = [.. sweep.Axes.Zip(values, Listed)];
        return vary.Length == 0 ? resolved : resolved.With(new Entry("vary", 0, new Mapping(0, vary)));
    }

    private long? ScenarioSeed() =>
        KeyPath.Find(ScenarioBuilder.Resolve(sweep.TreeAt(0)), "simulation.seed").Node?.AsWhole();
}
