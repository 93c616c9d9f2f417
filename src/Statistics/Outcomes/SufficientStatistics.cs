namespace DoseGrain.Statistics;

/// <summary>
/// The sufficient statistics of a trial so far: the mutable form of <see cref="TrialData"/>, in reusable buffers.
/// </summary>
internal sealed class SufficientStatistics(int responses)
{
    /// <summary>For each dose, the patients with an outcome. Spare lanes hold 0.</summary>
    private LaneArray counts = new(1);

    /// <summary>For each dose, the mean of each response.</summary>
    private LaneArray means = new(responses);

    /// <summary>Null until one of its lists is asked for, which most simulated trials never do.</summary>
    private OutcomeLists? details;

    /// <summary>The patients by dose, with an outcome or not.</summary>
    public DesignMeasure Enrolled { get; } = new();

    /// <summary>The pooled sums of squares and products about the group means.</summary>
    public double[] Scatter { get; } = new double[responses * responses];

    /// <summary>For count outcomes: their frequency table, in any order and possibly with repeated rows.</summary>
    public List<CountFrequency> Frequencies => (details ??= new()).Frequencies;

    /// <summary>For real data with covariates: all patients who have an outcome.</summary>
    public List<PatientRow> Rows => (details ??= new()).Rows;

    /// <summary>For real data from another program: its estimates, in independent sets.</summary>
    public List<EstimateSet> Supplied => (details ??= new()).Supplied;

    /// <summary>
    /// Where each arm's own variance is needed: the arms' normal outcomes, each arm in one part or several.
    /// </summary>
    public List<ArmPart> Parts => (details ??= new()).Parts;

    /// <summary>For a study with visits: every enrolled patient. The groups are then those of the last visit.</summary>
    public VisitTable? Visits { get; set; }

    /// <summary>
    /// False for supplied estimates without numbers of patients. Each estimate then counts as one patient.
    /// </summary>
    public bool KnowsPatients => Supplied.All(set => set.Patients is not null);

    /// <summary>The patients with an outcome.</summary>
    public int Patients { get; private set; }

    /// <summary>The doses that have an outcome.</summary>
    public int ObservedDoses { get; private set; }

    /// <summary>The patients with an outcome, laid out like the enrolled ones.</summary>
    public ReadOnlySpan<Lanes> ObservedLanes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => counts.Slice(0, Enrolled.Vectors);
    }

    /// <summary>The means laid out likewise, where there is one response. Spare lanes may hold anything.</summary>
    public ReadOnlySpan<Lanes> SingleMeanLanes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => means.Slice(0, Enrolled.Vectors);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Observed(int group) => counts.Scalars[group];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Means(int group) => means.Scalars.Slice(group * responses, responses);

    /// <summary>The means of all groups, one after another, for a draw to change.</summary>
    public Span<double> AllMeans
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => means.Scalars[..(Enrolled.Count * responses)];
    }

    /// <summary>The mean of all outcomes of a response.</summary>
    public double GrandMean(int response)
    {
        double sum = 0;
        for (int i = 0; i < Enrolled.Count; i++)
        {
            sum += Observed(i) * Means(i)[response];
        }

        return sum / Patients;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        Enrolled.Clear();
        details?.Clear();
        Visits?.Clear();
        for (int i = 0; i < Scatter.Length; i++)
        {
            Scatter[i] = 0;
        }

        Patients = 0;
        ObservedDoses = 0;
    }

    /// <summary>
    /// Fills empty statistics with a design's patients, all of whom give an outcome. The caller sets the means.
    /// </summary>
    /// <inheritdoc cref="DesignMeasure.CopySupport"/>
    [MethodImpl(Kernel.Options)]
    public void Enrol(DesignMeasure patients, Span<int> places)
    {
        Enrolled.CopySupport(patients, places);
        ReadOnlySpan<Lanes> enrolled = Enrolled.WeightLanes;
        LaneArray.Reserve(ref counts, enrolled.Length);
        LaneArray.Reserve(ref means, enrolled.Length * responses);
        LaneMath.Copy(enrolled, counts.Vectors);
        Patients = (int)patients.Total;
        ObservedDoses = Enrolled.Count;
    }

    /// <summary>Marks some of a group's patients as dropouts, before any outcome is drawn.</summary>
    public void Lose(int group, int patients)
    {
        Patients -= patients;
        if ((counts.Scalars[group] -= patients) == 0)
        {
            ObservedDoses--;
            AllMeans.Slice(group * responses, responses).Clear();
        }
    }

    /// <summary>Gives each enrolled patient without a binary outcome that of a non-responder.</summary>
    public void ImputeNonResponders()
    {
        for (int i = 0; i < Enrolled.Count; i++)
        {
            AllMeans[i] = Math.Round(AllMeans[i] * Observed(i)) / Enrolled.Weights[i];
            counts.Scalars[i] = Enrolled.Weights[i];
        }

        (Patients, ObservedDoses) = ((int)Enrolled.Total, Enrolled.Count);
    }

    /// <summary>Adds patients at a dose. The caller must add their scatter about their own means.</summary>
    public void Add(double dose, int enrolled, int observed, ReadOnlySpan<double> own)
    {
        int count = Enrolled.Count;
        if (count == 0 || dose > Enrolled.Doses[count - 1])
        {
            Append(dose, enrolled, observed, own);
            return;
        }

        int index = Enrolled.Pool(dose, enrolled);
        if (Enrolled.Count > count)
        {
            Insert(index, count);
        }

        Merge(index, observed, own);
    }

    /// <summary>Adds all the patients and outcomes of other statistics.</summary>
    [MethodImpl(Kernel.Options)]
    public void Add(SufficientStatistics other)
    {
        ReadOnlySpan<double> doses = other.Enrolled.Doses;
        ReadOnlySpan<double> enrolled = other.Enrolled.Weights;
        for (int j = responses == 1 ? MergeSingle(other) : 0; j < doses.Length; j++)
        {
            Add(doses[j], (int)enrolled[j], (int)other.Observed(j), other.Means(j));
        }

        AddWithin(other);
    }

    /// <summary>
    /// Adds the other statistics' scatter, counts, rows, visits and estimates, but not their groups' patients and
    /// means.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddWithin(SufficientStatistics other)
    {
        for (int i = 0; i < Scatter.Length; i++)
        {
            Scatter[i] += other.Scatter[i];
        }

        if (other.details is { } more)
        {
            (details ??= new()).Add(more);
        }

        if (other.Visits is { Count: > 0 } visits)
        {
            (Visits ??= new VisitTable()).Add(visits);
        }
    }

    public void CopyFrom(SufficientStatistics other)
    {
        int vectors = other.Enrolled.Vectors;
        Clear();
        Enrolled.CopyFrom(other.Enrolled);
        LaneArray.Reserve(ref counts, vectors);
        LaneArray.Reserve(ref means, vectors * responses);
        LaneMath.Copy(other.counts.Slice(0, vectors), counts.Vectors);
        LaneMath.Copy(other.means.Slice(0, vectors * responses), means.Vectors);
        AddWithin(other);
        Patients = other.Patients;
        ObservedDoses = other.ObservedDoses;
    }

    /// <summary>The sum of squares of a group's outcomes about its mean; NaN unless the parts hold them all.</summary>
    public double SquaresOf(int group)
    {
        (double patients, double squares) = (0, 0);
        foreach (ArmPart part in Parts)
        {
            if (part.Dose == Enrolled.Doses[group])
            {
                double gap = part.Mean - Means(group)[0];
                (patients, squares) = (patients + part.Patients, squares + part.Squares + (part.Patients * gap * gap));
            }
        }

        return Parts.Count > 0 && patients == Observed(group) ? squares : double.NaN;
    }

    public TrialData ToData() => new(
        [
            .. Enumerable.Range(0, Enrolled.Count).Select(i => new DoseGroup(
                DoseLine.Shown(Enrolled.Doses[i]),
                (int)Enrolled.Weights[i],
                (int)Observed(i),
                [.. Means(i).ToArray().Select(mean => Observed(i) > 0 ? mean : double.NaN)])
            {
                Squares = SquaresOf(i) is >= 0 and double squares ? squares : null,
            }),
        ],
        [.. Scatter])
    {
        Frequencies = Frequencies.Count == 0
            ? null
            : CountFrequency.Tabulate(Frequencies.Select(row => row with { Dose = DoseLine.Shown(row.Dose) })),
        Visits = Visits?.ToPatients(),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(double dose, int enrolled, int observed, ReadOnlySpan<double> own)
    {
        int index = Enrolled.Count;
        Enrolled.Add(dose, enrolled);
        MakeRoom(index);
        counts.Scalars[index] = observed;
        Span<double> group = means.Scalars.Slice(index * responses, responses);
        for (int r = 0; r < group.Length; r++)
        {
            group[r] = observed > 0 ? own[r] : 0;
        }

        ObservedDoses += observed > 0 ? 1 : 0;
        Patients += observed;
    }

    /// <summary>Inserts an empty group at an index, where there were <paramref name="count"/> groups.</summary>
    private void Insert(int index, int count)
    {
        MakeRoom(count);
        counts.Scalars[index..count].CopyTo(counts.Scalars[(index + 1)..]);
        means.Scalars[(index * responses)..(count * responses)].CopyTo(means.Scalars[((index + 1) * responses)..]);
        counts.Scalars[index] = 0;
        means.Scalars.Slice(index * responses, responses).Clear();
    }

    /// <summary>Starts another vector if the group of this index is the first in it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MakeRoom(int index)
    {
        if ((uint)index % LaneArray.Width == 0)
        {
            int vectors = LaneArray.VectorsFor(index + 1);
            LaneArray.Reserve(ref counts, vectors);
            LaneArray.Reserve(ref means, vectors * responses);
            counts[vectors - 1] = default;
        }
    }

    /// <summary>Pools two groups: the scatter gains n₁ n₂ / (n₁ + n₂) times the products of their difference.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Merge(int index, int observed, ReadOnlySpan<double> own)
    {
        if (observed == 0)
        {
            return;
        }

        ref double count = ref counts.Scalars[index];
        Span<double> group = means.Scalars.Slice(index * responses, responses);
        double[] scatter = Scatter;
        double share = observed / (count + observed);
        for (int r = 0, at = 0; r < group.Length; r++)
        {
            for (int s = 0; s < group.Length; s++)
            {
                scatter[at++] += count * share * ((own[r] - group[r]) * (own[s] - group[s]));
            }
        }

        for (int r = 0; r < group.Length; r++)
        {
            group[r] += share * (own[r] - group[r]);
        }

        ObservedDoses += count == 0 ? 1 : 0;
        count += observed;
        Patients += observed;
    }

    /// <summary>
    /// A fast <see cref="Merge"/> for one response. It stops at the first of the other's doses that has no outcome
    /// here.
    /// </summary>
    /// <returns>The number of groups merged.</returns>
    [MethodImpl(Kernel.Options)]
    private int MergeSingle(SufficientStatistics other)
    {
        ReadOnlySpan<double> doses = other.Enrolled.Doses;
        ReadOnlySpan<double> known = Enrolled.Doses;
        (double scatter, double patients, int j) = (Scatter[0], 0, 0);
        for (; j < doses.Length; j++)
        {
            int i = 0;
            foreach (double dose in known)
            {
                i += dose < doses[j] ? 1 : 0;
            }

            if (i == known.Length || known[i] != doses[j] || Observed(i) == 0)
            {
                break;
            }

            (double count, double added) = (Observed(i), other.Observed(j));
            (double share, double gap) = (added / (count + added), other.means.Scalars[j] - means.Scalars[i]);
            scatter += count * share * (gap * gap);
            means.Scalars[i] += share * gap;
            counts.Scalars[i] = count + added;
            Enrolled.Weights[i] += other.Enrolled.Weights[j];
            patients += added;
        }

        Scatter[0] = scatter;
        Patients += (int)patients;
        return j;
    }
}
