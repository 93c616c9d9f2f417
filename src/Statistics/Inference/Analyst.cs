namespace DoseGrain.Statistics;

/// <summary>
/// A scenario's analysis of simulated and real trials alike: the first-stage analysis, and then the fits of the model,
/// any candidates and any rival. It is a workspace, and is not thread-safe. Results are in each trial's
/// <see cref="TrialFit"/>. The intervals that it returns are valid only until its next call.
/// </summary>
internal sealed class Analyst
{
    private readonly FitSettings settings;
    private readonly Estimator[] estimators;
    private readonly Estimator[] ofCandidates;
    private readonly Estimator? rival;
    private readonly Selection? selection;
    private readonly WaldIntervals wald;
    private readonly WaldIntervals[] waldOfCandidates;
    private readonly ModelAverage? average;
    private readonly Lazy<ProfileIntervals> profiles;
    private readonly bool usesProfiles;
    private readonly int estimands;
    private BatchInformation? errors;
    private BatchInformation? correlatedErrors;

    /// <summary>Creates the final analysis.</summary>
    public Analyst(Scenario scenario, FirstStageAnalysis? firstStage = null, double tolerance = Fitter.UsualTolerance)
        : this(scenario, scenario.AnalysisCandidates, firstStage ?? scenario.CreateFirstStage(), tolerance)
    {
    }

    private Analyst(Scenario scenario, IReadOnlyList<Candidate> candidates, FirstStageAnalysis first, double tolerance)
    {
        FirstStage = first;
        settings = scenario.Fit;
        var plan = IntervalPlan.Of(scenario);
        List<Estimator> distinct = [];
        Estimator EstimatorOf(Model model, IReadOnlyDictionary<string, Interval> bounds)
        {
            var space = new FitSpace(model, bounds, plan.Scale);
            if (distinct.Find(known => FitsAlike(known.Space, space)) is not { } estimator)
            {
                estimator = new(space, first.CreateLikelihood(), tolerance, scenario.Doses.Levels)
                {
                    NeededArms = ArmNeeds.Of(model, scenario.Criterion),
                };
                distinct.Add(estimator);
            }

            return estimator;
        }

        Main = EstimatorOf(scenario.Model, scenario.ModelBounds);
        ofCandidates = [.. candidates.Select(candidate => EstimatorOf(candidate.Model, scenario.BoundsOf(candidate)))];
        estimators = [.. distinct];
        CandidateNames = Candidate.NamesOf(candidates);
        selection = candidates.Count > 0 ? new Selection(candidates, ofCandidates) : null;
        wald = new WaldIntervals(Main, selection is null ? plan : plan with { Criterion = new DCriterion() });
        waldOfCandidates = [.. ofCandidates.Select(estimator => new WaldIntervals(estimator, plan))];
        average = selection is not null && settings.Select == SelectionRule.Average
            ? new ModelAverage(plan, ofCandidates, waldOfCandidates)
            : null;
        rival = scenario.Criterion.FirstRival is { } other
            ? new Estimator(new FitSpace(other.Model, other.Bounds, plan.Scale), first.CreateLikelihood())
            : null;
        Estimator[] weighted = [.. ofCandidates.Where((_, i) => candidates[i].Weight > 0)];
        profiles = new Lazy<ProfileIntervals>(() => new ProfileIntervals(plan, Main, weighted, estimators));
        usesProfiles = scenario.Intervals == IntervalMethod.Profile;
        estimands = EstimandsOf(scenario).Length;
    }

    public FirstStageAnalysis FirstStage { get; }

    /// <summary>The estimator of the scenario's model.</summary>
    public Estimator Main { get; }

    public string[] CandidateNames { get; }

    /// <summary>Warnings about fit bounds that were widened or guessed.</summary>
    public IEnumerable<string> Warnings => estimators.SelectMany(estimator => estimator.Space.Warnings).Distinct();

    /// <summary>The analysis at a look, which fits only the candidates of the robust design.</summary>
    /// <param name="final">The final analysis, which is reused if it fits the same curves.</param>
    public static Analyst ForLooks(Scenario scenario, FirstStageAnalysis? firstStage = null, Analyst? final = null)
    {
        IReadOnlyList<Candidate> candidates = scenario.Robust?.Candidates ?? [];
        return final is not null && candidates.SequenceEqual(scenario.AnalysisCandidates)
            ? final
            : new Analyst(scenario, candidates, firstStage ?? scenario.CreateFirstStage(), Fitter.UsualTolerance);
    }

    /// <summary>The names of a fit's <see cref="TrialFit.Estimates"/>.</summary>
    public static string[] EstimandsOf(Scenario scenario) => Names.Distinct(
        [.. scenario.Model.Free.Select(k => scenario.Model.Names[k]), .. Targets.NamesOf(scenario.Criterion)]);

    /// <summary>Creates the storage for one trial's fits.</summary>
    public TrialFit NewFit()
    {
        CurveFit[] curves = [.. estimators.Select(estimator => new CurveFit(estimator))];
        CurveFit[] candidates = [.. ofCandidates.Select(estimator => curves[Array.IndexOf(estimators, estimator)])];
        return new TrialFit(this, curves, candidates, rival is null ? null : new CurveFit(rival), estimands);
    }

    /// <summary>Gives each trial the <see cref="Trial.Analysed"/> data and <see cref="Trial.Fit"/> so far.</summary>
    public void Fit(ReadOnlySpan<Trial> batch)
    {
        foreach (Trial trial in batch)
        {
            FirstStage.Analyse(trial.Data, trial.Analysed);
            trial.PrepareFit(this);
        }

        for (int e = 0; e < estimators.Length; e++)
        {
            foreach (Trial trial in batch)
            {
                estimators[e].Submit(trial.Analysed, trial.Fit.Curves[e]);
            }

            estimators[e].Finish();
        }

        for (int t = 0; selection is not null && t < batch.Length; t++)
        {
            selection.ChooseByAic(batch[t].Fit);
        }
    }

    /// <summary>
    /// After <see cref="Fit"/>: finds the model's standard errors in all trials together, where the family allows one
    /// trial in each lane.
    /// </summary>
    public void FindErrors(ReadOnlySpan<Trial> batch)
    {
        if (Main.FitsInLanes)
        {
            foreach (Trial trial in batch)
            {
                (trial.Analysed.Adjusted is null
                    ? errors ??= new BatchInformation(Main.Space.Model, Main.Family.ForLanes())
                    : correlatedErrors ??= new BatchInformation(Main.Space.Model, Main.Family, correlated: true))
                    .Submit(trial.Fit.Main);
            }

            errors?.Finish();
            correlatedErrors?.Finish();
        }
    }

    /// <summary>Completes a fit with the choice among candidates, the rival and the Wald intervals.</summary>
    /// <param name="test">The outcome of the trial's test, at its end.</param>
    /// <returns>The <see cref="CurveOf"/> the fit.</returns>
    public IFittedCurve? Conclude(TrialFit fit, TestOutcome? test = null)
    {
        if (test is not null && settings.NeedsTest)
        {
            selection?.ChooseByTest(fit, settings, test);
        }

        _ = rival?.Fit(fit.Main.Sample.Data, fit.Rival!);
        IFittedCurve? curve = CurveOf(fit);
        Span<Estimate> parameters = fit.Parameters;
        (curve == wald ? wald : WaldOfModel(fit)).FindParameters(parameters);
        for (int i = parameters.Length; i < estimands; i++)
        {
            fit.Estimates[i] = curve?.Target(i - parameters.Length) ?? Estimate.Missing;
        }

        return curve;
    }

    /// <summary>Gives a concluded fit's estimates profile limits, if the scenario asks for those.</summary>
    /// <returns>The profile intervals, for whatever else is read from the fit; null for Wald's.</returns>
    public ProfileIntervals? FindLimits(TrialFit fit)
    {
        ProfileIntervals? profile = usesProfiles ? ProfilesOf(fit) : null;
        for (int i = 0; profile is not null && i < estimands; i++)
        {
            fit.Estimates[i] = profile.Of(i, fit.Estimates[i]);
        }

        return profile;
    }

    /// <summary>Finds whether the interval of each estimate of a concluded fit holds its true value.</summary>
    /// <param name="holds">Gets null where there is no interval.</param>
    public void Cover(TrialFit fit, Model truth, ReadOnlySpan<double> values, Span<bool?> holds)
    {
        ProfileIntervals? profile = usesProfiles ? profiles.Value.At(fit.Curves, truth) : null;
        for (int i = 0; i < estimands; i++)
        {
            ref Estimate estimate = ref fit.Estimates[i];
            holds[i] = profile is not null ? profile.Holds(i, estimate.Value, values[i])
                : double.IsNaN(estimate.Lower) ? null
                : estimate.Lower <= values[i] & values[i] <= estimate.Upper;
        }
    }

    /// <summary>
    /// The curve that targets and effects are read from: the model's, or the selected or averaged candidates'. Null
    /// where the fit failed.
    /// </summary>
    public IFittedCurve? CurveOf(TrialFit fit) => fit.Status == FitStatus.Failed ? null
        : selection is null ? WaldOfModel(fit)
        : (IFittedCurve?)average?.At(fit) ?? WaldOfCandidate(fit, fit.Selected);

    public ProfileIntervals ProfilesOf(TrialFit fit) => profiles.Value.At(fit.Curves);

    public WaldIntervals WaldOfModel(TrialFit fit) => wald.At(fit.Main);

    public WaldIntervals WaldOfCandidate(TrialFit fit, int index) => waldOfCandidates[index].At(fit.Candidates[index]);

    private static bool FitsAlike(FitSpace one, FitSpace other) =>
        one.Model.SameForm(other.Model)
        && one.Columns.SequenceEqual(other.Columns)
        && one.Axes.Zip(other.Axes)
            .All(pair => (pair.First.Low, pair.First.High) == (pair.Second.Low, pair.Second.High))
        && one.Model.Values.Index()
            .All(pair => one.Columns.Contains(pair.Index) || pair.Item == other.Model.Values[pair.Index]);
}
