using DoseGrain.Statistics;

namespace DoseGrain.Studies.Data;

/// <summary>Patients of one row who share a dose, and an outcome or its summary.</summary>
/// <param name="Means">Null where they have no outcome yet.</param>
/// <param name="Squares">Their sum of squares about the mean, for a group with one response.</param>
internal readonly record struct Cohort(double Dose, int Patients, double[]? Means, double Squares = 0)
{
    private static readonly Comparer<Cohort> ByContent = Comparer<Cohort>.Create((a, b) =>
        a.Means.AsSpan().SequenceCompareTo(b.Means) is not 0 and int order
            ? order
            : (a.Patients, a.Squares).CompareTo((b.Patients, b.Squares)));

    /// <summary>The whole row, for whatever else is known about these patients.</summary>
    public Row Row { get; init; }

    /// <summary>Each patient's time at risk, where the outcome is a count.</summary>
    public double Exposure { get; init; } = 1;

    /// <summary>The sufficient statistics. Sums run in sorted order, so the order of rows changes no bit.</summary>
    public static TrialData Pool(IEnumerable<Cohort> cohorts, int responses)
    {
        double[] scatter = new double[responses * responses];
        var groups = new List<DoseGroup>();
        foreach (IGrouping<double, Cohort> dose in cohorts.GroupBy(cohort => cohort.Dose).OrderBy(dose => dose.Key))
        {
            Cohort[] observed = [.. dose.Where(cohort => cohort.Means is not null).Order(ByContent)];
            int count = observed.Sum(cohort => cohort.Patients);
            double[] means = [.. Enumerable.Range(0, responses).Select(r => Mean(observed, r, count))];
            foreach (Cohort cohort in observed)
            {
                cohort.AddTo(scatter, means);
            }

            groups.Add(new DoseGroup(dose.Key, dose.Sum(cohort => cohort.Patients), count, means));
        }

        return new TrialData([.. groups.Where(group => group.Enrolled > 0)], scatter);
    }

    private static double Mean(Cohort[] cohorts, int response, int count) => cohorts is [var only]
        ? only.Means![response]
        : cohorts.Sum(cohort => cohort.Patients * cohort.Means![response]) / count;

    private void AddTo(double[] scatter, double[] centre)
    {
        scatter[0] += Squares;
        for (int i = 0; i < scatter.Length; i++)
        {
            (int r, int s) = Math.DivRem(i, centre.Length);
            scatter[i] += Patients * ((Means![r] - centre[r]) * (Means[s] - centre[s]));
        }
    }
}
