using System.Diagnostics;

namespace DoseGrain.Tests.Support;

/// <summary>Waits on conditions, so that tests hold on slow machines and waste no time on fast ones.</summary>
public static class Wait
{
    /// <param name="what">Completes the sentence "Gave up waiting until ...".</param>
    /// <param name="patience">By default two minutes.</param>
    public static async Task UntilAsync(Func<Task<bool>> condition, string what, TimeSpan? patience = null)
    {
        var clock = Stopwatch.StartNew();
        while (!await condition())
        {
            if (clock.Elapsed > (patience ?? TimeSpan.FromMinutes(2)))
            {
                throw new TimeoutException($"Gave up waiting until {what}.");
            }

            await Task.Delay(50);
        }
    }

    public static Task UntilAsync(Func<bool> condition, string what, TimeSpan? patience = null) =>
        UntilAsync(() => Task.FromResult(condition()), what, patience);
}
