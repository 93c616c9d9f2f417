namespace DoseGrain.Statistics;

/// <summary>Draws the sufficient statistics of a stage's patients from the true curve.</summary>
internal sealed class Population(Model truth, Response response, DoseRegion region, Dropout dropout)
{
    private readonly int responses = truth.Components.Count;
    private readonly OutcomeModel outcomes = response.CreateOutcomes(truth.Components.Count);
    private readonly TrueMeans expected = new(truth, response.CreateFamily(truth.Components.Count));
    private readonly SufficientStatistics late = new(truth.Components.Count);
    private readonly double[] means = new double[truth.Components.Count];

    /// <summary>Begins a stage in every trial of a batch, and treats its patients.</summary>
    /// <param name="planned">The stage's patients; null where each trial has chosen its own.</param>
    public void Treat(ReadOnlySpan<SimulatedTrial> batch, DesignMeasure? planned)
    {
        foreach (SimulatedTrial trial in batch)
        {
            Treat(planned ?? trial.Patients, trial.Key, trial.Data);
        }
    }

    /// <param name="trial">The trial's key.</param>
    public void Treat(DesignMeasure patients, RandomKey trial, StagedData data)
    {
        int stage = data.Count;
        data.BeginStage();
        Draw(patients, trial.Then(stage), data[stage], enrols: true);
        data.Add(stage, data[stage]);
    }

    /// <summary>Begins a stage whose patients have no outcomes yet.</summary>
    public void Enrol(DesignMeasure patients, StagedData data)
    {
        data.BeginStage();
        for (int i = 0; i < patients.Count; i++)
        {
            if (patients.Weights[i] > 0)
            {
                data.Add(data.Count - 1, patients.Doses[i], (int)patients.Weights[i], observed: 0, means);
            }
        }
    }

    /// <summary>Ends the follow-up of some patients whom a stage has enrolled.</summary>
    /// <param name="key">That of these patients' outcomes.</param>
    public void Observe(DesignMeasure patients, RandomKey key, int stage, StagedData data)
    {
        late.Clear();
        Draw(patients, key, late, enrols: false);
        data.Add(stage, late);
    }

    /// <param name="drawn">Is empty, and gets the outcomes.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Draw(DesignMeasure patients, RandomKey key, SufficientStatistics drawn, bool enrols)
    {
        ReadOnlySpan<double> doses = patients.Doses;
        ReadOnlySpan<double> counts = patients.Weights;
        expected.MoveTo(patients);
        int degrees = 0;
        for (int i = 0, rank = 0; i < doses.Length; i++)
        {
            if (counts[i] > 0)
            {
                rank += doses[i] > region.Min ? 1 : 0;
                int observed = Draw(key.Then(PartOf(doses[i], rank)), i, doses[i], (int)counts[i], drawn);
                drawn.Add(doses[i], enrols ? (int)counts[i] : 0, observed, means);
                degrees += Math.Max(observed - 1, 0);
            }
        }

        RandomStream random = key.Then(StageParts.Scatter).Stream();
        outcomes.DrawScatter(ref random, degrees, drawn.Scatter);
    }

    /// <summary>
    /// A level names its own random numbers. Free doses differ a little between designs, and by their last bits between
    /// processors, so they go by their rank above the lowest dose.
    /// </summary>
    private long PartOf(double dose, int rank) => region.Levels is not null ? BitConverter.DoubleToInt64Bits(dose)
        : dose >= region.Max ? StageParts.TopDose
        : rank;

    /// <returns>The patients who give an outcome.</returns>
    private int Draw(RandomKey key, int index, double dose, int enrolled, SufficientStatistics drawn)
    {
        int observed = enrolled;
        if (dropout.At(dose) is > 0 and double chance)
        {
            RandomStream leaving = key.Then(0).Stream();
            observed -= leaving.Binomial(enrolled, chance);
        }

        for (int r = 0; r < responses; r++)
        {
            means[r] = expected[index, r];
        }

        if (observed > 0)
        {
            RandomStream random = key.Then(1).Stream();
            outcomes.Draw(ref random, dose, observed, means, drawn);
        }

        return observed;
    }
}
