using DoseGrain.Statistics;
using MathNet.Numerics;
using static System.FormattableString;

namespace DoseGrain.Studies.Data;

/// <summary>
/// Compares the numbers of patients with the study's plan. Arms that were pooled, rows that were lost and patients who
/// count twice show here, even where no column tells of them.
/// </summary>
internal static class PlannedAllocation
{
    /// <summary>The chance of a warning under simple randomisation. Blocks make it smaller.</summary>
    private const double FalseAlarmRate = 0.001;

    /// <summary>Trials enrol a few more patients than planned, but not this many times as many.</summary>
    private const double LargestOverrun = 1.5;

    public static void Check(Table table, Layout layout, TrialData data)
    {
        Scenario study = table.Spec.Scenario;
        int enrolled = data.Groups.Sum(group => group.Enrolled);
        if (enrolled > LargestOverrun * study.TotalPatients)
        {
            table.Notes.Warn(
                Invariant($"The data have {enrolled} patients, and the study plans {study.TotalPatients}. ")
                + "Check that no patient has several rows, and that the rows are of one trial.");
        }

        bool IsControl(Cell cell) =>
            (table.Spec.ArmDose(cell) ?? DoseLabel.Parse(cell)?.Amount.AsNumber) == study.Doses.Min;
        if (layout.Dose is { } column && !data.Groups.Any(group => group.Dose == study.Doses.Min)
            && table.Selection.Dropped.Select(row => row[column]).Distinct().Any(IsControl))
        {
            table.Notes.Warn("The filters drop every row of the study's lowest dose. If that is the control, repeat "
                + "--where with its value, or give its rows the value that you keep.");
        }

        bool inFirstStage = study.Stages.Count <= 1 || enrolled <= FirstStageSize(study, study.TotalPatients);
        if ((data.Stages is [var first, ..] ? first : inFirstStage ? data : null) is not { } observed)
        {
            return;
        }

        if (study.Arms.Count > 0)
        {
            IEnumerable<int> ratios =
                study.Stages is [{ Ratios: { } own }, ..] ? own : study.Arms.Select(arm => arm.Ratio);
            CheckShares(
                table, observed, [.. study.TrialArms.Select(arm => arm.Key)], [.. ratios.Select(r => (double)r)]);
        }
        else if (study.Stages is [{ Doses: { } doses } stage, ..])
        {
            CheckShares(table, observed, doses, stage.Weights ?? [.. doses.Select(_ => 1.0)]);
        }
    }

    /// <param name="total">The size of the whole trial, if it is known.</param>
    /// <returns>Null where the study does not settle the size.</returns>
    public static double? FirstStageSize(Scenario study, double? total) => study.Stages switch
    {
        [] or [{ Completers: not null }, ..] => null,
        [{ Patients: { } patients }, ..] => patients,
        [var first, ..] => (first.Share ?? (1.0 / study.Stages.Count)) * total,
    };

    /// <summary>The likelihood ratio test of the planned shares, among the patients at the planned doses.</summary>
    private static void CheckShares(
        Table table, TrialData data, IReadOnlyList<double> doses, IReadOnlyList<double> weights)
    {
        double[] counts = new double[doses.Count];
        foreach (DoseGroup group in data.Groups)
        {
            (int nearest, double dose) = doses.Index().MinBy(planned => Math.Abs(planned.Item - group.Dose));
            counts[nearest] += group.Dose == dose || StudyDoses.IsNear(group.Dose, dose) ? group.Enrolled : 0;
        }

        double[] expected = [.. weights.Select(weight => counts.Sum() * weight / weights.Sum())];
        double deviance = 2 * counts.Zip(expected, (n, mean) => n > 0 && mean > 0 ? n * Math.Log(n / mean) : 0).Sum();
        if (doses.Count > 1 && deviance > 0
            && SpecialFunctions.GammaUpperRegularized((doses.Count - 1) / 2.0, deviance / 2) < FalseAlarmRate)
        {
            static string List(IEnumerable<double> values) =>
                string.Join(", ", values.Select(value => Invariant($"{value:0.######}")));
            string where = table.Spec.Arms is { } arms
                ? $"In the arms {string.Join(", ", doses.Select(arms.NameOf))}"
                : $"At the doses {List(doses)}";
            table.Notes.Warn($"{where} the study's first stage has {List(counts)} patients, where "
                + $"its allocation gives about {List(expected.Select(mean => Math.Round(mean)))}. Check that no arms "
                + "were pooled, and that no rows are missing.");
        }
    }
}
