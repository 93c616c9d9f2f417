namespace DoseGrain.Statistics;

/// <summary>The checks of a list of candidate curves.</summary>
internal static class CandidateCheck
{
    public static void Run(Scenario scenario, IReadOnlyList<Candidate> candidates, string key)
    {
        Require.AtMost(key, candidates.Count, Limits.Candidates, "candidates");
        _ = Require.Weights(key, [.. candidates.Select(candidate => candidate.Weight)], candidates.Count, "candidate");
        for (int i = 0; i < candidates.Count; i++)
        {
            Candidate candidate = candidates[i];
            ScenarioCheck.CheckCurve(scenario, candidate.Model, Invariant($"{key}.{i}.model"));
            Require.Under(
                Invariant($"{key}.{i}.bounds"),
                () => FitSpace.Check(candidate.Model, candidate.Bounds, scenario.Doses));
        }
    }
}
