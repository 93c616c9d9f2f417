using System.Text.Json.Nodes;

namespace DoseGrain.Tests.Support;

/// <summary>What a process left when it ended.</summary>
public sealed record ProcessResult(int ExitCode, string Output, string Error)
{
    /// <summary>Fails, with all that the process said, unless it exited with 0.</summary>
    public ProcessResult Succeeded() =>
        ExitCode == 0 ? this : throw new InvalidOperationException($"Exit status {ExitCode}:\n{Error}\n{Output}");

    public JsonNode Json() => JsonNode.Parse(Succeeded().Output)!;
}
