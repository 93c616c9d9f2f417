using DoseGrain.Reports.Decisions;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Sentences;

/// <summary>What a scenario takes for granted, in words.</summary>
internal static class Assumptions
{
    private const int MostListed = 12;

    public static IEnumerable<(string Term, string? Value)> Of(Scenario scenario) =>
    [
        ("Aim", scenario.StatesCriterion ? Purpose(scenario) : null),
        ("Planning curve", Describe(scenario.Model)),
        ("Outcomes", ResponseText.Describe(scenario.Response)),
        ("Visits", VisitText.Describe(scenario.Visits)),
        ("Benefit", scenario.Benefit is { } way ? $"a {(way == Benefit.Higher ? "higher" : "lower")} response" : null),
        scenario.Arms.Count > 0 ? ("Arms", Describe(scenario.TrialArms)) : ("Doses on offer", Describe(scenario.Doses)),
        ("Patients", scenario.TotalPatients is { } patients ? Count(patients) : null),
        ("Stages", Stages(scenario)),
        ("Looking ahead", Describe(scenario.Allocation)),
        ("Calendar", CalendarText.Describe(scenario.Accrual)),
        ("Dropout", scenario is { PowerAllowsForDropout: true, ExpectedDropout: > 0 }
            ? $"{CalendarText.ExpectedDropout(scenario)}, at random"
            : null),
        .. OfAnalysis(scenario),
    ];

    /// <summary>The candidates, the test, the futility rule and the choice of curve.</summary>
    public static IEnumerable<(string Term, string? Value)> OfAnalysis(Scenario scenario)
    {
        IReadOnlyList<(string Name, Model Model)> candidates = scenario.CandidateCurves();
        return
        [
            .. candidates.Take(MostListed).Select(one => ($"Candidate {Shorten(one.Name, 24)}", Describe(one.Model))),
            ("More candidates", candidates.Count > MostListed ? Count(candidates.Count - MostListed) : null),
            ("Analysis", VisitText.Analysis(scenario)),
            ("Test", TestText.Describe(scenario)),
            ("Futility", TestText.Describe(scenario.Test?.Futility)),
            .. DecisionText.Facts(scenario),
            ("Covariates", scenario.Fit.AllCovariates is { Count: > 0 } covariates ? List(covariates) : null),
            ("Stages in the analysis", scenario.Stages.Count < 2 ? null
                : scenario.AdjustsStages ? "each has an intercept of its own"
                : "pooled"),
            ("Shared by the regimens", scenario.Fit.Shared.Count > 0 ? List(scenario.Fit.Shared) : null),
            ("Final curve", candidates.Count > 1 ? TestText.Selection(scenario.Fit) : null),
        ];
    }

    public static string Describe(Model model)
    {
        string? mean = Model.Kinds.FirstOrDefault(kind => kind.Name == model.Type)?.Mean;
        IEnumerable<string> values = model.Parameters.Select(parameter =>
            $"{parameter.Key} = {Number(parameter.Value, 6)}{(model.Fixed.Contains(parameter.Key) ? " (known)" : "")}");
        return $"{model.Type}{(mean is null ? "" : $", {mean},")} with {List(values)}";
    }

    public static string Describe(IReadOnlyList<TrialArm> arms) => string.Join("; ", arms.Select(arm =>
    {
        string kind = arm.Dose is { } dose
            ? $"dose {Number(dose, 6)}{(arm.Regimen is null ? "" : $" as {arm.Regimen}")}"
            : $"a comparator with a planned effect of {Number(arm.Effect ?? 0, 6)}";
        return $"{arm.Name} ({kind}, ratio {Count(arm.Ratio)})";
    }));

    /// <summary>The stages of a study with arms or with doses; null where it states none.</summary>
    public static string? Stages(Scenario scenario) => scenario is { Arms.Count: > 0, StatedStages.Count: > 0 }
        ? string.Join("; then ", scenario.StatedStages.Select(stage => $"{Patients(stage)} {Shares(stage)}"))
        : Describe(scenario.StatedStages, scenario.Allocation);

    public static string? Describe(IReadOnlyList<Stage> stages, LookAhead? rule) => stages.Count == 0
        ? null
        : string.Join("; then ", stages.Select((stage, i) => Describe(stage, i > 0 || stage.Repeat > 1 ? rule : null)));

    /// <summary>The whole rule, as a protocol would state it.</summary>
    public static string? Describe(LookAhead? rule) => rule is null
        ? null
        : "each interim weighs the candidates at their stated shapes, with effects that are "
            + (rule.EffectCv == 0 ? "certain" : $"uncertain by a standard deviation of {Number(100 * rule.EffectCv)}%")
            + ". It imagines how the trial may end, and gives the next stage to the doses after which the final "
            + "analysis is expected to have the least effect error";

    /// <summary>What the design is best for: "estimating the ED50, on average over 4 candidate curves".</summary>
    public static string Purpose(Scenario scenario)
    {
        if (scenario.Robust is not { } robust)
        {
            return scenario.Criterion.Aim;
        }

        string method = robust.Method == RobustMethod.Bayesian ? "on average" : "in the worst case";
        string set = robust.Candidates.Count > 0
            ? $"{Count(robust.Candidates.Count, "candidate curve")}"
            : List(robust.Ranges.Select(r => $"{r.Key} from {Number(r.Value.Low)} to {Number(r.Value.High)}"));
        return $"{scenario.Criterion.Aim}, {method} over {set}";
    }

    /// <summary>"doses 0, 25 and 150", or only their number and range where they are many.</summary>
    public static string Doses(IReadOnlyList<double> doses) => doses.Count switch
    {
        1 => $"dose {Number(doses[0])}",
        <= MostListed => $"doses {List(Distinct(doses))}",
        _ => $"{Count(doses.Count, "dose")} from {Number(doses.Min())} to {Number(doses.Max())}",
    };

    public static string Describe(DoseRegion region) => region switch
    {
        { Levels: { } levels, MinShare: null, MaxShare: null } => Doses(levels),
        { Levels: { } levels } => $"{Doses(levels)}, with bounds on their shares",
        { Max: double.PositiveInfinity } => $"any dose from {Number(region.Min)} up",
        _ => $"any dose from {Number(region.Min)} to {Number(region.Max)}",
    };

    private static string Describe(Stage stage, LookAhead? rule)
    {
        string chosen = rule is null ? "doses chosen optimally" : "doses chosen by looking ahead";
        return $"{Patients(stage)} at {(stage.Doses is null ? chosen : Doses(stage.Doses))}";
    }

    private static string Shares(Stage stage) => stage switch
    {
        { Adapt: true } => "in shares that the interim chooses, while the control and any comparators keep theirs",
        { Ratios: { } ratios } => $"in the ratio {string.Join(':', ratios)}",
        _ => "in the arms' ratios",
    };

    private static string Patients(Stage stage)
    {
        string size = stage switch
        {
            { Patients: { } patients } => Count(patients, "patient"),
            { Completers: { } due } => $"patients until {Count(due)} in all are due their last visit,",
            { Share: { } share } => $"{Number(100 * share)}% of the patients",
            _ => "the rest",
        };
        return stage switch
        {
            { Repeat: 1 } => size,
            { Patients: null, Share: null } => $"the rest in {stage.Repeat} equal stages",
            _ => $"{stage.Repeat} stages, each of {size}",
        };
    }
}
