using System.Diagnostics;

namespace DoseGrain.Client;

/// <summary>Shows how far a design has come, once it has taken long enough for the user to wonder.</summary>
internal sealed class DesignProgress : IProgress<double>, IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(0.5);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly ProgressView view = new(logsAtOnce: true);
    private readonly Lock drawing = new();
    private readonly Timer timer;
    private double bound;
    private bool ended;

    public DesignProgress() => timer = new Timer(_ => Draw(), null, Patience, Period);

    public void Report(double value) => bound = value;

    public void Dispose()
    {
        timer.Dispose();
        lock (drawing)
        {
            ended = true;
            view.Dispose();
        }
    }

    private void Draw()
    {
        lock (drawing)
        {
            if (!ended)
            {
                string known = bound > 0 ? $"; it is at least {Math.Floor(1000 * bound) / 10:F1}% efficient" : "";
                view.Show($"Solving the design, for {clock.Elapsed.TotalSeconds:F0} s so far{known}.");
            }
        }
    }
}
