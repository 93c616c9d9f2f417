namespace DoseGrain.Statistics;

/// <summary>
/// A rough guess of a simulated trial's microseconds, from its settings alone. The constants were fitted to the times
/// of random studies on one processor.
/// </summary>
internal static class TrialCost
{
    /// <summary>The microseconds of a contrast test that needs its integral.</summary>
    private const double TestCost = 5;

    /// <summary>How many fits a final analysis costs with profile intervals.</summary>
    private const double ProfileFits = 4;

    /// <summary>The microseconds that it takes to draw and analyse one measurement of a patient with visits.</summary>
    private const double MeasurementCost = 0.02;

    /// <summary>The microseconds, for each visit squared, of a mixed model that is fitted by iteration.</summary>
    private const double IterationCost = 150;

    /// <summary>How many plain fits one costs that refits a generalised linear model's stages at every step.</summary>
    private const double AdjustedFits = 4;

    /// <summary>How many plain fits one costs with three or more nonlinear parameters, whose minima are many.</summary>
    private const double ManyMinimaFits = 20;

    /// <summary>How many plain fits it costs to score a pair of endings, for the square of the levels.</summary>
    private const double EndingFits = 0.015;

    /// <summary>
    /// The scenario whose trials cost what its null trials do, which have the looks and the test but no final fit.
    /// </summary>
    public static Scenario AsNullTrials(Scenario scenario, long trials) => scenario with
    {
        Prior = scenario.ClosesArms ? scenario.Prior : null,
        Decision = scenario.ClosesArms ? scenario.Decision : null,
        Simulation = new Simulation { Trials = trials, Strategies = [Strategy.OwnOf(scenario)], TestOnly = true },
    };

    /// <summary>A rough guess of a trial's microseconds, under all strategies.</summary>
    /// <param name="scenario">The result of <see cref="Scenario.Placed"/>.</param>
    public static double MicrosecondsOf(Scenario scenario) => Cost(scenario) + PosteriorCost(scenario);

    /// <summary>The microseconds of a trial's draws, fits, designs and test.</summary>
    private static double Cost(Scenario scenario)
    {
        IReadOnlyList<string> strategies = scenario.Simulation?.Strategies ?? Strategy.Defaults(scenario);
        bool adapts = strategies.Contains(Strategy.OwnOf(scenario));
        int interims = adapts ? scenario.Stages.Skip(1).Count(s => s.Doses is null) : 0;
        Robustness? robust = scenario.Robust;
        Model? rival = scenario.Criterion.FirstRival?.Model;
        double rivalFit = rival is null ? 0 : FitCost(scenario, rival);
        double fit = FitCost(scenario, scenario.Model) + rivalFit
            + scenario.AnalysisCandidates.Sum(candidate => FitCost(scenario, candidate.Model))
            + (scenario.Test is null ? 0 : TestCost);
        double fitAtLook = FitCost(scenario, scenario.Model)
            + (robust?.Candidates.Sum(candidate => FitCost(scenario, candidate.Model)) ?? 0);
        double curves = robust is null ? 1 : Math.Max(robust.Candidates.Count, 3 * Math.Pow(2, robust.Ranges.Count));
        double solve = ((scenario.Doses.Levels?.Count <= 24 ? 2 : 30) + (20 * rivalFit)) * curves
            * scenario.Model.Components.Count * (robust?.Method == RobustMethod.Maximin ? 10 : 1);
        solve = scenario.Allocation is null ? solve : LookAheadCost(scenario);
        double finalFits = strategies.Count * (scenario.Intervals == IntervalMethod.Profile ? ProfileFits : 1);
        double visits = VisitCost(scenario) * Math.Max(scenario.Stages.Count, 1) * strategies.Count;
        return visits + (interims * (fitAtLook + solve))
            + (scenario.Simulation?.TestOnly == true ? TestCost : finalFits * fit);
    }

    /// <summary>An interim simulates endings under each candidate, and fits every candidate to each ending.</summary>
    private static double LookAheadCost(Scenario scenario) =>
        LookAhead.PairsOf(scenario) * LookAhead.TruthsOf(scenario).Count
        * EndingFits * Math.Pow(scenario.Doses.Levels?.Count ?? 0, 2)
        * scenario.TestCandidates.Sum(candidate => FitCost(scenario, candidate.Model));

    private static double VisitCost(Scenario scenario) => scenario.Visits is not { } visits ? 0
        : (MeasurementCost * visits.Measurements * (scenario.TotalPatients ?? 0))
            + (scenario.Fit.Covariance[0] == CovarianceStructure.Unstructured
                ? 0
                : IterationCost * visits.Times.Count * visits.Times.Count);

    private static double PosteriorCost(Scenario scenario)
    {
        int strategies = (scenario.Simulation?.Strategies ?? Strategy.Defaults(scenario)).Count;
        int looks = scenario.ClosesArms || scenario.Decision?.Early.Count > 0 ? scenario.Stages.Count - 1 : 0;
        return scenario.HasPosterior
            ? (strategies + (2 * Math.Max(looks, 0))) * new CurvePrior(scenario).CostOf(scenario.TotalPatients ?? 0)
            : 0;
    }

    private static double FitCost(Scenario scenario, Model model)
    {
        int nonlinear = model.Free.Count(k => model.Definitions[k].Bounds is not null);
        OutcomeModel outcomes = scenario.Response.CreateOutcomes(model.Components.Count);
        return (1.5 + (Math.Min(Math.Pow(30, nonlinear), 2400) / 100)) * outcomes.FitCost
            * (nonlinear > 2 ? ManyMinimaFits : 1)
            * (scenario.AdjustsStages && !outcomes.HasScatter ? AdjustedFits : 1);
    }
}
