using DoseGrain.Statistics;
using DoseGrain.Studies.Grammar;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Building;

/// <summary>Turns the tree of one scenario into the library's objects, which check its meaning.</summary>
internal static class ScenarioBuilder
{
    /// <summary>Checks the tree's form, and fills in the defaults.</summary>
    public static Mapping Resolve(Mapping tree) => (Mapping)StudyGrammar.Study.Read(tree, Reading.Whole);

    public static Scenario Build(Mapping resolved)
    {
        Arm[] arms = ArmGrammar.Build(resolved);
        DoseRegion? doses = resolved.Build("doses", DoseRegionBuilder.Build);
        var setting = new CurveSetting(
            doses ?? DoseRegion.OfArms(arms), resolved.Build("response", ResponseBuilder.Build)!);
        Model model = ModelBuilder.Planning(resolved, setting);
        var scenario = new Scenario
        {
            Arms = arms,
            Candidates = ModelBuilder.Candidates(resolved, model, setting),
            Response = setting.Response,
            Visits = resolved.Build(VisitGrammar.Key.Name, VisitGrammar.Build),
            Benefit = resolved["benefit"]?.AsChoice<Benefit>(),
            Robust = resolved.Build("robust", node => Robust(node, model, setting)),
            Test = resolved.Build("test", node => TestBuilder.Build(node, resolved)),
            Prior = resolved.Build(PriorGrammar.Key.Name, PriorGrammar.Build),
            Decision = resolved.Build(DecisionGrammar.Key.Name, DecisionGrammar.Build),
            Patients = (int?)resolved["patients"]?.AsWhole(),
            StandardError = resolved["standardError"]?.AsNumber(),
            Compare = resolved.BuildNamed("compare", Compared),
            Stages = resolved.BuildEach("stages", Stage),
            Allocation = AllocationGrammar.Build(resolved),
            Accrual = resolved.Build(AccrualGrammar.Key.Name, AccrualGrammar.Build),
            FitBounds = resolved.Build("fit", fit => fit.Build("bounds", Fields.AsIntervals) ?? []) ?? [],
            Fit = resolved.Build("fit", Fit) ?? new FitSettings(),
            Simulation = resolved.Build("simulation", node => SimulationBuilder.Build(node, resolved, model, setting)),
        };

        // These three keys have defaults that follow from others, so a scenario must know whether they were stated.
        Criterion? criterion = resolved.Build("criterion", node => CriterionBuilder.Build(node, setting));
        scenario = doses is null ? scenario : scenario with { Doses = doses };
        scenario = criterion is null ? scenario : scenario with { Criterion = criterion };
        return resolved["model"] is null ? scenario : scenario with { Model = model };
    }

    /// <returns>Warnings.</returns>
    public static IReadOnlyList<string> Validate(Scenario scenario)
    {
        try
        {
            return scenario.Validate();
        }
        catch (InvalidScenarioException fault)
        {
            throw fault.Suggesting("fit.bounds.", scenario.Model).Suggesting("robust.ranges.", scenario.Model);
        }
    }

    private static FitSettings Fit(Mapping node)
    {
        var fit = new FitSettings
        {
            Level = node["level"]?.AsNumber() ?? new FitSettings().Level,
            Covariates = node["covariates"]?.AsWords() ?? [],
            Factors = node["factors"]?.AsWords() ?? [],
            Select = node["select"]?.AsChoice<SelectionRule>() ?? default,
            Among = node["among"]?.AsChoice<SelectionPool>() ?? default,
            Stages = node["stages"]?.AsChoice<StageModel>(),
            Shared = node["shared"]?.AsWords() ?? [],
            Analysis = node["analysis"]?.AsChoice<VisitAnalysis>() ?? default,
            Covariance = node["covariance"]?.Items.Select(Fields.AsChoice<CovarianceStructure>).ToArray()
                ?? new FitSettings().Covariance,
            Missing = node["missing"]?.AsChoice<MissingOutcomes>() ?? default,
        };
        return node["intervals"] is { } method ? fit with { Intervals = method.AsChoice<IntervalMethod>() } : fit;
    }

    private static Robustness Robust(Mapping node, Model planning, CurveSetting setting) =>
        new(node["method"]!.AsChoice<RobustMethod>())
        {
            Ranges = node.Build("ranges", Fields.AsIntervals) ?? [],
            Candidates = ModelBuilder.Candidates(node, planning, setting),
        };

    private static FixedDesign Compared(string name, Mapping node) => new(
        name,
        node["doses"]?.AsNumbers() ?? [],
        node["weights"]?.AsNumbers(),
        node["patients"]?.AsCounts())
    {
        Ratios = ArmGrammar.RatiosOf(node),
    };

    private static Stage Stage(Mapping node) => new(
        node["share"]?.AsNumber(),
        (int?)node["patients"]?.AsWhole(),
        node["doses"]?.AsNumbers(),
        node["weights"]?.AsNumbers())
    {
        Repeat = (int?)node["repeat"]?.AsWhole() ?? 1,
        Completers = (int?)node["completers"]?.AsWhole(),
        Ratios = ArmGrammar.RatiosOf(node),
        Adapt = node["adapt"] is Scalar { Flag: true },
    };
}
