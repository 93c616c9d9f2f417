namespace DoseGrain.Statistics;

/// <summary>The lists that some kinds of data add to their <see cref="SufficientStatistics"/>.</summary>
internal sealed class OutcomeLists
{
    public List<CountFrequency> Frequencies { get; } = [];

    public List<PatientRow> Rows { get; } = [];

    public List<EstimateSet> Supplied { get; } = [];

    public List<ArmPart> Parts { get; } = [];

    public void Clear()
    {
        Frequencies.Clear();
        Rows.Clear();
        Supplied.Clear();
        Parts.Clear();
    }

    public void Add(OutcomeLists other)
    {
        if (other.Frequencies.Count > 0)
        {
            Frequencies.AddRange(other.Frequencies);
        }

        if (other.Rows.Count + other.Supplied.Count + other.Parts.Count > 0)
        {
            Rows.AddRange(other.Rows);
            Supplied.AddRange(other.Supplied);
            Parts.AddRange(other.Parts);
        }
    }
}
