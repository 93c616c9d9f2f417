using System.Runtime.InteropServices;

namespace DoseGrain.Statistics;

/// <summary>
/// The patients whom the mixed model analyses, in reusable buffers. A patient has a few variables: the indicators of
/// their arm, stage and levels, the centred baseline and numeric covariates, and the centred outcome at each of their
/// visits. A regressor acts in a slot, which is a visit or, for a covariate, one more that stands for all visits.
/// </summary>
/// <param name="firstVisit">The first visit that is analysed.</param>
/// <param name="stages">The stages that get an intercept each; 1 where they are pooled.</param>
internal sealed class MixedModelData(int firstVisit, int stages, IReadOnlyList<string> covariates)
{
    private readonly List<int> visits = [];
    private readonly List<DesignColumn> regressors = [];
    private readonly Dictionary<DesignColumn, int> variableOfCovariate = [];
    private readonly Dictionary<long, PatternSums> patternOf = [];
    private readonly List<PatternSums> pool = [];
    private readonly List<(PatternSums Pattern, int Start, int Length)> patients = [];
    private (int Variable, double Value)[] values = [];
    private double[] origins = [];
    private double meanBaseline;

    /// <summary>
    /// The study's visits that are analysed: those that somebody has. Other members count among these.
    /// </summary>
    public ReadOnlySpan<int> Visits => CollectionsMarshal.AsSpan(visits);

    public int Slots => visits.Count + (Covariates.Length > 0 ? 1 : 0);

    /// <summary>
    /// The variables before the outcomes, in the order of their kinds. The first stage and the first levels have none.
    /// </summary>
    public ReadOnlySpan<DesignColumn> Regressors => CollectionsMarshal.AsSpan(regressors);

    public int Patients => patients.Count;

    public ReadOnlySpan<PatternSums> Patterns => CollectionsMarshal.AsSpan(pool)[..patternOf.Count];

    public double VarianceOfMeanBaseline { get; private set; }

    public Covariate[] Covariates { get; private set; } = [];

    /// <summary>The analysed patients' mean of each numeric covariate.</summary>
    public double[] MeanCovariates { get; private set; } = [];

    /// <summary>The greatest distance of an outcome from its visit's mean.</summary>
    public double Scale { get; private set; }

    /// <summary>What was subtracted from a visit's outcomes.</summary>
    public double OriginOf(int visit) => origins[visit];

    public int OutcomeAt(int visit) => regressors.Count + visit;

    /// <summary>The patients who have a variable and an outcome in a slot.</summary>
    public int Count(int variable, int slot)
    {
        int count = 0;
        foreach (PatternSums pattern in Patterns)
        {
            count += pattern.Has(slot) ? pattern.Holders(variable) : 0;
        }

        return count;
    }

    /// <summary>The analysed patients' share at a factor's level.</summary>
    public double ShareOf(DesignColumn level) => Count(variableOfCovariate[level], visits.Count) / (double)Patients;

    /// <summary>The mean product of two visits' outcomes; NaN if nobody has both.</summary>
    public double MeanProduct(int one, int other)
    {
        double sum = 0;
        foreach (PatternSums pattern in Patterns)
        {
            sum += pattern.Has(one) && pattern.Has(other) ? pattern.Product(OutcomeAt(one), OutcomeAt(other)) : 0;
        }

        return sum / Count(OutcomeAt(one), other);
    }

    /// <param name="arms">The keys of the arms with enrolled patients.</param>
    public void Read(VisitTable table, ReadOnlySpan<double> arms)
    {
        FindVisits(table);
        ListRegressors(table, arms.Length);
        patternOf.Clear();
        patients.Clear();
        Scale = 0;
        for (int patient = 0, end = 0; patient < table.Count; patient++)
        {
            if (SlotsOf(table.Row(patient)) is not 0 and long slots)
            {
                LaneArray.Reserve(ref values, end + OutcomeAt(visits.Count));
                int length = Code(table, patient, arms, values.AsSpan(end));
                PatternSums pattern = PatternOf(slots);
                pattern.Count(values.AsSpan(end, length));
                patients.Add((pattern, end, length));
                end += length;
            }
        }

        Sum();
    }

    /// <summary>Replaces the outcomes by their residuals.</summary>
    /// <param name="coefficients">By regressor and visit.</param>
    public void Subtract(LaneMatrix coefficients)
    {
        int first = regressors.Count;
        foreach ((_, int start, int length) in patients)
        {
            Span<(int Variable, double Value)> own = values.AsSpan(start, length);
            for (int outcome = length - 1; own[outcome].Variable >= first; outcome--)
            {
                (int variable, double rest) = own[outcome];
                for (int k = 0; own[k].Variable < first; k++)
                {
                    rest -= own[k].Value * coefficients[own[k].Variable, variable - first];
                }

                own[outcome].Value = rest;
            }
        }

        Sum();
    }

    private void FindVisits(VisitTable table)
    {
        visits.Clear();
        LaneArray.Reserve(ref origins, table.Width);
        for (int visit = firstVisit; visit < table.Width - 1; visit++)
        {
            (int count, double sum) = (0, 0);
            for (int patient = 0; patient < table.Count; patient++)
            {
                double outcome = table.Row(patient)[1 + visit];
                (count, sum) = double.IsNaN(outcome) ? (count, sum) : (count + 1, sum + outcome);
            }

            if (count > 0)
            {
                origins[visits.Count] = sum / count;
                visits.Add(visit);
            }
        }
    }

    private void ListRegressors(VisitTable table, int arms)
    {
        regressors.Clear();
        for (int arm = 0; arm < arms; arm++)
        {
            regressors.Add(new(ColumnKind.Arm, -1, arm));
        }

        for (int stage = 1; stage < stages; stage++)
        {
            regressors.Add(new(ColumnKind.Stage, -1, stage));
        }

        regressors.Add(new(ColumnKind.Baseline, -1));
        (meanBaseline, VarianceOfMeanBaseline) = table.MeanBaseline();
        if (covariates.Count > 0)
        {
            ListCovariates(table);
        }
    }

    private void ListCovariates(VisitTable table)
    {
        IReadOnlyList<CovariateValue>[] rows = [.. table.Covariates.Where((_, i) => SlotsOf(table.Row(i)) != 0)];
        Covariates = PatientRows.CovariatesOf(rows, covariates);
        MeanCovariates = [.. Covariates.Select((_, c) => rows.Average(row => row[c].Number))];
        variableOfCovariate.Clear();
        foreach ((int c, Covariate covariate) in Covariates.Index())
        {
            foreach (string? level in covariate.Levels?.Skip(1) ?? (IEnumerable<string?>)[null])
            {
                regressors.Add(new(ColumnKind.Covariate, -1, c, level));
                variableOfCovariate[regressors[^1]] = regressors.Count - 1;
            }
        }
    }

    /// <returns>A bit for each visit that a patient has.</returns>
    private long SlotsOf(ReadOnlySpan<double> row)
    {
        ReadOnlySpan<int> analysed = Visits;
        long slots = 0;
        for (int visit = 0; visit < analysed.Length; visit++)
        {
            slots |= (double.IsNaN(row[1 + analysed[visit]]) ? 0L : 1L) << visit;
        }

        return slots;
    }

    /// <summary>Writes a patient's variables, with the outcomes last.</summary>
    /// <returns>Their number.</returns>
    private int Code(VisitTable table, int patient, ReadOnlySpan<double> arms, Span<(int, double)> own)
    {
        ReadOnlySpan<double> row = table.Row(patient);
        int length = 0;
        own[length++] = (arms.IndexOf(table.ArmOf(patient)), 1);
        if (stages > 1 && table.StageOf(patient) > 0)
        {
            own[length++] = (arms.Length + table.StageOf(patient) - 1, 1);
        }

        if (table.HasBaseline)
        {
            own[length++] = (arms.Length + stages - 1, row[0] - meanBaseline);
        }

        for (int c = 0; c < Covariates.Length; c++)
        {
            (double number, string? level) = table.Covariates[patient][c];
            if (variableOfCovariate.TryGetValue(new(ColumnKind.Covariate, -1, c, level), out int variable))
            {
                own[length++] = (variable, level is null ? number - MeanCovariates[c] : 1);
            }
        }

        for (int visit = 0; visit < visits.Count; visit++)
        {
            double outcome = row[1 + visits[visit]] - origins[visit];
            if (!double.IsNaN(outcome))
            {
                own[length++] = (OutcomeAt(visit), outcome);
                Scale = Math.Max(Scale, Math.Abs(outcome));
            }
        }

        return length;
    }

    private PatternSums PatternOf(long slots)
    {
        if (!patternOf.TryGetValue(slots, out PatternSums? pattern))
        {
            if (pool.Count == patternOf.Count)
            {
                pool.Add(new PatternSums());
            }

            pattern = pool[patternOf.Count];
            pattern.Reset(slots | (1L << visits.Count), OutcomeAt(visits.Count));
            patternOf.Add(slots, pattern);
        }

        return pattern;
    }

    private void Sum()
    {
        foreach (PatternSums pattern in Patterns)
        {
            pattern.ClearSums();
        }

        foreach ((PatternSums pattern, int start, int length) in patients)
        {
            pattern.Add(values.AsSpan(start, length));
        }
    }
}
