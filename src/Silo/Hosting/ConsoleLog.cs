using System.Globalization;
using DoseGrain.Grains.Interfaces;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;

namespace DoseGrain.Silo;

/// <summary>A serving silo's log on standard error: a line for each event, as text or as JSON.</summary>
internal static class ConsoleLog
{
    private const string Own = "DoseGrain";

    public static void AddConsoleLog(this ILoggingBuilder logging, LogLevel level, bool json)
    {
        // The libraries warn at length of every failure that the grains then mend and report in one line.
        logging.SetMinimumLevel(level <= LogLevel.Debug ? LogLevel.Information : LogLevel.Critical)
            .AddFilter(Own, level)
            .AddConsoleFormatter<LineFormatter, ConsoleFormatterOptions>()
            .AddJsonConsole(format =>
            {
                format.TimestampFormat = "O";
                format.UseUtcTimestamp = true;
            })
            .AddConsole(console =>
            {
                console.LogToStandardErrorThreshold = LogLevel.Trace;
                console.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite;
                console.FormatterName = json ? ConsoleFormatterNames.Json : LineFormatter.FormatName;
            });
    }

    /// <summary>For people: an exception gives its cause, and leaves its stack trace to the JSON form.</summary>
    private sealed class LineFormatter() : ConsoleFormatter(FormatName)
    {
        public const string FormatName = "line";

        public override void Write<TState>(
            in LogEntry<TState> logEntry, IExternalScopeProvider? scopeProvider, TextWriter textWriter)
        {
            string time = DateTime.UtcNow.ToString("u", CultureInfo.InvariantCulture);
            string level = logEntry.LogLevel switch
            {
                >= LogLevel.Error => "error: ",
                LogLevel.Warning => "warning: ",
                _ => "",
            };
            string source = logEntry.Category.StartsWith(Own, StringComparison.Ordinal)
                ? ""
                : $"The library {logEntry.Category} says: ";
            string cause = logEntry.Exception is { } exception ? $" ({FirstLine(Causes.Explain(exception))})" : "";
            textWriter.WriteLine($"{time} {level}{source}{FirstLine(logEntry.Formatter(logEntry.State, null))}{cause}");
        }

        private static string FirstLine(string text) =>
            string.Concat(text.TakeWhile(letter => letter != '\n').Where(letter => !char.IsControl(letter)));
    }
}
