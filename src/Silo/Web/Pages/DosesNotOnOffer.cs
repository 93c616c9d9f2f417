using DoseGrain.Statistics;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Silo.Web.Pages;

/// <summary>
/// Warns of doses in a stage or a compared design that are not on offer. A study may have them on purpose, but in the
/// editor they are mostly left over from the example that it began as.
/// </summary>
internal static class DosesNotOnOffer
{
    /// <summary>Levels in steps are computed, so they may differ from a stated dose by rounding.</summary>
    private const double Tolerance = 1e-9;

    public static IEnumerable<string> In(Scenario scenario)
    {
        IEnumerable<(string Name, IReadOnlyList<double> Doses)> designs = scenario.StatedStages
            .Select((stage, index) => ($"Stage {Count(index)}", stage.Doses ?? []))
            .Concat(scenario.Compare.Select(design => ($"The compared design “{design.Name}”", design.Doses)));
        return from design in designs
               where scenario.Arms.Count == 0
               let strays = design.Doses.Where(dose => !IsOffered(scenario.Doses, dose)).ToArray()
               where strays.Length > 0
               select $"{design.Name} has {(strays.Length == 1 ? "a dose that is" : "doses that are")} not on offer: "
                   + $"{List(Distinct(strays))}. Correct its doses, or the study's.";
    }

    private static bool IsOffered(DoseRegion region, double dose) => region.Levels is { } levels
        ? levels.Any(level => Math.Abs(level - dose) <= Tolerance * (region.Max - region.Min))
        : dose >= region.Min && dose <= region.Max;
}
