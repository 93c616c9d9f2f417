namespace DoseGrain.Statistics;

/// <summary>The curve that generates a scenario's data, and what trials are measured against under it.</summary>
internal sealed class Truth
{
    private const int FlatnessSteps = 97;

    public Truth(Scenario scenario)
    {
        Model = ModelOf(scenario);
        Response = scenario.Simulation?.Response ?? scenario.Response;
        Local = scenario with { Model = Model, Response = Response, Robust = null };
        IsDrawn = scenario.DrawsTruths;
        bool suits = !IsDrawn && scenario.Criterion.Suits(Model, scenario.Response, scenario.Doses);
        var problem = new Problem(Local);
        Obstacle? obstacle = suits ? new LocalObjective(problem, Model).Examine(Model.Values) : null;
        Objection = obstacle switch
        {
            null when IsDrawn => "Each trial has a truth of its own.",
            null => "The criterion does not apply to the true model.",
            Obstacle.None => null,
            _ => obstacle.Value.Fault("", "", " under the truth").Problem,
        };
        bool sameForm = !IsDrawn && Model.SameForm(scenario.Model);
        Values =
        [
            .. scenario.Model.Free.Select(k => sameForm ? Model.Values[k] : double.NaN),
            .. Targets.GoalsOf(scenario.Criterion)
                .Select(goal => TargetValue(goal.Criterion, problem.Family, sameForm)),
        ];
        Side = scenario.Criterion.FirstRival is not { } rival ? null
            : IsDrawn ? "neither"
            : Matches(rival) ? "rival"
            : sameForm && HasKnownValuesOf(scenario.Model) ? "model"
            : "neither";
    }

    /// <summary>Where the truth <see cref="IsDrawn"/>, a flat curve stands in for it.</summary>
    public Model Model { get; }

    /// <summary>
    /// Whether each trial draws a curve of its own from the prior, so that no estimand has one truth.
    /// </summary>
    public bool IsDrawn { get; }

    public Response Response { get; }

    /// <summary>The scenario as it would be planned if the truth were known.</summary>
    public Scenario Local { get; }

    /// <summary>Why the criterion has no optimum under the truth; null where it has one.</summary>
    public string? Objection { get; }

    /// <summary>The true value of each estimand; NaN where there is none.</summary>
    public double[] Values { get; }

    /// <summary>Where there is a rival: whether the truth is the model, the rival or neither.</summary>
    public string? Side { get; }

    /// <summary>A truth of the model's own type has the same parameters known.</summary>
    public static Model ModelOf(Scenario scenario) => scenario.Simulation?.Truth switch
    {
        null => scenario.Model,
        Model truth when truth.SameForm(scenario.Model) => scenario.Model.AtEstimates(truth.Values),
        Model truth => truth,
    };

    /// <summary>The true value of a target dose; NaN where there is none.</summary>
    public double ValueOf(TargetCriterion target) =>
        TargetValue(target, Response.CreateFamily(Model.Components.Count), sameForm: false);

    /// <summary>Whether a response has the same mean at every dose, so that a test's rejections are errors.</summary>
    public bool IsFlat(int response)
    {
        double[] means = [.. (Local.Layout?.DoseKeys ?? EffectDoses.Even(Local, FlatnessSteps))
            .Select(dose => Model.Mean(dose, response))];
        return !IsDrawn && means.Max() - means.Min() <= 1e-14 * Math.Abs(means[0]);
    }

    private double TargetValue(Criterion target, Family family, bool sameForm)
    {
        if (IsDrawn || !target.Suits(Model, Local.Response, Local.Doses)
            || !(sameForm || ((TargetCriterion)target).IsDose))
        {
            return double.NaN;
        }

        var targets = new Targets(target, new Predictor(Model), family, Local.Doses, Local.Benefit);
        _ = targets.Locate(0);
        return targets.Values[0];
    }

    private bool HasKnownValuesOf(Model model) =>
        model.Values.Index().All(pair => model.Free.Contains(pair.Index) || pair.Item == Model.Values[pair.Index]);

    /// <summary>
    /// Whether the rival can equal the truth. Having its form is not enough: the rival's known values and bounds must
    /// allow it.
    /// </summary>
    private bool Matches(Rival rival)
    {
        var local = new LocalObjective(new Problem(Local with { Criterion = new TCriterion(rival) }), Model);
        return local.Examine(Model.Values) == Obstacle.Indistinguishable;
    }
}
