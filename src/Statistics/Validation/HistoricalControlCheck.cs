namespace DoseGrain.Statistics;

/// <summary>The checks of a study's earlier controls. Keys are relative to <c>prior.control</c>.</summary>
internal static class HistoricalControlCheck
{
    private const int MostArms = 1_000;

    /// <summary>A history whose mean is this many SDs of one patient from the planned control is suspect.</summary>
    private const double FarInSds = 1;

    /// <summary>On the link's scale, a history this near to the planned control is plausible as it stands.</summary>
    private const double NearOnLinkScale = 0.5;

    public static void Run(Scenario scenario, HistoricalControls settings, List<string> warnings)
    {
        Require.That(settings.History.Count > 0, "history", "The list is empty.", "Give an earlier control arm.");
        Require.AtMost("history", settings.History.Count, MostArms, "earlier controls");
        foreach ((int index, HistoricalArm arm) in settings.History.Index())
        {
            Require.Under(Invariant($"history.{index}"), () => CheckArm(scenario.Response, arm));
        }

        Require.Fraction("robust", settings.Robust);
        if (settings.Heterogeneity is not (null or 0))
        {
            Require.Positive("heterogeneity", settings.Heterogeneity.Value);
        }

        double planned = scenario.Model.Mean(scenario.Doses.Control);
        CheckScale(scenario, [.. settings.History.Select(arm => arm.Mean).OfType<double>()], planned);
        var prior = new ControlPrior(scenario, settings);
        if (!scenario.DrawsTruths && (scenario.Simulation is not null || !scenario.Model.Plain.OmitsPlacebo)
            && Math.Abs(prior.Mean - planned) > Math.Min(
                FarInSds * Math.Sqrt(prior.PatientVariance), StandardNormal.Upper975 * Math.Sqrt(prior.Variance)))
        {
            warnings.Add(
                Invariant($"The history puts the control's mean at {prior.Mean:G3}, and the planning curve at ")
                + Invariant($"{planned:G3}. Simulated trials have the curve's, and so conflict with the history. ")
                + "Check the history's units and sign, or set the curves' placebo.");
        }
    }

    private static void CheckArm(Response response, HistoricalArm arm)
    {
        switch (arm)
        {
            case { Mean: { } mean, Se: { } se, Sd: null, Responders: null }:
                Require.Ordinary("mean", mean);
                Require.Positive("se", se);
                Require.That(
                    response is not BinaryResponse { Link: Link.Identity } || mean is > 0 and < 1,
                    "mean",
                    Invariant($"The mean {mean} is no probability."),
                    "Give a fraction, or {responders, n}.");
                break;
            case { Mean: { } mean, Sd: { } sd, Patients: { } patients, Se: null, Responders: null }:
                Require.That(
                    response is NormalResponse,
                    "sd",
                    "A mean with an SD is for a continuous response, and this study's is analysed on the link's scale.",
                    ScaleRemedy(response));
                Require.Ordinary("mean", mean);
                Require.Positive("sd", sd);
                Require.Positive("n", patients);
                break;
            case { Responders: { } responders, Patients: { } patients, Mean: null, Se: null, Sd: null }:
                Require.That(
                    response is BinaryResponse,
                    "responders",
                    "Responders are for a binary response, and this study's is not binary.",
                    ScaleRemedy(response));
                Require.Positive("n", patients);
                Require.That(
                    responders >= 0 && responders <= patients,
                    "responders",
                    Invariant($"There cannot be {responders} responders among {patients} patients."),
                    "Give their number, and all the arm's patients as n.");
                break;
            default:
                throw new InvalidScenarioException(
                    "",
                    "These keys do not describe one earlier control.",
                    "Give {mean, se}, {mean, sd, n} or {responders, n}.");
        }
    }

    /// <summary>Refuses means that suit the planned control far better as rates than on the link's scale.</summary>
    private static void CheckScale(Scenario scenario, double[] means, double planned)
    {
        Response response = scenario.Response;
        if (means.Length == 0 || response is NormalResponse or BinaryResponse { Link: Link.Identity })
        {
            return;
        }

        Require.That(
            !scenario.Model.Plain.OmitsPlacebo || !means.All(own => own > 0),
            "history",
            "The means could be rates, but are read on the link's scale, and the curves state no control to tell by.",
            $"{ScaleRemedy(response)} If they are on that scale, give the candidates a placeboRate.");

        Family family = response.CreateFamily(1);
        double RateAt(double curve) => family.Expected(Lanes.Of(curve))[0];
        double mean = means.Average();
        double gap = Math.Abs(mean - planned);
        bool IsNearAsRate(double rate) => rate > RateAt(planned - (gap / 2)) && rate < RateAt(planned + (gap / 2));
        bool areRates = means.All(own => own > 0) && gap > NearOnLinkScale
            && (IsNearAsRate(mean) || (response is BinaryResponse && mean > 1 && IsNearAsRate(mean / 100)));
        Require.That(
            !areRates,
            "history",
            Invariant($"The means look like rates: on the link's scale, where they are read, {mean:G3} stands for a ")
                + Invariant($"rate of {RateAt(mean):G3}, and the planned control has {RateAt(planned):G3}."),
            ScaleRemedy(response));
    }

    private static string ScaleRemedy(Response response) => response switch
    {
        BinaryResponse => "Give {responders, n}, or {mean, se} on the link's scale.",
        NormalResponse => "Give {mean, se} or {mean, sd, n}.",
        _ => "Give {mean, se} of the logarithm of the rate.",
    };
}
