using DoseGrain.Statistics;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Grammar;

/// <summary>The keys under <c>simulation</c>.</summary>
internal static class SimulationGrammar
{
    public const string Means = "means";

    public static Section Whole()
    {
        var defaults = new Simulation();
        return new Section(
            new Key("trials", new WholeShape(Limits.Trials), "Trials for each scenario") { Default = defaults.Trials },
            new Key("seed", new WholeShape(long.MaxValue), "Of the random numbers") { Default = defaults.Seed },
            new Key("truth", Truth(), "The true curve: a candidate's name, flat, prior, {means}, a model or values"),
            new Key("response", ResponseGrammar.Truth, "The true scatter, where it differs, as in {sd: 2}"),
            new Key("drift", Drift(), "A shift of every arm's mean during the trial, on the link's scale"),
            new Key("controlShift", Values.Number, "How far the control, and every arm with it, lies off the plan"),
            new Key("strategies", Values.Words, "Among trial, adaptive, no-look, planned, oracle and those compared"),
            new Key("precision", Precision(), "Stop at this Monte Carlo error: of the efficiency, or by measure"),
            new Key("dropout", Values.Numbers, "The share of patients with no outcome, or one for each arm or level")
            {
                Default = defaults.Dropout,
            },
            new Key("dropoutOdds", Values.Number, "With visits: the odds ratio of leaving per SD of doing worse"));
    }

    /// <summary>A formula may have a parameter called means, but that is one number and no list.</summary>
    public static bool ListsMeans(Node truth) => truth is Mapping mapping && mapping[Means] is Sequence;

    private static EitherShape Truth()
    {
        var means = new Section(
            new Key(Means, new ListShape(Values.Number, "[0, 0.2, 0.3]"), "By arm or level, on the link's scale")
            {
                Required = true,
            });
        return new EitherShape(
            node => node is Scalar, Values.Word, new EitherShape(ListsMeans, means, ModelGrammar.WholeOrOverrides));
    }

    private static Section Drift() => new(
        new Key("byStage", Values.Numbers, "The shift in each stage"),
        new Key("overEnrolment", Values.Number, "The shift of the last patient; it grows linearly from the first"));

    private static EitherShape Precision() => new(
        node => node is Mapping,
        new NamedShape(new EitherShape(node => node is Mapping, ByStatistic(), Values.Number), "{effectError: 0.001}"),
        Values.Number);

    /// <summary>A dotted name such as edp50.rmse may also be written as nested keys, as a sweep writes it.</summary>
    private static NamedShape ByStatistic() => new(Values.Number, "{rmse: 0.01}");
}
