namespace DoseGrain.Statistics;

/// <summary>Draws the sufficient statistics of a stage's patients from the true curve.</summary>
internal sealed class Population(Model truth, Response response, DoseRegion region, TrueConditions conditions)
{
    /// <summary>The parts of a group's random key.</summary>
    private const int DropoutPart = 0;
    private const int OutcomesPart = 1;

    private readonly OutcomeModel outcomes = response.CreateOutcomes(truth.Components.Count);
    private readonly TrueMeans expected = new(truth, response.CreateFamily(truth.Components.Count));
    private readonly SufficientStatistics late = new(truth.Components.Count);

    /// <summary>The patients and expected outcomes of a stage that is the same in all trials.</summary>
    private readonly SufficientStatistics shared = new(truth.Components.Count);
    private readonly double[] means = new double[truth.Components.Count];
    private readonly DesignMeasure distinct = new();
    private readonly PatientDraws departures = new(truth, response.CreateOutcomes(truth.Components.Count), conditions);
    private readonly VisitDraws? visits = conditions.Visits is null ? null : new VisitDraws(conditions);
    private readonly Predictor curve = new(truth);
    private readonly DesignMeasure enrolled = new();
    private readonly bool losesPatients = !conditions.Dropout.IsZero;
    private readonly bool drawsPatients = conditions.NeedsSinglePatients;
    private RandomKey[] keys = [];
    private int[] places = [];

    /// <summary>
    /// The simplest calendar that shows a protocol's interims what they would see; null without an accrual.
    /// </summary>
    public ICalendar? CalendarOf(Accrual? accrual, Protocol protocol) => accrual switch
    {
        null => null,
        { LeavesOutcomesPending: true } when protocol.Stages.Length > 1
            && (visits is not null || protocol.IsTimedByCompleters) =>
            new PatientCalendar(accrual, protocol, this, region, visits is not null),
        _ => new Calendar(accrual, protocol, this),
    };

    /// <summary>Begins a stage in every trial of a batch, and treats its patients.</summary>
    /// <param name="planned">The stage's patients; null where each trial has chosen its own.</param>
    public void Treat(ReadOnlySpan<SimulatedTrial> batch, DesignMeasure? planned)
    {
        // The trials of a batch have enrolled equally many patients so far.
        (int stage, double before) =
            batch.IsEmpty ? (0, 0) : (batch[0].Data.Count, batch[0].Data.Pooled.Enrolled.Total);
        if (planned is not null)
        {
            shared.Clear();
            Expect(planned, stage, before, shared);
        }

        foreach (SimulatedTrial trial in batch)
        {
            SufficientStatistics drawn = trial.Data.BeginStage();
            if (planned is null)
            {
                Expect(trial.Decision.Patients, stage, before, drawn);
            }
            else
            {
                drawn.CopyFrom(shared);
            }

            DrawStage(trial.Key, before, trial.Data);
        }
    }

    /// <param name="trial">The trial's key.</param>
    public void Treat(DesignMeasure patients, RandomKey trial, StagedData data)
    {
        double before = data.Pooled.Enrolled.Total;
        Expect(patients, data.Count, before, data.BeginStage());
        DrawStage(trial, before, data);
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
    /// <param name="key">The random key of these patients' outcomes.</param>
    /// <param name="before">The trial's patients who were enrolled before these.</param>
    public void Observe(DesignMeasure patients, RandomKey key, int stage, double before, StagedData data)
    {
        late.Clear();
        Expect(patients, stage, before, late);
        Draw(key, stage, before, late);
        late.Enrolled.Weights.Clear();
        data.Add(stage, late);
    }

    /// <summary>Gives an enrolled stage its visits up to a data cut, in place of those that it had.</summary>
    /// <param name="trial">The trial's key.</param>
    /// <param name="before">The trial's patients who were enrolled before the stage.</param>
    public void ObserveVisits(RandomKey trial, int stage, double before, DataCut cut, SufficientStatistics data)
    {
        enrolled.CopyFrom(data.Enrolled);
        data.Clear();
        Expect(enrolled, stage, before, data);
        Draw(trial.Then(stage), stage, before, data, cut);
    }

    /// <summary>Draws the outcomes of the stage just begun, in place of its expected outcomes.</summary>
    private void DrawStage(RandomKey trial, double before, StagedData data)
    {
        int stage = data.Count - 1;
        Draw(trial.Then(stage), stage, before, data[stage]);
        data.Add(stage, data[stage]);
    }

    /// <param name="drawn">Is empty, and gets the patients with their expected outcomes.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Expect(DesignMeasure patients, int stage, double before, SufficientStatistics drawn)
    {
        if (region.Levels is null)
        {
            distinct.Clear();
            distinct.Pool(patients, 1);
            patients = distinct;
        }

        LaneArray.Reserve(ref places, patients.Count);
        drawn.Enrol(patients, places);
        double drift = conditions.Drift?.At(before, stage) ?? 0;
        expected.Gather(patients, places.AsSpan(0, drawn.Enrolled.Count), drift, drawn.AllMeans);
    }

    /// <param name="drawn">Holds the expected outcomes, and gets the drawn ones.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Draw(RandomKey key, int stage, double before, SufficientStatistics drawn, DataCut cut = default)
    {
        if (drawn.Patients == 0)
        {
            // A calendar may find nobody due at an interim.
            return;
        }

        LaneArray.Reserve(ref keys, drawn.Enrolled.Count);
        Span<RandomKey> own = keys.AsSpan(0, drawn.Enrolled.Count);
        AssignRandomKeys(key, drawn.Enrolled.Doses, own);
        if (visits is not null)
        {
            visits.Draw(key, own, (stage, before), curve.Mean(Lanes.Of(region.Control), 0)[0], cut, drawn);
            return;
        }

        if (losesPatients)
        {
            Lose(own, drawn);
        }

        foreach (ref RandomKey group in own)
        {
            group = group.Then(OutcomesPart);
        }

        if (drawsPatients)
        {
            departures.DrawPatients(key.Then(StageParts.SinglePatients), stage, before, drawn);
        }
        else if (conditions.Sd is not null)
        {
            departures.DrawArms(own, drawn);
        }
        else
        {
            outcomes.DrawGroups(own, drawn);
            RandomStream random = key.Then(StageParts.Scatter).Stream();
            outcomes.DrawScatter(ref random, drawn.Patients - drawn.ObservedDoses, drawn.Scatter);
        }

        if (conditions.ImputesNonResponders)
        {
            drawn.ImputeNonResponders();
        }
    }

    /// <summary>
    /// Gives each group its random key. A dose level's key comes from the dose. Doses on an interval differ a little
    /// between designs, and in their last bits between processors, so their keys come from their ranks.
    /// </summary>
    private void AssignRandomKeys(RandomKey stage, ReadOnlySpan<double> doses, Span<RandomKey> groups)
    {
        bool onLevels = region.Levels is not null;
        for (int i = 0; i < doses.Length; i++)
        {
            long part = onLevels ? BitConverter.DoubleToInt64Bits(doses[i])
                : doses[i] >= region.Max ? StageParts.TopDose
                : i + (doses[0] > region.Min ? 1 : 0);
            groups[i] = stage.Then(part);
        }
    }

    private void Lose(ReadOnlySpan<RandomKey> groups, SufficientStatistics drawn)
    {
        for (int i = 0; i < groups.Length; i++)
        {
            if (conditions.Dropout.At(drawn.Enrolled.Doses[i]) is > 0 and double chance)
            {
                drawn.Lose(i, groups[i].Then(DropoutPart).Stream().Binomial((int)drawn.Observed(i), chance));
            }
        }
    }
}
