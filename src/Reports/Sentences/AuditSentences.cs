using DoseGrain.Statistics;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Sentences;

/// <summary>What the records of a trial's interims show.</summary>
internal static class AuditSentences
{
    public static string? Of(IReadOnlyList<InterimAudit>? audits) => Phrases.Join((audits ?? []).Select(Of));

    private static string Of(InterimAudit audit)
    {
        string record = $"The record of the interim before stage {Count(audit.Stage)}, on "
            + $"{Count(audit.Enrolled, "patient")},";
        string late = audit.OnEarlierList is > 0 and int patients
            ? $", apart from {Count(patients, "patient")} enrolled before the decision took effect"
            : "";
        return audit switch
        {
            { Followed: false } => $"{record} shows that the rule was not followed. The warnings say how.",
            { Followed: null } => $"{record} has the rule's decision. The data do not show whether it was carried out.",
            { Overruled: true } => $"{record} shows that the rule said to end the trial, and was overruled. The next "
                + $"stage kept to the rule's allocation{late}.",
            { Stop: true } => $"{record} shows that the rule said to end the trial, and no new stage began.",
            _ => $"{record} shows that the rule was followed{late}.",
        };
    }
}
