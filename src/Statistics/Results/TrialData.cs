namespace DoseGrain.Statistics;

/// <summary>The patients at one dose.</summary>
/// <param name="Enrolled">All who got the dose.</param>
/// <param name="Observed">Those with an outcome.</param>
/// <param name="Means">
/// The mean of each response; for a binary one, the share of responders, and for counts the events per unit of
/// exposure. NaN if none was observed.
/// </param>
public sealed record DoseGroup(double Dose, int Enrolled, int Observed, IReadOnlyList<double> Means)
{
    /// <summary>For one normal response, if known: the outcomes' sum of squares about this group's mean.</summary>
    public double? Squares { get; init; }
}

/// <summary>The patients who had one count of events, at one dose and with one exposure.</summary>
public readonly record struct CountFrequency(double Dose, double Count, double Exposure, int Patients)
{
    /// <summary>The same patients in order, with rows that are alike joined.</summary>
    public static IReadOnlyList<CountFrequency> Tabulate(IEnumerable<CountFrequency> rows) =>
    [
        .. rows.GroupBy(row => (row.Dose, row.Exposure, row.Count))
            .OrderBy(alike => alike.Key)
            .Select(alike => alike.First() with { Patients = alike.Sum(row => row.Patients) }),
    ];
}

/// <summary>The sufficient statistics of a trial.</summary>
/// <param name="Groups">One for each distinct dose.</param>
/// <param name="Scatter">
/// The pooled sums of squares and products about the group means: a square matrix over the responses, row by row.
/// Only normal responses use it.
/// </param>
public sealed record TrialData(IReadOnlyList<DoseGroup> Groups, IReadOnlyList<double> Scatter)
{
    /// <summary>
    /// The same patients by the stage that enrolled them, counted from 0; null where the stages are not known. A stage
    /// without patients has no groups.
    /// </summary>
    public IReadOnlyList<TrialData>? Stages { get; init; }

    /// <summary>For count outcomes: the frequency table of the observed counts.</summary>
    public IReadOnlyList<CountFrequency>? Frequencies { get; init; }

    /// <summary>
    /// For a study with covariates: the patients who have an outcome. With <see cref="MissingOutcomes.NonResponder"/>
    /// the others are listed too, with the outcome NaN.
    /// </summary>
    public IReadOnlyList<PatientRow>? Rows { get; init; }

    /// <summary>Estimates from another analysis, as data. <c>TrialEstimates.Of</c> sets them.</summary>
    public EstimateSet? Estimates { get; init; }

    /// <summary>
    /// For a study with visits: every enrolled patient. <c>TrialVisits.Of</c> sets them, and the groups are then those
    /// of the last visit.
    /// </summary>
    public IReadOnlyList<PatientVisits>? Visits { get; init; }

    /// <summary>
    /// Whether the user has been told which patients lack a baseline or count as non-responders, as the reader of a
    /// data file tells them by row. The analysis then does not warn of those patients again.
    /// </summary>
    public bool MissingValuesAreReported { get; init; }

    /// <summary>The patients, with the groups and the scatter of their last visit.</summary>
    internal static TrialData OfVisits(IReadOnlyList<PatientVisits> patients)
    {
        static DoseGroup GroupOf(IGrouping<double, PatientVisits> arm)
        {
            double[] last = [.. arm.Select(one => one.Outcomes.LastOrDefault(double.NaN)).Where(y => !double.IsNaN(y))];
            double mean = last.Sum() / last.Length;
            return new DoseGroup(arm.Key, arm.Count(), last.Length, [mean])
            {
                Squares = last.Sum(y => (y - mean) * (y - mean)),
            };
        }

        DoseGroup[] groups = [.. patients.GroupBy(patient => patient.Dose).OrderBy(arm => arm.Key).Select(GroupOf)];
        return new TrialData(groups, [groups.Sum(group => group.Squares!.Value)]) { Visits = patients };
    }
}
