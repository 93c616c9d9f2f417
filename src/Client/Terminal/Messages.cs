namespace DoseGrain.Client;

/// <summary>Lines on standard error, which leave standard output to the result.</summary>
internal static class Messages
{
    public static void Note(string text) => Console.Error.WriteLine(TerminalText.Safe(text));

    public static void Warning(string text) => Note($"warning: {text}");

    public static void Error(string text) => Note($"error: {text}");
}
