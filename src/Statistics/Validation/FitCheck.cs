namespace DoseGrain.Statistics;

/// <summary>The checks of how a scenario's data are to be fitted. Keys are relative to <c>fit</c>.</summary>
internal static class FitCheck
{
    /// <summary>Beyond this level the quantiles lose their digits.</summary>
    private const double GreatestLevel = 0.999999;

    public static void Run(Scenario scenario, List<string> warnings)
    {
        Require.That(
            scenario.Fit.Level is >= 0.5 and <= GreatestLevel,
            "level",
            Invariant($"Intervals cannot have the level {scenario.Fit.Level}."),
            "Give the share of intervals that should hold the truth, from 0.5 to 0.999999, such as 0.95.");
        CheckNames("covariates", scenario.Fit.Covariates);
        CheckNames("factors", scenario.Fit.Factors);
        if (scenario.Fit.AllCovariates.Count > 0)
        {
            CheckCovariates(scenario, warnings);
        }
    }

    private static void CheckNames(string key, IReadOnlyList<string> names)
    {
        Require.AtMost(key, names.Count, Limits.CovariateColumns, "covariates");
        for (int i = 0; i < names.Count; i++)
        {
            Require.That(
                !string.IsNullOrWhiteSpace(names[i])
                    && !names.Take(i).Contains(names[i], StringComparer.OrdinalIgnoreCase),
                Invariant($"{key}.{i}"),
                "The name is empty, or listed twice.",
                "Give each column's header once.");
        }
    }

    private static void CheckCovariates(Scenario scenario, List<string> warnings)
    {
        string key = scenario.Fit.Covariates.Count > 0 ? "covariates" : "factors";
        Require.That(
            scenario.Model.Components.Count == 1,
            key,
            "Covariates are fitted beside one response, and the model has several.",
            "Remove the key, or fit each response in a study of its own.");
        Require.That(
            scenario.Response is not BinaryResponse { Link: Link.Identity },
            key,
            "With the identity link, covariates would carry some patients' probabilities past 0 or 1.",
            "Use the logit or probit link, or give adjusted probabilities as estimates with their covariance.");
        if (scenario.Simulation is not null)
        {
            warnings.Add(
                "Simulated patients have no covariates. State the curve for a patient with their mean values, and the "
                + "scatter that they leave.");
        }
    }
}
