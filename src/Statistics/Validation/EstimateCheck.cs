namespace DoseGrain.Statistics;

/// <summary>Checks estimates from another analysis, and that their matrix can be their covariance.</summary>
internal static class EstimateCheck
{
    public const string Key = "data";

    /// <summary>The difference in correlation between two mirrored entries that is put down to rounding.</summary>
    private const double Asymmetry = 1e-4;

    /// <summary>
    /// Estimates that count as more or less than this for each enrolled patient cast doubt on their SD.
    /// </summary>
    private const double MostPerPatient = 1.1;
    private const double LeastPerPatient = 0.1;

    /// <returns>The same estimates, in the order of their doses.</returns>
    public static EstimateSet Sorted(EstimateSet set)
    {
        CheckSizes(set);
        CheckMatrix(set);
        int[] order = [.. Enumerable.Range(0, set.Doses.Count).OrderBy(i => set.Doses[i])];
        T[] Ordered<T>(IReadOnlyList<T> items) => [.. order.Select(i => items[i])];
        return new EstimateSet(Ordered(set.Doses), Ordered(set.Values), [.. Ordered(set.Covariance).Select(Ordered)])
        {
            Patients = set.Patients is null ? null : Ordered(set.Patients),
            Pending = set.Pending,
            ResidualSd = set.ResidualSd,
        };
    }

    /// <param name="groups">Holds the patients by dose, and gets the estimates.</param>
    public static void Admit(Scenario scenario, EstimateSet set, SufficientStatistics groups)
    {
        Require.That(
            scenario.Model.Components.Count == 1,
            Key,
            "Estimates by dose are of one response, and the model has several.",
            "Fit each response in a study of its own.");
        Require.That(
            groups.ObservedDoses == set.Doses.Count,
            Key,
            "The estimates' doses are not those of the groups.",
            "Give each dose one estimate.");
        Require.That(
            set.ResidualSd is null || scenario.Response is NormalResponse,
            Key,
            "A residual SD belongs to normal outcomes. The variance of a binary outcome or a count follows its mean.",
            "Leave out --residual-sd, and give as n the patients that each estimate is worth.");
        groups.Supplied.Add(Sorted(set));
    }

    /// <summary>Refuses estimates that do not say how many patients they rest on.</summary>
    /// <param name="user">What needs the numbers of patients, as the start of a sentence.</param>
    public static void RequirePatients(SufficientStatistics data, string user, string otherwise = "") => Require.That(
        data.KnowsPatients,
        Key,
        $"{user} needs to know the patients so far, and the estimates do not say.",
        "Add a column n with the patients behind each estimate, and for those still without an outcome a row with "
            + $"their dose, their n and no estimate.{otherwise}");

    /// <summary>Warns of what an interim's projection of supplied estimates rests on.</summary>
    public static IEnumerable<string> InterimRemarks(Scenario scenario, AnalysedData data)
    {
        if (data.Groups.Supplied is not [var set, ..] || scenario.Test is null)
        {
            yield break;
        }

        ArmEstimates estimates = data.Estimates;
        if (set.ResidualSd is not double sd)
        {
            yield return "The final variances are projected as if each estimate were the plain mean of its n patients. "
                + "For estimates from a mixed model, or any that draw on patients with incomplete data, that can make "
                + "the test's prospects far too low. "
                + (scenario.Response is NormalResponse
                    ? "Give the residual SD behind them with --residual-sd."
                    : "Give as n the patients that each estimate is worth, and list the others as still under way.");
            yield break;
        }

        double Enrolled(int arm) =>
            data.Groups.Enrolled.Weights[data.Groups.Enrolled.Doses.IndexOf(estimates.Doses[arm])];
        double[] ratios =
            [.. Enumerable.Range(0, estimates.Count).Select(arm => sd * sd / estimates.Variances[arm] / Enrolled(arm))];
        if (ratios.Average() is var ratio and (> MostPerPatient or < LeastPerPatient))
        {
            yield return Invariant($"With the residual SD {sd}, the estimates count as {ratio:P0} of the patients ")
                + "enrolled. Check that it is the SD of one patient's final outcome in the same model, and that the "
                + "column n has all who are enrolled.";
        }
    }

    private static void CheckSizes(EstimateSet set)
    {
        Require.That(
            set.ResidualSd is null or (> 0 and < 1e30),
            Key,
            Invariant($"The residual SD is {set.ResidualSd}."),
            "Give a number above 0.");
        int size = set.Doses.Count;
        Require.AtMost(Key, size, Limits.AdjustedDoses, "estimates");
        Require.That(
            set.Values.Count == size && (set.Patients?.Count ?? size) == size && set.Doses.Distinct().Count() == size,
            Key,
            "The estimates, their doses and their patients do not pair up.",
            "Give each dose once, with one estimate.");
        Require.That(
            set.Values.All(value => Math.Abs(value) <= 1e30) && set.Doses.All(dose => dose > double.NegativeInfinity)
                && (set.Patients ?? []).All(n => n > 0) && set.Pending.Values.All(n => n >= 0),
            Key,
            "An estimate or its dose is no finite number, or it rests on no patients.",
            "Correct it, or leave it out.");
        Require.That(
            set.Covariance.Count == size && set.Covariance.All(row => row.Count == size && row.All(double.IsFinite)),
            Key,
            Invariant($"The covariance is no matrix of {size} by {size} numbers."),
            "Give a row and a column for each estimate.");
    }

    private static void CheckMatrix(EstimateSet set)
    {
        IReadOnlyList<IReadOnlyList<double>> matrix = set.Covariance;
        for (int i = 0; i < matrix.Count; i++)
        {
            bool isReference = set.Values[i] == 0 && matrix[i].All(entry => entry == 0)
                && matrix.Where((row, k) => row[k] == 0).Count() == 1 && matrix.Count > 1;
            Require.That(
                matrix[i][i] > 0 || isReference,
                Key,
                Invariant($"The estimate at dose {set.Doses[i]} has the variance {matrix[i][i]}."),
                "Give one above 0. Only the reference of differences has none, with the estimate 0 and a zero row.");
            for (int j = 0; j < i; j++)
            {
                Require.That(
                    Math.Abs(matrix[i][j] - matrix[j][i]) <= Asymmetry * Math.Sqrt(matrix[i][i] * matrix[j][j]),
                    Key,
                    Invariant($"The covariance is not symmetric: for the doses {set.Doses[j]} and {set.Doses[i]} ")
                        + Invariant($"it has {matrix[j][i]} and {matrix[i][j]}."),
                    "Give the rows in the order of the columns.");
            }
        }

        Require.That(
            matrix.Count == 0
                || new AdjustedLoss().SetCovariance([.. set.Values], SuppliedEstimates.Regular(set).ToRowMajorArray()),
        Key,
            "The covariance is not positive definite: some combination of the estimates would have no variance, or "
                + "less.",
            "Check the entries, and give them with more digits.");
    }
}
