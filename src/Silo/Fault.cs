using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Silo;

/// <summary>A fault in the user's input, in fields that a program can read.</summary>
internal sealed record Fault(string Title, Dictionary<string, object?> Fields)
{
    /// <returns>Null where the failure has only a message.</returns>
    public static Fault? Of(Exception failure) => failure switch
    {
        StudyException fault => InStudy(fault.Line, fault.Key, fault.Problem, fault.Remedy),
        InvalidScenarioException fault => InStudy(0, fault.Key, fault.Problem, fault.Remedy),
        DataFileException fault => new("The data have a fault", new()
        {
            ["row"] = fault.Row > 0 ? fault.Row : null,
            ["column"] = fault.Column,
            ["problem"] = fault.Problem,
            ["remedy"] = fault.Remedy,
        }),
        _ => null,
    };

    private static Fault InStudy(int line, string key, string problem, string remedy) =>
        new("The study has a fault", new()
        {
            ["line"] = line > 0 ? line : null,
            ["key"] = key.Length > 0 ? key : null,
            ["problem"] = problem,
            ["remedy"] = remedy,
        });
}
