using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Client;

/// <summary>Turns whatever a command throws into one plain message and an exit status.</summary>
internal static class Failures
{
    public const int Failed = 1;
    public const int BadInput = 2;

    public static int Report(Exception failure)
    {
        if (failure is AggregateException { InnerException: { } first })
        {
            return Report(first);
        }

        Messages.Error(failure is OperationCanceledException ? "Interrupted." : failure.Message);
        return failure is InputException or InvalidScenarioException ? BadInput : Failed;
    }
}
