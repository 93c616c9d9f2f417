using DoseGrain.Statistics;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Grammar;

/// <summary>Every key of a study file, in the order in which a resolved study lists them.</summary>
internal static class StudyGrammar
{
    private static readonly Shape DesignDoses = new ListShape(new NumberShape(infinite: true), "[0, 10, 25]")
    {
        OrSingle = true,
    };

    private static readonly Key Weights = new("weights", Values.Numbers, "The doses' shares; by default equal");

    public static Key Vary { get; } = new(
        "vary",
        new NamedShape(
            new EitherShape(node => node is Mapping, Range(), Listed()),
            "{model.ed50: [10, 25]}")
        {
            Ordered = true,
        },
        "Dotted paths with the values to try. Every combination is one scenario");

    public static Shape Study { get; } = new Section(
        new Key("$schema", new AnyShape(), "Where editors find the JSON Schema"),
        new Key("name", Values.Word, "The study's name"),
        new Key("doses", Doses(), "The doses on offer: {min, max}, {min, max, step} or {levels}")
        {
            Required = true,
            Unless = [ArmGrammar.Key.Name],
        },
        ArmGrammar.Key,
        new Key("model", ModelGrammar.Whole, "The planning guess: a curve's type and parameters")
        {
            Required = true,
            Unless = ["candidates", "robust"],
        },
        new Key("candidates", TestGrammar.Candidates, "The shapes of the test, and the curves of the final analysis"),
        new Key("response", ResponseGrammar.Whole, "How outcomes scatter around the curve") { Default = Values.Empty },
        VisitGrammar.Key,
        new Key("benefit", Values.Choice<Benefit>(), "Whether a higher or a lower response is better"),
        new Key("criterion", CriterionGrammar.Whole, "What the design is for, such as {type: d}")
        {
            Required = true,
            Unless = [ArmGrammar.Key.Name],
        },
        new Key("robust", Robust(), "Uncertainty about the curve that the design allows for"),
        new Key("test", TestGrammar.Test(), "The multiple contrast test of whether the drug works"),
        PriorGrammar.Key,
        DecisionGrammar.Key,
        new Key("patients", Values.Patients, "The total number of patients"),
        new Key("standardError", Values.Number, "The standard error wanted for the target dose; gives a sample size"),
        new Key("compare", Compare(), "Fixed designs to compare with, by name"),
        new Key("stages", new ListShape(Stage(), "[{share: 0.4}, {}]"), "The stages of the trial, in order"),
        AllocationGrammar.Key,
        AccrualGrammar.Key,
        new Key("fit", FitGrammar.Whole(), "How data are fitted"),
        DataGrammar.Key,
        new Key("simulation", SimulationGrammar.Whole(), "The trials to simulate"),
        Vary,
        SearchGrammar.Key);

    private static Section Doses() => new(
        new Key("min", Values.Number, "The lowest dose"),
        new Key("max", new NumberShape(infinite: true), "The top dose; inf for curves with a plateau"),
        new Key("step", Values.Number, "The distance between levels from min to max"),
        new Key("levels", Values.Numbers, "The only doses that may be given"),
        new Key("minShare", Values.Numbers, "The least share of each level in a chosen stage, or one for all"),
        new Key("maxShare", Values.Numbers, "The greatest share of each level in a chosen stage, or one for all"))
    {
        Example = "{levels: [0, 10, 25]} or {min: 0, max: 25}",
    };

    private static Section Robust() => new(
        new Key("method", Values.Choice<RobustMethod>(), "Either bayesian or maximin") { Required = true },
        new Key("ranges", Values.Intervals, "A uniform prior, or a box, by parameter"),
        new Key("candidates", TestGrammar.Candidates, "Candidate curves; by default the study's"));

    private static NamedShape Compare()
    {
        var patients = new ListShape(Values.Patients, "[50, 50]") { OrSingle = true };
        var design = new Section(
            new Key("doses", DesignDoses, "The design's doses") { Required = true, Unless = [ArmGrammar.Ratios.Name] },
            Weights,
            new Key("patients", patients, "The patients on each dose, in place of weights"),
            ArmGrammar.Ratios);
        return new NamedShape(design, "{standard: {doses: [0, 10, 25]}}") { Ordered = true };
    }

    private static Section Stage() => new(
        new Key("share", Values.Number, "Its share of all patients; the last stage may take the rest"),
        new Key("patients", Values.Patients, "Its patients, in place of a share"),
        new Key("completers", Values.Patients, "In place of both: it ends when so many are due their last visit"),
        new Key("doses", DesignDoses, "Its doses; without them it is chosen optimally"),
        Weights,
        ArmGrammar.Ratios,
        new Key("adapt", new FlagShape(), "With arms: whether the interim before it chooses the doses' shares"),
        new Key("repeat", new WholeShape(Limits.Stages), "That many stages of this kind, as for cohorts"));

    private static ListShape Listed() => new(new AnyShape(), "[10, 25]") { OrSingle = true };

    private static Section Range() => new(
        new Key("from", Values.Number, "The first value") { Required = true },
        new Key("to", Values.Number, "The last value") { Required = true },
        new Key("count", new WholeShape(StudyLimits.Scenarios), "How many values, evenly spaced") { Required = true });
}
