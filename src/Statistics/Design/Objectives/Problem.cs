namespace DoseGrain.Statistics;

/// <summary>A criterion on some doses, for a kind of response: all that a local objective needs but a model.</summary>
/// <remarks>The objectives of one problem share its workspaces, and so serve one thread together.</remarks>
internal sealed class Problem(Scenario scenario)
{
    /// <summary>Above this many levels, a grid over their range is the smaller reference design.</summary>
    private const int ManyLevels = 512;

    private readonly Dictionary<Rival, Fitter> rivalFitters = [];

    public DoseRegion Doses => scenario.Doses;

    public Criterion Criterion => scenario.Criterion;

    public Benefit? Benefit => scenario.Benefit;

    public Family Family { get; } = scenario.Response.CreateFamily(scenario.Model.Components.Count);

    public double[] DosesOfEffects => field ??= EffectDoses.Of(scenario);

    /// <summary>
    /// Where reference designs are built. Any spread of doses will do, so very many levels are thinned.
    /// </summary>
    public DoseGrid Scratch { get; } = new(
        scenario.Doses.Levels?.Count > ManyLevels
            ? DoseRegion.Between(scenario.Doses.Min, scenario.Doses.Max)
            : scenario.Doses,
        fine: false);

    /// <summary>The objective at a model's own values.</summary>
    /// <param name="key">The model's key, to blame if the criterion is undefined there.</param>
    public LocalObjective At(Model model, string key = "model")
    {
        var local = new LocalObjective(this, model);
        Obstacle obstacle = local.Examine(model.Values);
        return obstacle == Obstacle.None ? local : throw obstacle.Fault(key, local.Culprit, where: "");
    }

    public Fitter RivalFitter(Goal goal)
    {
        Rival rival = ((TCriterion)goal.Criterion).Rival;
        if (!rivalFitters.TryGetValue(rival, out Fitter? fitter))
        {
            var space = new FitSpace(rival.Model, rival.Bounds, DoseScale.Of(Doses, scenario.Model));
            rivalFitters[rival] = fitter = new Fitter(space, Family, Fitter.TightTolerance);
        }

        return fitter;
    }
}
