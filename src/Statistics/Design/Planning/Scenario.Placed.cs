namespace DoseGrain.Statistics;

public sealed partial record Scenario
{
    /// <summary>Whether this scenario is the result of <see cref="Placed"/>.</summary>
    internal bool IsPlaced { get; private init; }

    /// <summary>The curves that a study with arms is simulated under by default, as truths' names.</summary>
    public IReadOnlyList<string> DefaultTruths =>
        Model.Components.Count > 1 ? TestCandidateNames : [.. TestCandidateNames.Union([Simulation.Flat])];

    /// <summary>The names that results give the criterion's targets, such as edp50 or, with regimens, med/QD.</summary>
    public IReadOnlyList<string> TargetNames => Targets.NamesOf(Placed().Criterion);

    /// <summary>Whether the doses are stated, and do not merely follow from the arms.</summary>
    internal bool StatesDoses => doses is not null;

    /// <summary>
    /// Converts a valid scenario to the form that the engine runs. Named truths become curves. A study with arms
    /// becomes a study with dose levels, whose levels are the arms' keys (see <see cref="ArmLayout"/>), and its stages,
    /// curves and targets are restated over those keys.
    /// </summary>
    internal Scenario Placed()
    {
        if (IsPlaced)
        {
            return this;
        }

        var placed = new Dictionary<Model, Model>();
        Model OnArms(Model curve) =>
            placed.TryGetValue(curve, out Model? known) ? known : placed[curve] = curve.OnArms(Layout, Fit.Shared);
        Candidate[] Each(IEnumerable<Candidate> all) => [.. all.Select(one => one with { Model = OnArms(one.Model) })];
        Scenario named = this with
        {
            IsPlaced = true,
            ExpectedDropout = ExpectedDropout,
            ExpectedDropoutByDose = ByKey(ExpectedDropoutByDose),
            Simulation = Simulation is null ? null : Simulation with
            {
                Truth = TrueCurve(Simulation) is { } truth ? OnArms(truth) : null,
                DropoutByDose = ByKey(Simulation.DropoutByDose),
                SdByArm = ByKey(Simulation.SdByArm),
                Accrual = FollowedToLastVisit(Simulation.Accrual),
            },
        };
        if (Layout is not { } arms)
        {
            return named;
        }

        named = named with
        {
            Doses = KeysWithSteadyShares(arms),
            Candidates = Each(Candidates),
            Robust = robust is null ? null : robust with { Candidates = Each(robust.Candidates) },
            Stages = [.. (Stages.Count > 0 ? StatedStages : [new Stage()]).Select(stage => stage.Adapt
                ? stage
                : stage with { Doses = arms.Keys, Weights = RatiosOf(stage.Ratios) })],
            Compare = [.. Compare.Select(design => design.Ratios is null
                ? design
                : design with { Doses = arms.Keys, Weights = RatiosOf(design.Ratios) })],
        };
        named = model is null ? named : named with { Model = OnArms(model) };
        return criterion is null || arms.IsOneCurve ? named : named with { Criterion = ForEachRegimen(arms) };
    }

    /// <summary>A stage's or design's own ratios, or else the arms'.</summary>
    internal double[] RatiosOf(IReadOnlyList<int>? own) =>
        [.. (own ?? Arms.Select(arm => arm.Ratio)).Select(ratio => (double)ratio)];

    /// <summary>The same placed trial with every stage at its planned shares, and no interim.</summary>
    internal Scenario WithoutLooks() => this with
    {
        Fit = Fit with { Stages = AdjustsStages ? StageModel.Adjusted : StageModel.Pooled },
        Test = Test is null ? null : Test with { Futility = null },
        Decision = Decision is null ? null : Decision with { Early = [], Drop = null },
        Stages = [.. StatedStages.Select(stage => stage.Adapt
            ? stage with { Adapt = false, Doses = Layout!.Keys, Weights = RatiosOf(stage.Ratios) }
            : stage)],
    };

    private double[]? ByKey(IReadOnlyList<double>? byArm) => byArm is null ? null : Layout?.ByKey(byArm) ?? [.. byArm];

    /// <summary>
    /// The true curve. If a candidate is named "flat", that name means the candidate and not the flat curve.
    /// </summary>
    private Model? TrueCurve(Simulation simulation) => simulation switch
    {
        { TruthMeans: { } means } => Model.OfMeans(ByKey(Layout?.Keys ?? Doses.Levels)!, ByKey(means)!),
        { TruthName: { } name } => Array.IndexOf(TestCandidateNames, name) is >= 0 and int index
            ? TestCandidates[index].Model
            : Model.Flat(Model.Mean(Doses.Control)),
        _ => simulation.Truth,
    };

    /// <summary>In a stage that adapts, the control and the comparators are held to their planned shares.</summary>
    private DoseRegion KeysWithSteadyShares(ArmLayout arms)
    {
        if (Stages.FirstOrDefault(stage => stage.Adapt) is not { } adaptive)
        {
            return DoseRegion.OfLevels(arms.Keys);
        }

        double[] ratios = RatiosOf(adaptive.Ratios);
        double[] Bounds(double otherwise) =>
        [
            .. arms.Arms.Zip(
                ratios,
                (arm, ratio) => arm.IsControl || arm.Dose is null || ratio == 0 ? ratio / ratios.Sum() : otherwise),
        ];
        return DoseRegion.OfLevels(arms.Keys, Bounds(0), Bounds(1));
    }

    /// <summary>Each target becomes one for each regimen, and these share its weight.</summary>
    private Criterion ForEachRegimen(ArmLayout arms)
    {
        Criterion Bound(Criterion simple) =>
            simple is MatchCriterion match && Array.Find(arms.Comparators, arm => arm.Name == match.Arm) is { } arm
                ? match with
                {
                    Comparator = (arm.Key, Benefit is null ? Math.Sign(arm.Effect!.Value) : CurveProbe.SignOf(Benefit)),
                }
                : simple;
        WeightedCriterion[] parts =
        [
            .. Criterion.Goals().SelectMany(goal => Bound(goal.Criterion) is TargetCriterion target
                ? arms.Regimens.Select(regimen =>
                    new WeightedCriterion(target with { Regimen = regimen }, goal.Weight / arms.Regimens.Length))
                : [new WeightedCriterion(goal.Criterion, goal.Weight)]),
        ];
        return parts is [var only] ? only.Criterion : new CompoundCriterion(parts);
    }
}
