using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Tables;
using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Reports;

/// <summary>The next stage of a running trial, chosen from a data file.</summary>
public sealed record InterimDocument(Study Study, DataFile Data, InterimResult Interim) : Document(Study)
{
    internal Subject<InterimResult> Subject => new(Study, null, Interim);

    /// <summary>The new patients as the randomisation list has them or, without a list, as they were chosen.</summary>
    internal Design NextStage => List?.Design ?? Interim.Design;

    /// <summary>An interim that waits for completers may come when no patient is left to enrol.</summary>
    internal bool IsEnrolmentComplete => Interim.Design.Patients!.Sum() == 0;

    /// <summary>The patients so far and those of <see cref="NextStage"/>, pooled.</summary>
    internal Design Overall
    {
        get
        {
            ArmLabel[] arms = Interim.Overall.Labels();
            int Total(ArmLabel arm) =>
                Interim.Overall.PatientsOn(arm) - Interim.Design.PatientsOn(arm) + NextStage.PatientsOn(arm);
            return List is null ? Interim.Overall : Amounts.DesignOf(arms, [.. arms.Select(Total)]);
        }
    }

    internal override Passage Opening => InterimSentences.Opening(this);

    internal override DataFile DataFile => Data;

    private protected override IEnumerable<string> ResultWarnings() =>
        [.. Data.Warnings, .. Interim.Fit.Warnings, .. Interim.Warnings];
}
