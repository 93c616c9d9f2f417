namespace DoseGrain.Statistics;

/// <summary>
/// The sufficient statistics of a trial so far, in reusable buffers: <see cref="TrialData"/> at work.
/// </summary>
internal sealed class SufficientStatistics(int responses)
{
    private readonly int stride = responses + 1;

    /// <summary>For each dose, the patients with an outcome and then their means.</summary>
    private double[] groups = [];

    /// <summary>The patients by dose, with an outcome or not.</summary>
    public DesignMeasure Enrolled { get; } = new();

    /// <summary>The pooled sums of squares and products about the group means.</summary>
    public double[] Scatter { get; } = new double[responses * responses];

    /// <summary>Where the outcomes are counts: all of them, in any order and with rows that may be alike.</summary>
    public List<CountFrequency> Frequencies { get; } = [];

    /// <summary>For real data with covariates, or estimates: what takes the place of the groups' means.</summary>
    public Adjustment? Adjustment { get; set; }

    /// <summary>The patients with an outcome.</summary>
    public int Patients { get; private set; }

    /// <summary>The doses that have an outcome.</summary>
    public int ObservedDoses { get; private set; }

    public double Observed(int group) => groups[group * stride];

    public ReadOnlySpan<double> Means(int group) => groups.AsSpan((group * stride) + 1, responses);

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

    /// <inheritdoc cref="OutcomeModel.Estimate"/>
    public void Estimate(OutcomeModel outcomes, int response, DoseEstimates estimates)
    {
        if (Adjustment is null)
        {
            outcomes.Estimate(this, response, estimates);
        }
        else
        {
            Adjustment.Estimate(estimates);
        }
    }

    public void Clear()
    {
        Enrolled.Clear();
        Frequencies.Clear();
        Adjustment = null;
        for (int i = 0; i < Scatter.Length; i++)
        {
            Scatter[i] = 0;
        }

        Patients = 0;
        ObservedDoses = 0;
    }

    /// <summary>Adds patients at a dose. Their scatter about their own means is for the caller to add.</summary>
    public void Add(double dose, int enrolled, int observed, ReadOnlySpan<double> means)
    {
        int count = Enrolled.Count;
        int index = Enrolled.Pool(dose, enrolled);
        LaneArray.Reserve(ref groups, Enrolled.Count * stride);
        Span<double> group = groups.AsSpan(index * stride, stride);
        if (Enrolled.Count > count)
        {
            if (index < count)
            {
                Array.Copy(groups, index * stride, groups, (index + 1) * stride, (count - index) * stride);
            }

            for (int k = 0; k < group.Length; k++)
            {
                group[k] = 0;
            }
        }

        if (observed > 0)
        {
            Merge(group, observed, means);
        }
    }

    /// <summary>Adds what another holds beyond its groups: the scatter within them, and frequencies.</summary>
    public void AddWithin(SufficientStatistics other)
    {
        for (int i = 0; i < Scatter.Length; i++)
        {
            Scatter[i] += other.Scatter[i];
        }

        if (other.Frequencies.Count > 0)
        {
            Frequencies.AddRange(other.Frequencies);
        }
    }

    public void CopyFrom(SufficientStatistics other)
    {
        int length = other.Enrolled.Count * stride;
        Clear();
        Enrolled.CopyFrom(other.Enrolled);
        LaneArray.Reserve(ref groups, length);
        other.groups.AsSpan(0, length).CopyTo(groups);
        AddWithin(other);
        Patients = other.Patients;
        ObservedDoses = other.ObservedDoses;
    }

    public TrialData ToData() => new(
        [
            .. Enumerable.Range(0, Enrolled.Count).Select(i => new DoseGroup(
                DoseLine.Shown(Enrolled.Doses[i]),
                (int)Enrolled.Weights[i],
                (int)Observed(i),
                [.. Means(i).ToArray().Select(mean => Observed(i) > 0 ? mean : double.NaN)])),
        ],
        [.. Scatter])
    {
        Frequencies = Frequencies.Count == 0
            ? null
            : CountFrequency.Tabulate(Frequencies.Select(row => row with { Dose = DoseLine.Shown(row.Dose) })),
    };

    private void Merge(Span<double> group, int observed, ReadOnlySpan<double> means)
    {
        double share = observed / (group[0] + observed);
        for (int r = 0; r < means.Length; r++)
        {
            for (int s = 0; s < means.Length; s++)
            {
                Scatter[(r * responses) + s] +=
                    group[0] * share * ((means[r] - group[1 + r]) * (means[s] - group[1 + s]));
            }
        }

        for (int r = 0; r < means.Length; r++)
        {
            group[1 + r] += share * (means[r] - group[1 + r]);
        }

        ObservedDoses += group[0] == 0 ? 1 : 0;
        group[0] += observed;
        Patients += observed;
    }
}
