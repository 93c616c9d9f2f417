using Xunit;

namespace DoseGrain.Tests.Support;

/// <summary>Programs beyond the .NET SDK that some tests need.</summary>
public static class Tools
{
    /// <summary>The program's full path, or null if it is not on the PATH.</summary>
    public static string? Find(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? program + ".exe" : program))
            .FirstOrDefault(File.Exists);

    public static string Require(string program) =>
        Find(program) ?? throw new InvalidOperationException($"This test needs {program}, which is not on the PATH.");

    /// <summary>Why a test is skipped, or null if it runs. With DOSEGRAIN_REQUIRE_TOOLS=1 it always runs.</summary>
    public static string? SkipReason(params string[] programs)
    {
        string[] absent = [.. programs.Where(program => Find(program) is null)];
        bool required = Environment.GetEnvironmentVariable("DOSEGRAIN_REQUIRE_TOOLS") == "1";
        return required || absent.Length == 0 ? null : $"Needs {string.Join(" and ", absent)} on the PATH.";
    }
}

/// <summary>A test that is skipped, with the reason, where one of the programs is absent.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class ToolFactAttribute : FactAttribute
{
    public ToolFactAttribute(params string[] programs) => Skip = Tools.SkipReason(programs);
}

/// <summary>A theory that is skipped, with the reason, where one of the programs is absent.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class ToolTheoryAttribute : TheoryAttribute
{
    public ToolTheoryAttribute(params string[] programs) => Skip = Tools.SkipReason(programs);
}
