namespace DoseGrain.Statistics;

/// <summary>
/// Gives each trial a true curve of its own from the prior, on one thread. The control's mean comes from the history's
/// prior, or else is the planning curve's, and each comparator keeps its planned effect over it.
/// </summary>
internal sealed class DrawnTruth
{
    /// <summary>
    /// The part of a trial's random key that gives its truth. The other parts are the stages' numbers.
    /// </summary>
    private const long TruthPart = -101;

    private readonly CurvePrior prior;
    private readonly DoseRule? doseRule;
    private readonly TrialArm[] comparators;
    private readonly DrawnCurve curve;
    private readonly double plannedControl;
    private readonly double[] effects;

    /// <param name="scenario">The result of <see cref="Scenario.Placed"/>.</param>
    public DrawnTruth(Scenario scenario)
    {
        prior = new CurvePrior(scenario);
        doseRule = scenario.Decision?.Dose;
        comparators = scenario.Layout?.Comparators ?? [];
        curve = new DrawnCurve([.. prior.Doses.Keys, .. comparators.Select(arm => arm.Key)]);
        plannedControl = scenario.Model.Mean(prior.Doses.Keys[0]);
        effects = new double[prior.Doses.Count];
        Model = Model.Drawn(curve);
    }

    /// <summary>The curve of the trial that was drawn last.</summary>
    public Model Model { get; }

    /// <summary>Draws a trial's truth, which is the same under every strategy.</summary>
    public void Draw(SimulatedTrial trial)
    {
        RandomStream random = trial.Key.Then(TruthPart).Stream();
        double largest = prior.DrawEffects(ref random, effects);
        double control = prior.Control?.Draw(ref random) ?? plannedControl;
        for (int i = 0; i < curve.Means.Length; i++)
        {
            curve.Means[i] = control
                + (i < effects.Length ? prior.Direction * effects[i] : comparators[i - effects.Length].Effect!.Value);
        }

        trial.Truth ??= new TrueEffects(prior.Doses, prior.Direction, doseRule);
        trial.Truth.Set(effects, largest);
    }
}
