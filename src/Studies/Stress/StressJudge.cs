using DoseGrain.Statistics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace DoseGrain.Studies.Stress;

/// <summary>Decides, beyond Monte Carlo error, where the type I error fails or the power collapses.</summary>
/// <param name="results">By scenario, with null for one that has no trials yet.</param>
internal sealed class StressJudge(StressPlan plan, Scenario planned, IReadOnlyList<SimulationResult?> results)
{
    /// <summary>The power has collapsed below this share of the least power without a departure.</summary>
    public const double KeptPower = 0.8;

    /// <summary>A false go has no nominal level. It has risen above this multiple of its chance as planned.</summary>
    public const double RisenFalseGo = 1.5;

    /// <summary>The chance of any false alarm, at most, for a test that keeps its level throughout.</summary>
    private const double FalseAlarm = 0.01;

    /// <summary>From this many expected rejections, their number is as good as normal.</summary>
    private const double ManyRejections = 10_000;

    private double Alpha => planned.Test?.Alpha ?? double.NaN;

    public StressResult Result()
    {
        Rate? plannedPower = Enumerable.Range(0, results.Count)
            .Where(index => plan.Scenarios[index] is { Departure: Departure.None, IsFlat: false })
            .Select(index => Strategy(index)?.Measures.GetValueOrDefault("rejected"))
            .MinBy(power => power?.Value);
        ILookup<string, StressRate?> rates = plan.Scenarios.Index()
            .ToLookup(each => each.Item.Departure, each => RateOf(each.Index, plannedPower));
        StressRate? plannedSize = rates[Departure.None].FirstOrDefault(rate => rate?.FlatTruth == true);
        return new StressResult
        {
            Alpha = Alpha,
            Patients = plan.Patients,
            Trials = plan.Trials,
            SizeLimit = planned.Test is null ? double.NaN : SizeLimit(plan.Trials, Strategy(0)?.Test?.Calibration),
            Departures = new OrderedDictionary<string, DepartureResult>(rates.Select(each =>
                KeyValuePair.Create(each.Key, Judge(each.Key, [.. each.OfType<StressRate>()], plannedSize)))),
        };
    }

    private static bool HasCollapsed(Rate power, Rate? planned) => planned is not null
        && (KeptPower * planned.Value) - power.Value > 2 * double.Hypot(ErrorOf(power), KeptPower * ErrorOf(planned));

    private static bool HasRisen(Rate falseGo, Rate? planned) => planned is not null
        && falseGo.Value - (RisenFalseGo * planned.Value)
            > 2 * double.Hypot(ErrorOf(falseGo), RisenFalseGo * ErrorOf(planned));

    /// <summary>The standard error with two successes and two failures added, so that it is never 0.</summary>
    private static double ErrorOf(Rate rate)
    {
        double share = ((rate.Value * rate.Count) + 2) / (rate.Count + 4);
        return Math.Sqrt(share * (1 - share) / rate.Count);
    }

    private DepartureResult Judge(string departure, StressRate[] rates, StressRate? plannedSize)
    {
        StressRate?[] sizes = departure == Departure.Shapes ? [plannedSize] : [.. rates.Where(rate => rate.FlatTruth)];
        StressRate[] powers = [.. rates.Where(rate => !rate.FlatTruth)];
        StressRate? worstSize = sizes.MaxBy(rate => (rate?.Fails, rate?.Value));
        StressRate[]? goes = planned.Decision is null ? null : Goes(departure);
        StressRate[]? falseGoes = departure == Departure.Shapes && goes is not null ? Goes(Departure.None) : goes;
        return new DepartureResult
        {
            Holds = !worstSize?.Fails,
            WorstSize = worstSize,
            WorstPower = powers.MinBy(rate => rate.Value),
            PowerCollapses = powers.Length > 0 ? powers.Any(rate => rate.Fails) : null,
            Mend = worstSize?.Fails == true ? Mends.For(departure, planned with { Patients = plan.Patients }) : null,
            Scenarios = rates,
            Decisions = goes,
            WorstFalseGo = falseGoes?.Where(rate => rate.FlatTruth).MaxBy(rate => (rate.Fails, rate.Value)),
            WorstGo = goes?.Where(rate => !rate.FlatTruth).MinBy(rate => rate.Value),
        };
    }

    /// <summary>The chances of a go under a departure, each judged against those without any.</summary>
    private StressRate[] Goes(string departure)
    {
        bool hasTwins = plan.Scenarios.Any(scenario => scenario.KeepsStops);
        (int Index, bool IsFlat, Rate Go)[] Under(string key) =>
        [
            .. from each in plan.Scenarios.Index()
               where each.Item.Departure == key && (!each.Item.IsFlat || each.Item.KeepsStops == hasTwins)
               let go = Strategy(each.Index)?.Measures["go"]
               where go is not null
               select (each.Index, each.Item.IsFlat, go),
        ];
        Rate? Planned(bool flat) =>
            Under(Departure.None).Where(each => each.IsFlat == flat).Select(each => each.Go).MinBy(go => go.Value);
        (Rate? falseGo, Rate? leastGo) = (Planned(flat: true), Planned(flat: false));
        return Array.ConvertAll(Under(departure), each =>
            Describe(each.Index, each.Go, each.IsFlat ? HasRisen(each.Go, falseGo) : HasCollapsed(each.Go, leastGo)));
    }

    private StrategyResult? Strategy(int index) => results[index]?.Strategies.Values.Single();

    private StressRate? RateOf(int index, Rate? plannedPower)
    {
        if (Strategy(index) is not { Test: { } test } result || plan.Scenarios[index].KeepsStops)
        {
            return null;
        }

        Rate rejected = result.Measures["rejected"];
        return Describe(index, rejected, plan.Scenarios[index].IsFlat
            ? rejected.Value > SizeLimit(rejected.Count, test.Calibration)
            : HasCollapsed(rejected, plannedPower));
    }

    private StressRate Describe(int index, Rate rate, bool fails)
    {
        StressScenario scenario = plan.Scenarios[index];
        return new StressRate
        {
            Condition = scenario.Condition,
            Truth = scenario.Truth,
            FlatTruth = scenario.IsFlat,
            Value = rate.Value,
            Mcse = rate.Mcse,
            Trials = rate.Count,
            Fails = fails,
            Duration = Strategy(index)!.Measures.GetValueOrDefault("duration"),
            Simulation = scenario.Simulation.ToJsonString(),
        };
    }

    /// <summary>
    /// The rejection rate that a test of exactly the level exceeds only by a rare chance, which Bonferroni's rule
    /// divides among the flat scenarios. The trials' error is binomial, and a calibration's adds to it in squares.
    /// </summary>
    private double SizeLimit(long trials, CalibrationSummary? calibration)
    {
        double chance = FalseAlarm / plan.Scenarios.Count(scenario => scenario is { IsFlat: true, KeepsStops: false });
        double deviations = -Normal.InvCDF(0, 1, chance);
        double margin = (MostRejections(trials, chance, deviations) / trials) - Alpha;
        return Alpha + double.Hypot(margin, deviations * (calibration?.SizeMcse ?? 0));
    }

    /// <summary>The binomial quantile, plus a half so that no rate falls on the limit itself.</summary>
    private double MostRejections(long trials, double chance, double deviations)
    {
        // The normal approximation leaves out the skew, and is too low where few rejections are expected.
        double expected = trials * Alpha;
        double most = Math.Min(Math.Floor(expected + (deviations * Math.Sqrt(expected * (1 - Alpha)))), trials);
        double ChanceOfMore() => SpecialFunctions.BetaRegularized(most + 1, trials - most, Alpha);
        while (expected < ManyRejections && most < trials && ChanceOfMore() > chance)
        {
            most++;
        }

        return most + 0.5;
    }
}
