using System.Text.Json.Nodes;
using DoseGrain.Statistics;
using static System.FormattableString;

namespace DoseGrain.Studies.Stress;

/// <summary>The conditions in which the true control lies off the historical controls that a study borrows.</summary>
internal static class MovedControls
{
    /// <summary>The distances from the history, in thirds of the SD of one patient, positive towards benefit.</summary>
    private static readonly int[] Thirds = [-1, 1, 2];

    public static IEnumerable<Condition> Of(Scenario planned, int patients, CancellationToken cancellation)
    {
        if (planned is not { Prior.Control: not null, Decision: not null })
        {
            return [];
        }

        PriorSummary prior = Planner.Plan(planned with { Patients = patients }, cancellation).Prior!;
        ControlPriorSummary history = prior.Control!;
        double toHistory = history.Mean - planned.Model.Mean(planned.Doses.Min);
        return Thirds.Select(thirds => new Condition(
            Departure.Control,
            Invariant($"control {Math.Abs(thirds)}/3 SD {(thirds > 0 ? "better" : "worse")} than history"),
            new JsonObject { ["controlShift"] = toHistory + (prior.Direction * thirds * history.PatientSd / 3) }));
    }
}
