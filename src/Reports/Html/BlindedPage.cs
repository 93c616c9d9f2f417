using DoseGrain.Reports.Sentences;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Html;

/// <summary>
/// An interim's decision for those who must stay blind. The next allocation, the powers, a fallback and the warnings
/// would each tell something of the results, so it has none of them. Nor has it the data's hash: a file of summaries
/// has so few possible contents that trying them all gives it away.
/// </summary>
internal static class BlindedPage
{
    public const string Kind = "Interim decision, for the blinded team";

    public static Markup Render(InterimDocument document)
    {
        InterimResult interim = document.Interim;
        string next = $"stage {Count(interim.Stage)}, with {Count(interim.Design.Patients!.Sum(), "new patient")}";
        string? ending = interim.Decision is { EndsTrial: true } ? "The decision rule says to end the trial."
            : interim.Futility is { Stop: true } ? "The futility rule says to stop the trial."
            : null;
        Passage decision = ending is not null
            ? new(ending, $"The rule is non-binding. Going on would mean {next}.")
            : document.IsEnrolmentComplete ? new("The trial goes on. It is fully enrolled.")
            : new($"The trial goes on to {next}.", "Their doses come from the unblinded team's randomisation list.");
        return $"""
            {Prose.Answer(decision)}
            {Prose.Facts(
                ("Patients enrolled", Count(document.Data.Enrolled)),
                (document.Data.Data.Visits is null ? "With an outcome" : "With the last visit",
                    Count(document.Data.Enrolled - document.Data.Pending)),
                ("Engine version", document.ComputedBy))}
            <p>Stages are counted from 0. This page has no results by arm and no allocation. Every other file that was
            written with it is unblinded.</p>
            """;
    }
}
