using DoseGrain.Statistics;

namespace DoseGrain.Reports.Tables;

/// <summary>The checks of a trial against its interims' records. People read them as sentences.</summary>
internal static class AuditTables
{
    public static TableList<FitResult> All { get; } =
        new(Table<FitResult>.Of("interims", at => at.Result.Interims ?? []).Fields(audit => audit));
}
