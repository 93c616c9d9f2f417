namespace DoseGrain.Statistics;

/// <summary>The truth is one of some candidate curves.</summary>
internal sealed class CandidateOutlook : Outlook
{
    public CandidateOutlook(Scenario scenario, CancellationToken cancellation)
        : base(scenario, cancellation)
    {
        IReadOnlyList<Candidate> candidates = scenario.Robust!.Candidates;
        Objective[] members =
            [.. candidates.Select((one, i) => Problem.At(one.Model, $"robust.candidates.{i}.model").Objective)];
        double total = candidates.Sum(candidate => candidate.Weight);
        Objective = scenario.Robust.Method == RobustMethod.Bayesian
            ? new Product(members, candidates.Select(candidate => candidate.Weight / total))
            : new SoftMinimum(members, members.Select((member, i) => candidates[i].Weight > 0 ? Standard(member) : 0));
    }

    public override Objective Objective { get; }

    protected override IEnumerable<(string Name, Scenario Scenario)> PartScenarios() =>
        Scenario.Robust!.CandidateNames.Zip(
            Scenario.Robust.Candidates.Select(candidate => Scenario with { Model = candidate.Model, Robust = null }));

    /// <summary>The factor that turns a member's φ into its efficiency.</summary>
    private double Standard(Objective member)
    {
        Solution own = Solver.Solve(member, DesignMeasure.None, new DesignMeasure(), Tolerance);
        Require.That(
            own.Exists,
            "robust.candidates",
            "No design within the share bounds has any information under one of the candidates.",
            "Offer more doses.");
        return Math.Exp(-own.Value);
    }
}
