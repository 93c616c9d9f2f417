using System.Globalization;
using System.Text.Json.Nodes;
using DoseGrain.Statistics;

namespace DoseGrain.Studies.Stress;

/// <summary>The usual departures from a plan, as far as they apply to one study.</summary>
/// <param name="planned">The study's protocol, with its own dropout under its simulation.</param>
/// <param name="doses">
/// The dose of each place in a list by arm or by level, with null for a comparator. Empty for an interval of doses.
/// </param>
/// <param name="dropout">The planned dropout: one share for all, or one for each of <paramref name="doses"/>.</param>
internal sealed class Conditions(Scenario planned, TrueCurves curves, double?[] doses, double[] dropout)
{
    /// <summary>The drift in standard deviations of one outcome on the control.</summary>
    private const double DriftInSds = 0.3;

    /// <summary>The factor by which an SD is wrong. For a rate or an odds it is <see cref="RateFactor"/>.</summary>
    private const double SdFactor = 1.5;
    private const double RateFactor = 2;

    /// <summary>The standard deviation of the logarithm of skewed errors. Their skewness is then 3.3.</summary>
    private const double LogSd = 0.75;
    private const double TailDegrees = 4;

    /// <summary>The share of the remaining patients who drop out as well: in all arms, or at the top dose.</summary>
    private const double MoreDropout = 0.2;
    private const double MoreDropoutAtTop = 0.4;

    /// <summary>Multiplies the planned odds ratio of leaving, per SD by which the last value seen is worse.</summary>
    private const double OddsOfLeaving = 3;

    private readonly List<string> notTried = [];

    /// <summary>A sentence for each departure that matters to the study, and that <see cref="All"/> lacks.</summary>
    public IReadOnlyList<string> NotTried => notTried;

    public IReadOnlyList<Condition> All() =>
    [
        new(Departure.None, "as planned", []),
        .. Drifts(),
        .. planned.Response switch
        {
            NormalResponse normal => [.. Variances(normal.Sd[0]), .. Errors(), .. WrongSds(normal.Sd[0])],
            CountResponse counts => [.. WrongRates(), Overdispersion(counts)],
            _ => WrongRates().ToArray(),
        },
        .. Dropouts(),
        .. planned.Accrual is null
            ? []
            : new Condition[] { new(Departure.Enrolment, "enrolment at half the rate", []) { Pace = 0.5 } },
        .. Shapes(),
    ];

    private static string Number(double value) =>
        double.Parse(value.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            .ToString(CultureInfo.InvariantCulture);

    private static JsonArray List(IEnumerable<double> values) => [.. values.Select(value => (JsonNode)value)];

    private static JsonObject Under(string section, string key, JsonNode value) =>
        new() { [section] = new JsonObject { [key] = value } };

    private IEnumerable<Condition> Drifts()
    {
        double sd = OutcomeScale.SdOnLink(planned.Response, curves.ControlMean);
        int stages = planned.Stages.Count;
        (string Word, double Shift)[] ways = [("fall", -Drift(sd, up: false)), ("rise", Drift(sd, up: true))];
        string Amount(double shift) => $"{Number(Math.Abs(shift) / sd)} SD";

        // The shares change most after the first stage. The last stage is where they have moved farthest.
        int[] steps = stages < 2 ? [] : stages == 2 ? [1] : [1, stages - 1];
        foreach (int step in steps)
        {
            foreach ((string word, double shift) in ways)
            {
                yield return new Condition(
                    Departure.Drift,
                    $"means {word} {Amount(shift)} {(step == 1 ? "after the first" : "in the last")} stage",
                    Under("drift", "byStage", List(Enumerable.Range(0, stages).Select(s => s < step ? 0 : shift))));
            }
        }

        foreach ((string word, double shift) in ways)
        {
            yield return new Condition(
                Departure.Drift,
                $"means {word} {Amount(shift)} over enrolment",
                Under("drift", "overEnrolment", shift));
        }
    }

    /// <summary>Under the identity link, a drift takes no probability more than halfway to 0 or to 1.</summary>
    private double Drift(double sd, bool up) => planned.Response is BinaryResponse { Link: Link.Identity }
        ? Math.Min(DriftInSds * sd, (up ? 1 - curves.PlannedMeans.Max() : curves.PlannedMeans.Min()) / 2)
        : DriftInSds * sd;

    private IEnumerable<Condition> Variances(double sd)
    {
        if (doses.Length == 0)
        {
            notTried.Add("Unequal variances were not tried: they go by dose level, and the doses are an interval.");
            return [];
        }

        // A comparator keeps the planned SD.
        (string Name, Func<double, double> Factor)[] patterns =
        [
            ("SD doubles from control to top dose", rank => 1 + rank),
            ("SD double on every dose", rank => rank > 0 ? 2 : 1),
            ("SD double on control, falling with dose", rank => 2 - rank),
            ("SD double on the control only", rank => rank > 0 ? 1 : 2),
        ];
        return patterns
            .Select(one => (one.Name, Sds: List(Ranks().Select(rank => sd * (rank is { } at ? one.Factor(at) : 1)))))
            .DistinctBy(one => one.Sds.ToJsonString())
            .Select(one => new Condition(Departure.Variance, one.Name, Under("response", "sdByArm", one.Sds)));
    }

    private static IEnumerable<Condition> Errors()
    {
        static Condition Of(string name, string type, string key, double value) =>
            new(Departure.Errors, name, Under("response", "errors", new JsonObject { ["type"] = type, [key] = value }));
        return
        [
            Of("errors skewed to the right", "lognormal", "sigma", LogSd),
            Of("errors skewed to the left", "lognormal", "sigma", -LogSd),
            Of("errors with heavy tails", "t", "df", TailDegrees),
        ];
    }

    private static IEnumerable<Condition> WrongSds(double sd) =>
        from wrong in new[] { sd / SdFactor, sd * SdFactor }
        let name = $"SD {Number(wrong)}, not {Number(sd)}"
        select new Condition(Departure.Nuisance, name, Under("response", "sd", wrong));

    private IEnumerable<Condition> WrongRates()
    {
        double rate = curves.ControlMean;
        bool isBinary = planned.Response is BinaryResponse;
        string Shown(double value) => isBinary ? $"{Number(100 * value)}%" : Number(value);
        foreach (double factor in new[] { 1 / RateFactor, RateFactor })
        {
            double wrong = isBinary ? factor * rate / (1 - rate + (factor * rate)) : factor * rate;
            if (curves.WithControlMean(wrong) is not { } truths)
            {
                notTried.Add("A wrong control rate was not tried: it needs built-in curves with an e0.");
                yield break;
            }

            yield return new Condition(Departure.Nuisance, $"control rate {Shown(wrong)}, not {Shown(rate)}", [])
            {
                Truths = truths,
            };
        }
    }

    /// <summary>The negative binomial size s that doubles the control's planned variance, μ + μ² / s.</summary>
    private Condition Overdispersion(CountResponse counts) => new(
        Departure.Dispersion,
        "variance of the counts doubled",
        Under("response", "size", 1 / ((1 / curves.ControlMean) + (2 / counts.Size ?? 0))));

    private IEnumerable<Condition> Shapes()
    {
        if (!double.IsFinite(planned.Doses.Max) || planned.Doses.Min < 0)
        {
            notTried.Add("Other shapes were not tried: they need a finite top dose, and no negative doses.");
        }

        return curves.UnlikeTheCandidates()
            .Select(shape => new Condition(Departure.Shapes, shape.Name, []) { Truths = [shape] });
    }

    private IEnumerable<Condition> Dropouts()
    {
        static double More(double share, double further) => Math.Round(share + ((1 - share) * further), 12);
        JsonNode Further() => dropout is [var all]
            ? More(all, MoreDropout)
            : List(dropout.Select(share => More(share, MoreDropout)));
        string further = $"a further {Number(100 * MoreDropout)}% drop out";
        yield return new Condition(Departure.Dropout, further, new JsonObject { ["dropout"] = Further() });
        if (planned.Visits is { Measurements: > 1 })
        {
            notTried.Add("A wrong correlation between the visits was not tried. Vary visits.correlation in a run.");
            double odds = OddsOfLeaving * Math.Max(planned.Simulation!.DropoutOdds, 1);
            yield return new Condition(
                Departure.Dropout,
                $"{further}, at {Number(odds)} times the odds per SD worse",
                new JsonObject { ["dropout"] = Further(), ["dropoutOdds"] = odds });
        }

        if (doses.Length > 0)
        {
            IEnumerable<double> shares =
                Ranks().Select((rank, i) => More(dropout[i % dropout.Length], MoreDropoutAtTop * (rank ?? 0)));
            yield return new Condition(
                Departure.Dropout,
                $"dropout rises with dose, by up to {Number(100 * MoreDropoutAtTop)}%",
                new JsonObject { ["dropout"] = List(shares) });
        }
    }

    /// <summary>Each dose's rank, from 0 for the control to 1 for the top dose; null for a comparator.</summary>
    private IEnumerable<double?> Ranks()
    {
        double[] ascending = [.. doses.OfType<double>().Distinct().Order()];
        return doses.Select(dose => dose is { } own ? Array.IndexOf(ascending, own) / (ascending.Length - 1.0) : dose);
    }
}
