namespace DoseGrain.Statistics;

/// <summary>
/// The two-way analysis of variance by arm and stage, in closed form: what <see cref="RegressionAnalysis"/> finds for
/// one normal response without covariates. With n the patients, stage s departs from a balanced trial by
/// dₛₐ = nₛₐ − nₐ nₛ / n. The stages' intercepts γ solve C γ = q, with Cₛₜ = δₛₜ nₛ − Σₐ nₛₐ nₜₐ / nₐ and
/// qₛ = Σₐ nₛₐ (ȳₛₐ − ȳₐ). An arm's mean is then ȳₐ − Σₛ γₛ dₛₐ / nₐ, and the means' information is
/// diag(nₐ) − Σₛ dₛ dₛᵀ / nₛ.
/// </summary>
/// <param name="stages">The most stages of a trial.</param>
internal sealed class StageAnova(int stages)
{
    /// <summary>
    /// An intercept with more than this multiple of a stage mean's variance is as good as confounded with the arms.
    /// </summary>
    private const double GreatestInflation = 1e6;

    /// <summary>nₛ, qₛ, C and its inverse, over the stages with outcomes. C and γ leave out the first.</summary>
    private readonly double[] totals = new double[stages];
    private readonly double[] scores = new double[stages];
    private readonly double[] matrix = new double[stages * stages];
    private readonly double[] inverse = new double[stages * stages];

    /// <summary>By stage and within that by arm: nₛₐ, which becomes dₛₐ.</summary>
    private double[] cells = [];
    private double[] means = [];

    /// <summary>Analyses data with outcomes in two or more stages.</summary>
    /// <returns>False if an arm has no outcome or a stage is confounded, which the regression then handles.</returns>
    public bool TryAnalyse(StagedData data, AnalysedData result)
    {
        SufficientStatistics pooled = data.Pooled;
        int arms = pooled.ObservedDoses;
        if (arms < pooled.Enrolled.Count)
        {
            return false;
        }

        ReadOnlySpan<double> patients = LaneMath.Scalars(pooled.ObservedLanes)[..arms];
        int count = Tabulate(data, arms);
        if (!InvertStageMatrix(patients, count - 1))
        {
            return false;
        }

        for (int s = 0; s < count; s++)
        {
            Span<double> own = cells.AsSpan(s * arms, arms);
            double share = totals[s] / pooled.Patients;
            for (int a = 0; a < own.Length; a++)
            {
                own[a] -= share * patients[a];
            }
        }

        double explained = AdjustMeans(pooled.AllMeans, patients, count - 1);
        FindInformation(
            patients,
            count,
            result.AdjustLinear(means.AsSpan(0, arms), Math.Max(pooled.Scatter[0] - explained, 0), count - 1));
        return true;
    }

    /// <returns>The number of stages with outcomes.</returns>
    private int Tabulate(StagedData data, int arms)
    {
        LaneArray.Reserve(ref cells, stages * arms);
        ReadOnlySpan<double> doses = data.Pooled.Enrolled.Doses;
        ReadOnlySpan<double> armMeans = data.Pooled.AllMeans;
        int count = 0;
        for (int s = 0; s < data.Count; s++)
        {
            SufficientStatistics stage = data[s];
            ReadOnlySpan<double> own = stage.Enrolled.Doses;
            ReadOnlySpan<double> ownMeans = stage.AllMeans;
            Span<double> row = cells.AsSpan(count * arms, arms);
            double score = 0;
            for (int a = 0, group = 0; a < row.Length; a++)
            {
                bool isOwn = group < own.Length && own[group] == doses[a];
                row[a] = isOwn ? stage.Observed(group) : 0;
                score += isOwn ? row[a] * (ownMeans[group++] - armMeans[a]) : 0;
            }

            (totals[count], scores[count]) = (stage.Patients, score);
            count += stage.Patients > 0 ? 1 : 0;
        }

        return count;
    }

    /// <returns>Whether every intercept can be estimated.</returns>
    private bool InvertStageMatrix(ReadOnlySpan<double> patients, int intercepts)
    {
        for (int s = 0; s < intercepts; s++)
        {
            ReadOnlySpan<double> one = cells.AsSpan((s + 1) * patients.Length, patients.Length);
            for (int t = 0; t <= s; t++)
            {
                ReadOnlySpan<double> other = cells.AsSpan((t + 1) * patients.Length, patients.Length);
                double entry = s == t ? totals[s + 1] : 0;
                for (int a = 0; a < patients.Length; a++)
                {
                    entry -= one[a] * other[a] / patients[a];
                }

                matrix[(s * intercepts) + t] = entry;
            }
        }

        bool estimable = Cholesky.TryInvert(matrix, intercepts, inverse);
        for (int s = 0; s < intercepts; s++)
        {
            estimable &= inverse[s * (intercepts + 1)] * totals[s + 1] < GreatestInflation;
        }

        return estimable;
    }

    /// <returns>The sum of squares that the intercepts explain.</returns>
    private double AdjustMeans(ReadOnlySpan<double> unadjusted, ReadOnlySpan<double> patients, int intercepts)
    {
        LaneArray.Reserve(ref means, patients.Length);
        unadjusted.CopyTo(means);
        double explained = 0;
        for (int s = 0; s < intercepts; s++)
        {
            double intercept = ScalarMath.Dot(inverse.AsSpan(s * intercepts, intercepts), scores.AsSpan(1, intercepts));
            explained += intercept * scores[s + 1];
            ReadOnlySpan<double> departures = cells.AsSpan((s + 1) * patients.Length, patients.Length);
            for (int a = 0; a < patients.Length; a++)
            {
                means[a] -= intercept * departures[a] / patients[a];
            }
        }

        return explained;
    }

    /// <param name="information">Gets the lower triangle, packed row by row.</param>
    private void FindInformation(ReadOnlySpan<double> patients, int count, Span<double> information)
    {
        information.Clear();
        for (int s = 0; s < count; s++)
        {
            ReadOnlySpan<double> departures = cells.AsSpan(s * patients.Length, patients.Length);
            double share = 1 / totals[s];
            for (int a = 0, at = 0; a < departures.Length; a++)
            {
                double own = share * departures[a];
                foreach (double other in departures[..(a + 1)])
                {
                    information[at++] -= own * other;
                }
            }
        }

        for (int a = 0; a < patients.Length; a++)
        {
            information[BatchLdl.Entries(a) + a] += patients[a];
        }
    }
}
