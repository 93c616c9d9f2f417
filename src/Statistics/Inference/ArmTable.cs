namespace DoseGrain.Statistics;

/// <summary>The table of a study report: each arm's mean and difference from the control, with no curve.</summary>
internal sealed class ArmTable(Scenario scenario, AnalysedData data)
{
    /// <summary>In a study with doses, data with more distinct doses than this get no table.</summary>
    private const int MostDoses = 12;

    private readonly ArmEstimates estimates = data.Estimates;
    private readonly TrialArm[] arms = [.. data.Estimates.Doses.ToArray().Select(new ArmLabels(scenario.Layout).ArmAt)];
    private readonly ConfidenceLevel level = new(scenario.Fit.Level);
    private readonly Family family = data.Analysis.Outcomes.Family;
    private readonly OutcomeValues values = scenario.Response.Terms.Values;
    private readonly int sides = scenario.Test?.Sides ?? 2;
    private readonly int direction = scenario.Test is null ? 1 : new CandidateEffects(scenario).Direction;

    private bool HasControl => arms[0].Key == scenario.Doses.Control || scenario is { Layout: null, Test: null };

    /// <returns>In the order of the study's arms, or of the doses; null where there is no table.</returns>
    public static ArmResult[]? Of(Scenario scenario, AnalysedData data)
    {
        if (!Applies(scenario, data))
        {
            return null;
        }

        var table = new ArmTable(scenario, data);
        double[] adjusted = table.DunnettPValues();
        ArmResult[] rows = [.. table.arms.Select((_, i) => table.Row(i, adjusted[i]))];
        return scenario.Layout is not { } layout ? rows :
        [
            .. layout.Arms.Select(arm => Array.Find(rows, row => row.Name == arm.Name)
                ?? new ArmResult(arm.Name, arm.Dose, 0, Estimate.Missing) { Regimen = arm.Regimen }),
        ];
    }

    public static IEnumerable<string> Remarks(Scenario scenario, AnalysedData data)
    {
        var labels = new ArmLabels(scenario.Layout);
        double[] seen = [.. data.Estimates.Doses];
        string[] lacking = [.. scenario.TrialArms.Where(arm => !seen.Contains(arm.Key)).Select(arm => arm.Name)];
        if (lacking.Length > 0)
        {
            yield return $"The data have no outcome for {Names.Listed(lacking)}.";
        }

        string[] extreme = [.. seen.Where(key => IsExtreme(data, key)).Select(key => labels.ArmAt(key).Name)];
        if (scenario.Layout is not null && extreme.Length > 0)
        {
            yield return $"The patients of {Names.Listed(extreme)} have no event or are all responders. On the link's "
                + "scale such an arm gets half an event more or less, so that the test, and its ratios to the control, "
                + "stay finite.";
        }
    }

    private static bool Applies(Scenario scenario, AnalysedData data) =>
        data.Groups.ObservedDoses > 0 && (scenario.Layout is not null || data.Groups.ObservedDoses <= MostDoses)
        && (scenario.Model.Components.Count == 1 || scenario.Test is not null);

    private static bool IsExtreme(AnalysedData data, double key)
    {
        int group = data.Groups.Enrolled.Doses.IndexOf(key);
        double patients = data.Groups.Observed(group);
        return data.Groups.Supplied.Count == 0
            && data.Analysis.Outcomes.IsExtreme(patients * data.Groups.Means(group)[0], patients);
    }

    private static Estimate Exp(Estimate log) =>
        new(Math.Exp(log.Value), Math.Exp(log.Value) * log.Se, Math.Exp(log.Lower), Math.Exp(log.Upper));

    private ArmResult Row(int arm, double adjustedP)
    {
        // An estimate that was given as a difference from a reference arm keeps that difference's standard error.
        double[] own = [.. arms.Select((_, i) => (i == arm ? 1.0 : 0) - (i == estimates.Reference ? 1 : 0))];
        Estimate mean = WaldInterval(estimates.Means[arm], own);
        int group = data.Groups.Enrolled.Doses.IndexOf(arms[arm].Key);
        double sd = Math.Sqrt(data.Groups.SquaresOf(group) / (data.Groups.Observed(group) - 1));
        var row = new ArmResult(arms[arm].Name, arms[arm].Dose, Patients(arm), mean)
        {
            Regimen = arms[arm].Regimen,
            Sd = double.IsFinite(sd) ? sd : null,
            Rate = values == OutcomeValues.Real ? null : Rate(arm, mean),
        };
        if (arm == 0 || !HasControl)
        {
            return row;
        }

        double[] contrast = Combination(arm, 1, -1);
        Estimate difference = WaldInterval(estimates.Means[arm] - estimates.Means[0], contrast);
        double degrees = Degrees(contrast);
        double p = Math.Min(sides * StudentDistribution.UpperTail(Statistic(arm), degrees), 1);
        return row with
        {
            Difference = new(difference.Value, difference.Se, difference.Lower, difference.Upper, degrees, p)
            {
                AdjustedP = arms[arm].Dose is null ? null : adjustedP,
            },
            RiskDifference = values == OutcomeValues.YesOrNo ? RiskDifference(arm) : null,
            OddsRatio = values == OutcomeValues.YesOrNo ? OddsRatio(arm) : null,
            RateRatio = values == OutcomeValues.Count ? Exp(difference) : null,
        };
    }

    private int Patients(int arm) => data.Groups.KnowsPatients ? (int)estimates.Patients[arm] : 0;

    /// <summary>The weights of one arm's estimate and of the control's.</summary>
    private double[] Combination(int arm, double own, double control) =>
        [.. arms.Select((_, i) => (i == arm ? own : 0) + (i == 0 ? control : 0))];

    private double Covariance(double[] one, double[] other) => estimates.ByArm?.Covariance(one, other)
        ?? one.SelectMany((a, i) => other.Select((b, j) => a * b == 0 ? 0 : a * b * estimates.Covariance(i, j))).Sum();

    private double Degrees(double[] combination) => estimates.DegreesOf(combination);

    /// <summary>A function of the estimates with this gradient, and its Wald interval.</summary>
    private Estimate WaldInterval(double value, double[] gradient)
    {
        (double se, double degrees) = (Math.Sqrt(Covariance(gradient, gradient)), Degrees(gradient));
        double halfWidth = se * level.Quantile(degrees);
        return new Estimate(value, se, value - halfWidth, value + halfWidth);
    }

    private double Statistic(int arm)
    {
        double[] contrast = Combination(arm, 1, -1);
        double t = (estimates.Means[arm] - estimates.Means[0]) / Math.Sqrt(Covariance(contrast, contrast));
        return sides == 2 ? Math.Abs(t) : direction * t;
    }

    /// <summary>
    /// Dunnett's (1955) adjusted p-values, by arm: the null probability that some dose's statistic exceeds the arm's.
    /// </summary>
    private double[] DunnettPValues()
    {
        double[] p = [.. arms.Select(_ => double.NaN)];
        int[] doses = [.. Enumerable.Range(1, arms.Length - 1).Where(arm => arms[arm].Dose is not null)];
        if (doses.Length > 0 && HasControl && doses.All(arm => double.IsFinite(Statistic(arm))))
        {
            double[][] contrasts = [.. doses.Select(arm => Combination(arm, 1, -1))];
            double Correlation(double[] one, double[] other) =>
                Covariance(one, other) / Math.Sqrt(Covariance(one, one) * Covariance(other, other));
            var joint = new MultivariateT();
            joint.SetCorrelation([.. contrasts.SelectMany(_ => contrasts, Correlation)], doses.Length);
            double degrees = Math.Max(Math.Floor(contrasts.Min(Degrees) + ArmEstimates.RoundingOfDegrees), 1);
            Array.ForEach(doses, arm => p[arm] = joint.OfMaximum(Statistic(arm), degrees, sides, Accuracy.Full).Upper);
        }

        return p;
    }

    private double Expected(double curve) => family.Expected(Lanes.Of(curve))[0];

    private double RateSlope(int arm) => family.ExpectedSlope(Lanes.Of(estimates.Means[arm]))[0];

    /// <summary>The fitted rate, except that an arm with no event or only responders shows its observed one.</summary>
    private double RateOf(int arm) => IsExtreme(data, arms[arm].Key)
        ? data.Groups.Means(data.Groups.Enrolled.Doses.IndexOf(arms[arm].Key))[0]
        : Expected(estimates.Means[arm]);

    /// <summary>An arm's rate. Its limits are those on the link's scale, back-transformed.</summary>
    private Estimate Rate(int arm, Estimate mean)
    {
        double rate = RateOf(arm);
        double most = values == OutcomeValues.YesOrNo ? 1 : double.PositiveInfinity;
        return new Estimate(
            rate,
            mean.Se * RateSlope(arm),
            Math.Max(Math.Min(Expected(mean.Lower), rate), 0),
            Math.Min(Math.Max(Expected(mean.Upper), rate), most));
    }

    private Estimate RiskDifference(int arm)
    {
        Estimate wald = WaldInterval(RateOf(arm) - RateOf(0), Combination(arm, RateSlope(arm), -RateSlope(0)));
        return wald with { Lower = Math.Max(wald.Lower, -1), Upper = Math.Min(wald.Upper, 1) };
    }

    private Estimate OddsRatio(int arm)
    {
        (double own, double control) = (Expected(estimates.Means[arm]), Expected(estimates.Means[0]));
        return Exp(WaldInterval(
            Math.Log(own / (1 - own) / (control / (1 - control))),
            Combination(arm, RateSlope(arm) / (own * (1 - own)), -RateSlope(0) / (control * (1 - control)))));
    }
}
