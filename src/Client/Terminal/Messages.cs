using System.Text.Json;
using DoseGrain.Silo;

namespace DoseGrain.Client;

/// <summary>Lines on standard error, which leave standard output to the result.</summary>
internal static class Messages
{
    public static void Note(string text) => Streams.Current.Error.WriteLine(TerminalText.Safe(text));

    public static void Warning(string text) => Note($"warning: {text}");

    public static void Warnings(IEnumerable<string> texts) => texts.ToList().ForEach(Warning);

    /// <summary>For a program that asks, it is one line of JSON with the fields of the API's errors.</summary>
    public static void Error(string text, Fault? fault = null) => Note(
        Environment.GetEnvironmentVariable("DOSEGRAIN_ERROR_FORMAT") == "json"
            ? JsonSerializer.Serialize(new Dictionary<string, object?>(fault?.Fields ?? []) { ["detail"] = text })
            : $"error: {text}");
}
