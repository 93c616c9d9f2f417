namespace DoseGrain.Statistics;

/// <summary>
/// A scenario's criterion in the light of interim data: what <see cref="Outlook"/> is before there are any.
/// </summary>
internal abstract class Belief(Scenario scenario)
{
    public abstract Objective Objective { get; }

    protected Problem Problem { get; } = new(scenario);

    public static Belief Of(Scenario scenario, Analyst analyst) => scenario.Robust switch
    {
        null => new LocalBelief(scenario),
        { Candidates.Count: > 0 } => new CandidateBelief(scenario),
        _ => new RangeBelief(scenario, analyst),
    };

    /// <summary>Takes up a fit that has not failed.</summary>
    /// <returns>Whether the criterion has a meaning there.</returns>
    public bool Update(Analyst analyst) => analyst.Leading.Impart(Problem.Family) && Adopt(analyst);

    protected abstract bool Adopt(Analyst analyst);
}

/// <summary>The estimates are taken as true.</summary>
internal sealed class LocalBelief : Belief
{
    private readonly LocalObjective local;

    public LocalBelief(Scenario scenario)
        : base(scenario) => local = new LocalObjective(Problem, scenario.Model);

    public override Objective Objective => local.Objective;

    protected override bool Adopt(Analyst analyst) => local.Adopt(analyst.Main.Fitter.Values) == Obstacle.None;
}
