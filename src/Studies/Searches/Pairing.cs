using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace DoseGrain.Studies.Searches;

/// <summary>
/// The error of a difference between protocols that share their random numbers. Their trials run in independent
/// replicates, and the differences scatter from one replicate to the next, whatever kind of result they are of.
/// </summary>
internal static class Pairing
{
    /// <summary>With fewer, the bias of a replicate's RMSE or quantile would show in their mean.</summary>
    private const int FewestTrials = 200;

    /// <summary>Each replicate is a run with a cost of its own, so there are no more than give this many.</summary>
    private const int WantedDegrees = 15;

    private const int FewestDegrees = 5;

    /// <summary>How many replicates so many trials are cut into; 1 where they are not paired.</summary>
    /// <remarks>
    /// Two protocols may have different worst scenarios, and replicates would share the error of a calibration.
    /// </remarks>
    public static int Replicates(SearchProblem problem, IEnumerable<Protocol> protocols, long trials)
    {
        int scenarios = problem.Scopes[0].Count;
        int replicates = (int)Math.Min(trials / FewestTrials, 1 + ((WantedDegrees + scenarios - 1) / scenarios));
        bool pairs = scenarios * (replicates - 1) >= FewestDegrees
            && (problem.Objective.Over == Across.Mean || scenarios == 1)
            && !protocols.Any(each => each.IsCalibrated);
        return pairs ? replicates : 1;
    }

    /// <summary>
    /// The variance is Σ s² / (r S²), over S scenarios whose r differences have the variance s². The error is widened
    /// so that two of them are exceeded as seldom as if it were known: by Student's t distribution, with the degrees of
    /// freedom of Satterthwaite (1946).
    /// </summary>
    /// <returns>Null if the scores have no replicates.</returns>
    public static double? Error(Score one, Score other)
    {
        if (one.Replicates is not { } own || other.Replicates is not { } rival)
        {
            return null;
        }

        int replicates = own[0].Count;
        double[] variances = [.. own.Zip(rival, (some, others) => some.Zip(others, (a, b) => a - b).Variance())];
        double total = variances.Sum();
        if (total == 0)
        {
            return 0;
        }

        double degrees = (replicates - 1) / variances.Sum(variance => Math.Pow(variance / total, 2));
        double quantile = StudentT.InvCDF(0, 1, degrees, Normal.CDF(0, 1, Standings.ClearErrors));
        return quantile / Standings.ClearErrors * Math.Sqrt(total / replicates) / variances.Length;
    }
}
