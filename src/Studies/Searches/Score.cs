using DoseGrain.Statistics;
using MathNet.Numerics.Distributions;

namespace DoseGrain.Studies.Searches;

/// <summary>How a protocol did in a round, in one scenario or over all. It is part of the stored format.</summary>
/// <param name="Values">One for each goal; none where there is a fault.</param>
internal sealed record Score(long Trials, IReadOnlyList<Measured> Values)
{
    public Fault? Fault { get; init; }

    public IReadOnlyList<string>? Warnings { get; init; }

    /// <summary>The share of its trials that have no part in the objective.</summary>
    public double Missing { get; init; }

    /// <summary>Where its trials ran in replicates: the objective in each, by the objective's scenarios.</summary>
    public IReadOnlyList<IReadOnlyList<double>>? Replicates { get; init; }

    public static Score Refused(Fault fault, long trials = 0) => new(trials, []) { Fault = fault };

    /// <summary>One run's score. A goal for which its scenario does not count gets a 0 that nothing reads.</summary>
    public static Score Of(SearchProblem problem, int scenario, StrategyResult result)
    {
        OrderedDictionary<string, Measured> known = ResultPath.All(result);
        var values = new List<Measured>();
        foreach (((string key, SearchGoal goal), IReadOnlyList<int> scope) in problem.Goals.Zip(problem.Scopes))
        {
            if (!scope.Contains(scenario))
            {
                values.Add(default);
                continue;
            }

            string path = Suggestion.Quote(goal.Path);
            if (!known.TryGetValue(goal.Path, out Measured value)
                && !known.TryGetValue($"{goal.Path}.value", out value))
            {
                string remedy = Suggestion.Question(goal.Path, known.Keys)
                    + $"Use a result such as {string.Join(", ", known.Keys.Where(IsUsual))}.";
                var lack = new Fault(key, $"The trials have no result {path}.", remedy) { LacksPath = true };
                return Refused(lack, result.Trials);
            }

            if (!double.IsFinite(value.Value) || !double.IsFinite(value.Mcse))
            {
                const string remedy = "See with 'dosegrain run' which scenarios have it, and name those under 'where'.";
                return Refused(new(key, $"In some scenario {path} has no finite value.", remedy), result.Trials);
            }

            // The scenarios share a critical value, so its error must survive their averaging.
            double shared = CalibrationError(goal, result);
            int copies = goal.Over == Across.Mean ? scope.Count : 1;
            values.Add(value with { Mcse = Math.Sqrt((value.Mcse * value.Mcse) + (copies * shared * shared)) });
        }

        return new Score(result.Trials, values) { Missing = ResultPath.Missing(result, problem.Objective.Path) };
    }

    /// <param name="runs">One protocol's runs, by scenario and within that by replicate.</param>
    public static Score Over(SearchProblem problem, IReadOnlyList<Score> runs)
    {
        long trials = runs.Sum(score => score.Trials);
        if (runs.FirstOrDefault(score => score.Fault is not null) is { Fault: { } fault })
        {
            return Refused(fault, trials);
        }

        string[] warnings = [.. runs.SelectMany(score => score.Warnings ?? []).Distinct()];
        Score[][] scenarios = [.. runs.Chunk(runs.Count / problem.Scenarios)];
        IEnumerable<Score[]> Counted(int goal) => problem.Scopes[goal].Select(scenario => scenarios[scenario]);
        IEnumerable<Measured> values = problem.Goals.Select((each, g) =>
            Combine(each.Goal, [.. Counted(g).Select(own => Mean([.. own.Select(score => score.Values[g])]))]));
        return new Score(trials, [.. values])
        {
            Missing = Counted(0).SelectMany(own => own).Average(score => score.Missing),
            Warnings = warnings.Length > 0 ? warnings : null,
            Replicates = runs.Count > scenarios.Length
                ? [.. Counted(0).Select(own => own.Select(score => score.Values[0].Value).ToArray())]
                : null,
        };
    }

    /// <summary>An error δ in the type I error α moves its power p by about δ φ(Φ⁻¹(p)) / φ(Φ⁻¹(α)).</summary>
    private static double CalibrationError(SearchGoal goal, StrategyResult result)
    {
        static double Density(double share) => Normal.PDF(0, 1, Normal.InvCDF(0, 1, share));
        return goal.CountsRejections && result.Test is { Calibration: { } calibration } test
            ? calibration.SizeMcse * Density(result.Measures["rejected"].Value) / Density(test.Alpha)
            : 0;
    }

    private static bool IsUsual(string path) => path == "patients"
        || path.EndsWith(".rmse", StringComparison.Ordinal)
        || path.StartsWith("measures.", StringComparison.Ordinal);

    private static Measured Combine(SearchGoal goal, Measured[] values) =>
        goal.Over == Across.Worst ? values.MaxBy(value => goal.Sign * value.Value) : Mean(values);

    /// <summary>Scenarios and replicates have separate random numbers, so their errors add in squares.</summary>
    private static Measured Mean(Measured[] values) => new(
        values.Average(value => value.Value),
        Math.Sqrt(values.Sum(value => value.Mcse * value.Mcse)) / values.Length);
}
