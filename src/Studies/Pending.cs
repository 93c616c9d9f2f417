// Declared ahead of their implementations so that the other projects can compile.
#pragma warning disable CA1822
using DoseGrain.Statistics;

namespace DoseGrain.Studies;

public static class StudyLimits
{
    public const int FileBytes = 2 << 20;
}

public sealed class Study
{
    /// <summary>The study's name; without one, its file's.</summary>
    public string Name => "";
    public string Source => "";
    public string Text => "";
    public string ResolvedJson => "";
    /// <summary>Without simulation and vary. Throws StudyException where only the sweep completes the study.</summary>
    public Scenario Design => throw new NotImplementedException();
    public IReadOnlyList<string> Warnings => [];
    public IReadOnlyList<VariedPath> Varied => [];
    public int ScenarioCount => 1;
    /// <summary>Null without a simulation, or where the seed is varied.</summary>
    public long? Seed => null;
    public static Study Load(string path) => throw new NotImplementedException();
    public static Study Parse(ReadOnlySpan<byte> bytes, string source) => throw new NotImplementedException();
    public static Study Parse(string text, string source) => throw new NotImplementedException();
    /// <summary>The same text without simulation and vary, which are then not checked.</summary>
    public static Study ParseDesign(string text, string source) => throw new NotImplementedException();
    public IReadOnlyList<Setting> SettingsAt(int index) => [];
    public StudyScenario ScenarioAt(int index) => throw new NotImplementedException();
    /// <summary>Gives a fault that Planner, Simulator or Analysis found its file, line and scenario.</summary>
    public StudyException Locate(InvalidScenarioException fault, int? scenario = null) => throw new NotImplementedException();
}

public static class ScenarioJson
{
    public static Scenario Read(string json) => throw new NotImplementedException();
}

public sealed record Example(string Name, string Summary, string Text);

public static class Examples
{
    public static IReadOnlyList<Example> All => [];
    public static Example? Find(string name) => null;
}

/// <param name="Name">The file's name, without its folder.</param>
/// <param name="Responses">The names of the model's responses, in the order of the means.</param>
public sealed record DataFile(string Name, string Sha256, TrialData Data, IReadOnlyList<string> Responses, IReadOnlyList<string> Warnings)
{
    public int Enrolled => 0;
    public int Pending => 0;
}
