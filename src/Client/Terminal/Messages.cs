namespace DoseGrain.Client;

/// <summary>Lines on standard error, which leave standard output to the result.</summary>
internal static class Messages
{
    public static void Note(string text) => Console.Error.WriteLine(text);

    public static void Warning(string text) => Console.Error.WriteLine($"warning: {text}");

    public static void Error(string text) => Console.Error.WriteLine($"error: {text}");
}
