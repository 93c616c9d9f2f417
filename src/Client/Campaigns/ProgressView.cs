using System.Diagnostics;
using DoseGrain.Grains.Interfaces;

namespace DoseGrain.Client;

/// <summary>Progress on standard error: a bar in a terminal, and a line now and then in a log.</summary>
/// <param name="logsAtOnce">Whether a log gets the first line without a wait.</param>
internal sealed class ProgressView(bool logsAtOnce = false) : IDisposable
{
    private const int BarWidth = 20;

    private static readonly TimeSpan LogPeriod = TimeSpan.FromSeconds(5);

    private readonly bool isTerminal =
        !Streams.AreDiverted && !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    private readonly Stopwatch sinceLine = Stopwatch.StartNew();
    private bool isDue = logsAtOnce;
    private int drawn;

    public void Show(CampaignStatus status) => Show(status.Progress, StatusView.Progress(status));

    public void Show(string line)
    {
        if (isTerminal)
        {
            // A line that wraps could not be drawn over.
            int room = Console.WindowWidth > 1 ? Console.WindowWidth - 1 : line.Length;
            Draw(line[..Math.Min(line.Length, room)]);
        }
        else if (isDue || sinceLine.Elapsed >= LogPeriod)
        {
            Messages.Note(line);
            sinceLine.Restart();
            isDue = false;
        }
    }

    /// <summary>Clears the bar away.</summary>
    public void Dispose()
    {
        if (drawn > 0)
        {
            Draw("");
        }
    }

    private void Show(double share, string text) =>
        Show($"[{new string('#', (int)(BarWidth * share)).PadRight(BarWidth, '.')}] {text}");

    private void Draw(string line)
    {
        Streams.Current.Error.Write($"{line.PadRight(drawn)}\r");
        drawn = line.Length;
    }
}
