namespace DoseGrain.Statistics;

/// <summary>
/// One trial under way, real or simulated: its data, and what each step leaves for the next. The steps take a batch of
/// these, and a real trial is a batch of one.
/// </summary>
internal class Trial(StagedData data) : IStageChoice
{
    private readonly List<(Analyst Analyst, CurveFit[] Fits)> fits = [];

    public StagedData Data => data;

    /// <summary>The weights of the stage chosen at the last look.</summary>
    public DesignMeasure Weights { get; } = new();

    /// <summary>Those weights in whole patients.</summary>
    public DesignMeasure Patients { get; } = new();

    /// <summary>The value of that stage, and the bound on all others.</summary>
    public Solution Solution { get; set; }

    /// <summary>Why that stage was chosen at the planning values, if it was.</summary>
    public Fallback Fallback { get; set; }

    /// <summary>Whether the last look found it futile.</summary>
    public bool Stopped { get; set; }

    /// <summary>All that has befallen it so far.</summary>
    public Diagnostics Diagnostics { get; set; }

    /// <summary>Where an analyst keeps its fits to this trial.</summary>
    public CurveFit[] FitsOf(Analyst analyst)
    {
        foreach ((Analyst owner, CurveFit[] kept) in fits)
        {
            if (owner == analyst)
            {
                return kept;
            }
        }

        fits.Add((analyst, analyst.NewFits()));
        return fits[^1].Fits;
    }
}

/// <summary>Why a look could not choose its stage from the data.</summary>
internal enum Fallback
{
    None,
    FitFailed,

    /// <summary>The criterion has no meaning at the estimates, as when the curve never reaches the MED.</summary>
    CriterionUndefined,

    /// <summary>It has one, but the estimates are too degenerate for any design to be proved good.</summary>
    NoProvenDesign,
}
