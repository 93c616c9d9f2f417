using DoseGrain.Statistics;
using static DoseGrain.Reports.Check.ReportedValues;
using static DoseGrain.Reports.Check.RValue;

namespace DoseGrain.Reports.Check;

/// <summary>The fitted curves as the script compares them: the candidates in order, and then any other model.</summary>
internal sealed class CurveValues(Scenario scenario, FitResult fit)
{
    private readonly ArmNumbers arms = new(scenario);

    public RValue All()
    {
        List<RValue> curves =
        [
            .. (fit.Candidates ?? []).Zip(
                StudyValues.CandidatesOf(scenario),
                (fitted, stated) => Curve(fitted, stated, isModel: fitted.Name == fit.EstimatesOf)),
        ];
        if (fit.Candidates?.Any(candidate => candidate.Name == fit.EstimatesOf) != true)
        {
            var model = new CandidateFit(scenario.Model.Type, fit.Status, fit.Aic, 1)
            {
                Size = fit.Size,
                Estimates = fit.Estimates,
                Model = fit.Model,
            };
            curves.Add(Curve(model, new Candidate(scenario.Model), isModel: true));
        }

        return List(curves);
    }

    public static RValue Targets(IReadOnlyDictionary<string, Estimate> targets) => Table(
        ["name", .. EstimateColumns],
        targets.Select(target => (RValue[])[target.Key, .. Cells(target.Value)]));

    /// <param name="isModel">Whether the fit's residuals and covariates belong to this curve.</param>
    private RValue Curve(CandidateFit fitted, Candidate stated, bool isModel)
    {
        (string, RValue?)[] choice =
            [("name", fitted.Name), ("aic", fitted.Aic), ("weight", fitted.Weight), ("selected", fitted.Selected)];
        return WhyUnchecked(fitted, stated.Model) is { } reason ? Record([.. choice, ("unchecked", reason)]) : Record(
        [
            .. choice,
            ("type", stated.Model.Type),
            ("at_bound", fitted.Status == FitStatus.AtBound),
            ("parameters", Table(
                ["name", "role", "regimen", "arm", "free", "planned", "low", "high", .. EstimateColumns],
                fitted.Model!.Parameters.Select(parameter => Parameter(parameter, fitted, stated)))),
            ("targets", Targets(fitted.Targets)),
            ("size", fitted.Size is { } size ? size : Null),
            ("sd", isModel && fit.Sd is [var sd] ? sd : Null),
            ("rss", isModel && fit.Sd is not null ? fit.Rss : Null),
            ("covariates", isModel ? Covariates(scenario, fit) : null),
        ]);
    }

    private string? WhyUnchecked(CandidateFit fitted, Model stated) =>
        stated.Responses.Count > 1 ? "this script does not fit several responses together."
        : !StudyValues.IsBuiltIn(stated) ? "it is a formula of your own, and no text of yours is run as code."
        : fitted.Model is null || fitted.Status == FitStatus.Failed ? "DoseGrain has no fit of it."
        : scenario.Response is BinaryResponse { Link: Link.Identity } && fitted.Status == FitStatus.AtBound
            ? "it ends at a bound under the identity link, where glm() cannot follow."
        : fitted.Estimates.Values.Any(estimate => double.IsNaN(estimate.Value))
            ? "one of its arms has no outcome."
        : null;

    private RValue[] Parameter(KeyValuePair<string, double> parameter, CandidateFit fitted, Candidate stated)
    {
        (string name, double value) = parameter;
        TrialArm? comparator = scenario.TrialArms.FirstOrDefault(arm => arm.Dose is null && name == $"mean/{arm.Name}");
        string role = name.Split('/')[0];
        double regimen = comparator is null && role != name ? arms.NumberOf(name[(role.Length + 1)..]) : double.NaN;
        Interval bounds = stated.Bounds?.TryGetValue(role, out Interval own) == true
            ? own
            : scenario.FitBounds.GetValueOrDefault(role, new Interval(double.NaN, double.NaN));
        bool isFree = fitted.Estimates.TryGetValue(name, out Estimate estimate);
        return
        [
            name, role, regimen, comparator?.Key, isFree, stated.Model.Parameters.GetValueOrDefault(role, double.NaN),
            bounds.Low, bounds.High, .. Cells(isFree ? estimate : Estimate.Missing with { Value = value }),
        ];
    }
}
