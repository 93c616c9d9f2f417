using DoseGrain.Statistics;
using DoseGrain.Studies.Grammar;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Building;

internal static class SimulationBuilder
{
    public static Simulation Build(Mapping node, Mapping study, Model planning, CurveSetting setting)
    {
        double[]? ByArm(Node? list) => list is null ? null : DoseRegionBuilder.ByLevel(list.AsNumbers(), study);
        Node? truth = node["truth"];
        bool listsMeans = truth is not null && SimulationGrammar.ListsMeans(truth);
        var response = node["response"] as Mapping;
        return Dropout(node, study) with
        {
            Trials = node["trials"]!.AsWhole(),
            Seed = node["seed"]!.AsWhole(),
            Truth = listsMeans
                ? null
                : node.Build("truth", curve => ModelBuilder.WholeOrOverrides(curve, planning, setting)),
            TruthName = (truth as Scalar)?.Text,
            TruthMeans = listsMeans ? ByArm(((Mapping)truth!)[SimulationGrammar.Means]) : null,
            Response = node.Build("response", stated => ResponseBuilder.Overriding(
                (Mapping)study["response"]!, stated.Without(ResponseGrammar.SdByArm, ResponseGrammar.Errors))),
            SdByArm = ByArm(response?[ResponseGrammar.SdByArm]),
            Errors = response?[ResponseGrammar.Errors] is Mapping errors ? Errors(errors) : null,
            Drift = node.Build("drift", Drift),
            DropoutOdds = node["dropoutOdds"]?.AsNumber() ?? 1,
            ControlShift = node["controlShift"]?.AsNumber() ?? 0,
            Strategies = node["strategies"]?.AsWords(),
            Precision = (node["precision"] as Scalar)?.AsNumber(),
            PrecisionOf = node.Build("precision", named => Fields.ByName(Fields.Flatten(named), Fields.AsNumber)) ?? [],
        };
    }

    /// <summary>
    /// A design knows nothing of the simulation but its dropout: for the number of patients to enrol, and for the
    /// powers where <see cref="Scenario.PowerAllowsForDropout"/>.
    /// </summary>
    /// <param name="study">A study whose simulation the grammar has read.</param>
    public static Scenario WithExpectedDropout(Scenario design, Mapping study)
    {
        if (study["simulation"] is not Mapping node)
        {
            return design;
        }

        Simulation dropout = Dropout(node, study);
        IReadOnlyList<double> shares = dropout.DropoutByDose ?? [dropout.Dropout];
        int arms = design.Arms.Count > 0 ? design.Arms.Count : design.Doses.Levels?.Count ?? 0;
        return shares.All(share => share is >= 0 and < 1) && (dropout.DropoutByDose ?? []).Count is var count
            && (count == 0 || count == arms)
            ? design with
            {
                ExpectedDropout = (design with { Simulation = dropout }).ExpectedDropout,
                ExpectedDropoutByDose = dropout.DropoutByDose is { Count: > 0 } byArm ? byArm : null,
            }
            : throw new InvalidScenarioException(
                "simulation.dropout",
                "This is neither one share from 0 to below 1, nor a list of one for each arm or dose level.",
                "Give a fraction, such as 0.1 for 10%.");
    }

    private static Simulation Dropout(Mapping node, Mapping study) => new()
    {
        Dropout = (node["dropout"] as Scalar)?.AsNumber() ?? 0,
        DropoutByDose = node["dropout"] is Sequence list ? DoseRegionBuilder.ByLevel(list.AsNumbers(), study) : null,
    };

    private static Drift Drift(Mapping node) =>
        new(node["byStage"]?.AsNumbers(), node["overEnrolment"]?.AsNumber() ?? 0);

    private static ErrorDistribution? Errors(Mapping node) => node[TypedShape.Type]!.AsText() switch
    {
        "t" => new StudentErrors(node["df"]!.AsNumber()),
        "lognormal" => new LognormalErrors(node["sigma"]!.AsNumber()),
        _ => null,
    };
}
