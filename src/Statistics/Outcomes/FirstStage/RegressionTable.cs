namespace DoseGrain.Statistics;

/// <summary>A covariate of a regression.</summary>
/// <param name="Levels">A factor's levels, with the reference first; null for a number.</param>
internal sealed record Covariate(string Name, IReadOnlyList<string>? Levels)
{
    /// <summary>Whether it is the trial's stage, and not a column that the study lists as a covariate.</summary>
    public bool IsStage { get; init; }
}

/// <summary>The part that a numeric covariate, or one level of a factor, has in a regression.</summary>
internal enum TermRole
{
    Coefficient,
    Reference,

    /// <summary>A level that no patient has.</summary>
    Absent,

    /// <summary>A level whose coefficient is infinite, since its patients have no event, or all respond.</summary>
    Uninformative,

    /// <summary>It is constant, or follows from the arms and the terms before it.</summary>
    Redundant,
}

/// <summary>
/// A regression's rows, in reusable buffers. A row stands for patients with the same arm, outcome and covariates. It
/// holds one term for each covariate, which is a number or the indicator of a level, so a factor's many levels cost
/// nothing for each row. Terms are centred, so that a curve is that of a patient with the mean of every term.
/// </summary>
internal sealed class RegressionTable
{
    private Row[] rows = [];
    private Entry[] entries = [];
    private Term[] terms = [];
    private int[] firstTerms = [];
    private int[] kept = [];
    private (int Column, double Value)[] byColumn = [];
    private int[] firstByColumn = [];
    private int termCount;

    /// <summary>The entries of a row.</summary>
    private int width;

    public IReadOnlyList<Covariate> Covariates { get; private set; } = [];

    public int Arms { get; private set; }

    public int Count { get; private set; }

    public ReadOnlySpan<Row> Rows => rows.AsSpan(0, Count);

    public ReadOnlySpan<Term> Terms => terms.AsSpan(0, termCount);

    /// <summary>The number of terms that have a finite coefficient.</summary>
    public int Columns { get; private set; }

    /// <summary>The number of coefficients, including infinite ones.</summary>
    public int Coefficients { get; private set; }

    /// <summary>
    /// Where a row holds the mean of patients whose outcomes differ: the deviance of those outcomes about their rows'
    /// means, for normal and binary outcomes.
    /// </summary>
    public double Within { get; set; }

    /// <summary>Where a row holds the mean of different counts: the frequencies of all the counts.</summary>
    public List<CountFrequency>? Frequencies { get; set; }

    public ReadOnlySpan<Entry> EntriesOf(int row) => entries.AsSpan(row * width, width);

    /// <summary>Those of a row's entries that have a column, in the order of the columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<(int Column, double Value)> ColumnsOf(int row) =>
        byColumn.AsSpan(firstByColumn[row], firstByColumn[row + 1] - firstByColumn[row]);

    public void Reset(int arms, IReadOnlyList<Covariate> covariates)
    {
        (Arms, Covariates, Count, termCount, width) = (arms, covariates, 0, 0, covariates.Count);
        (Within, Frequencies) = (0, null);
        LaneArray.Reserve(ref firstTerms, covariates.Count);
        for (int c = 0; c < covariates.Count; c++)
        {
            firstTerms[c] = termCount;
            IReadOnlyList<string>? levels = covariates[c].Levels;
            for (int level = 0; level < (levels?.Count ?? 1); level++)
            {
                LaneArray.Reserve(ref terms, termCount + 1);
                terms[termCount++] = new Term(covariates[c], levels?[level]);
            }
        }
    }

    /// <param name="values">For each covariate, its number or the index of its level.</param>
    public void Add(Row row, ReadOnlySpan<double> values)
    {
        LaneArray.Reserve(ref rows, Count + 1);
        LaneArray.Reserve(ref entries, (Count + 1) * values.Length);
        for (int c = 0; c < values.Length; c++)
        {
            entries[(Count * values.Length) + c] = terms[firstTerms[c]].Level is null
                ? new Entry(firstTerms[c], values[c])
                : new Entry(firstTerms[c] + (int)values[c], 1);
        }

        rows[Count++] = row;
    }

    /// <summary>After the last row: gives each term its role, and standardises the numbers.</summary>
    public void Complete(OutcomeModel outcomes)
    {
        do
        {
            Sum();
        }
        while (LeaveOutUninformative(outcomes));

        Standardize();
        Covariate? referenced = null;
        foreach (ref Term term in terms.AsSpan(0, termCount))
        {
            if (term.Role != TermRole.Uninformative)
            {
                term.Role = term.Patients == 0 ? TermRole.Absent
                    : !(term.Spread > 0) ? TermRole.Redundant
                    : term.Level is not null && !ReferenceEquals(referenced, term.Covariate) ? TermRole.Reference
                    : TermRole.Coefficient;
                referenced = term.Role == TermRole.Reference ? term.Covariate : referenced;
            }
        }

        Drop(column: -1);
    }

    /// <summary>Marks a column as redundant, and numbers the other columns.</summary>
    public void Drop(int column)
    {
        (Columns, Coefficients) = (0, 0);
        foreach (ref Term term in terms.AsSpan(0, termCount))
        {
            term.Role = column >= 0 && term.Column == column ? TermRole.Redundant : term.Role;
            term.Column = term.Role == TermRole.Coefficient ? Columns++ : -1;
            Coefficients += term.Role is TermRole.Coefficient or TermRole.Uninformative ? 1 : 0;
        }

        LaneArray.Reserve(ref byColumn, Count * width);
        LaneArray.Reserve(ref firstByColumn, Count + 1);
        for (int i = 0, end = 0; i < Count; i++)
        {
            foreach (Entry entry in EntriesOf(i))
            {
                if (terms[entry.Term].Column >= 0)
                {
                    byColumn[end++] = (terms[entry.Term].Column, entry.Value);
                }
            }

            firstByColumn[i + 1] = end;
        }
    }

    private void Sum()
    {
        foreach (ref Term term in terms.AsSpan(0, termCount))
        {
            (term.Patients, term.Outcomes, term.Mean) = (0, 0, 0);
        }

        for (int i = 0; i < Count; i++)
        {
            foreach (Entry entry in EntriesOf(i))
            {
                ref Term term = ref terms[entry.Term];
                term.Patients += rows[i].Patients;
                term.Outcomes += rows[i].Patients * rows[i].Outcome;
                term.Mean += rows[i].Patients * entry.Value;
            }
        }
    }

    /// <summary>
    /// An infinite coefficient fits a level's patients perfectly whatever the arms' means are, so the likelihood is
    /// that of the other patients. A level stays if some arm would be left without any patient.
    /// </summary>
    /// <returns>Whether a level was left out, which may make another uninformative.</returns>
    private bool LeaveOutUninformative(OutcomeModel outcomes)
    {
        LaneArray.Reserve(ref kept, Arms);
        for (int t = 0; t < termCount; t++)
        {
            if (terms[t] is { Level: not null, Patients: > 0 } term
                && outcomes.IsExtreme(term.Outcomes, term.Patients) && LeavesEveryArm(t))
            {
                for (int i = 0; i < Count; i++)
                {
                    rows[i] = Has(i, t) ? rows[i] with { Patients = 0 } : rows[i];
                }

                terms[t].Role = TermRole.Uninformative;
                return true;
            }
        }

        return false;
    }

    private bool Has(int row, int term) => EntriesOf(row).Contains(new Entry(term, 1));

    private bool LeavesEveryArm(int term)
    {
        kept.AsSpan().Clear();
        for (int i = 0; i < Count; i++)
        {
            kept[rows[i].Arm] += rows[i].Patients > 0 && !Has(i, term) ? 1 : 0;
        }

        return !kept.AsSpan(0, Arms).Contains(0);
    }

    private void Standardize()
    {
        double patients = 0;
        foreach (Row row in Rows)
        {
            patients += row.Patients;
        }

        foreach (ref Term term in terms.AsSpan(0, termCount))
        {
            term.Mean /= patients;
            term.Spread = Math.Sqrt(term.Level is null ? 0 : term.Mean * (1 - term.Mean));
        }

        for (int c = 0; c < Covariates.Count; c++)
        {
            if (Covariates[c].Levels is null)
            {
                StandardizeNumber(c, ref terms[firstTerms[c]], patients);
            }
        }
    }

    private void StandardizeNumber(int covariate, ref Term term, double patients)
    {
        (double squares, bool varies) = (0, false);
        for (int i = 0; i < Count; i++)
        {
            double value = EntriesOf(i)[covariate].Value;
            squares += rows[i].Patients * (value - term.Mean) * (value - term.Mean);
            varies |= value != entries[covariate].Value;
        }

        term.Spread = varies ? Math.Sqrt(squares / patients) : 0;
        for (int at = covariate; at < Count * Covariates.Count; at += Covariates.Count)
        {
            entries[at] = entries[at] with { Value = (entries[at].Value - term.Mean) / term.Spread };
        }
    }

    /// <param name="Arm">Counted among the arms that have an outcome.</param>
    /// <param name="Outcome">The mean of its patients' outcomes.</param>
    internal readonly record struct Row(int Arm, double Outcome, double Patients, double Exposure = 1)
    {
        /// <summary>Where each arm's own variance is needed: its outcomes' sum of squares about their mean.</summary>
        public double Squares { get; init; }
    }

    internal readonly record struct Entry(int Term, double Value);

    /// <param name="Level">Null for a number.</param>
    internal record struct Term(Covariate Covariate, string? Level)
    {
        public TermRole Role { get; set; }

        /// <summary>The index of its coefficient, or −1.</summary>
        public int Column { get; set; }

        /// <summary>The patients who have this term, and the sum of their outcomes.</summary>
        public double Patients { get; set; }

        public double Outcomes { get; set; }

        /// <summary>The mean and standard deviation over all patients; a level's mean is its share.</summary>
        public double Mean { get; set; }

        public double Spread { get; set; }

        /// <summary>
        /// What must be subtracted from the term's entries to centre them. Numeric covariates are stored centred
        /// already.
        /// </summary>
        public readonly double Center => Level is null ? 0 : Mean;

        /// <summary>The change in the covariate to which the fitted coefficient refers.</summary>
        public readonly double Unit => Level is null ? Spread : 1;

        /// <summary>The term in words, to start a sentence.</summary>
        public readonly string Subject =>
            Level is null ? $"The covariate '{Covariate.Name}'" : $"The level '{Level}' of '{Covariate.Name}'";
    }
}
