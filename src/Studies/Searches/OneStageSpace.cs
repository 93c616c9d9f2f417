using DoseGrain.Statistics;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Searches;

/// <summary>
/// The winner without its interims: with any weights on its doses, with the optimal design at the planning values, or
/// with one of the compared designs. A study with arms keeps to ratios that it states. The winner's other settings
/// stay, but for the patients, if the study chooses them.
/// </summary>
/// <param name="guesses">Weights that are worth trying first.</param>
internal sealed class OneStageSpace(Mapping study, ListChoice designs, IReadOnlyList<Choice> others, Sequence[] guesses)
    : ProtocolSpace(study, [designs, .. others])
{
    private const string Weights = "stages.0.weights";

    /// <summary>With more levels than these, weights are searched only on the doses that the stages name.</summary>
    private const int MostLevels = 12;

    /// <summary>Each kind of design, with equal weights where they are free; and then the guesses.</summary>
    public override IEnumerable<double[][]> Starts => Enumerable.Range(0, (int)designs.Count)
        .Select(design => PointOf(design, weights: null))
        .Concat(guesses.Select(weights => PointOf(design: 0, weights)));

    public static OneStageSpace Of(Protocol winner, IEnumerable<Choice> chosen)
    {
        Scenario scenario = winner.First;
        Mapping study = winner.Tree.Without("allocation")
            .With(new Entry("patients", 0, Scalar.Of(0, scenario.TotalPatients!.Value)));
        foreach (string[] rule in StoppingRules.Select(path => path.Split('.')))
        {
            if (study[rule[0]] is Mapping section)
            {
                study = study.With(new Entry(rule[0], 0, section.Without(rule[1])));
            }
        }

        List<Choice> others = [.. chosen.Where(choice => choice.Path == SampleSizeGrid.Path)];
        if (scenario.Arms.Count > 0)
        {
            return new OneStageSpace(study, new ListChoice("stages", RatiosToTry(scenario)), others, []);
        }

        double[] doses = scenario.Doses.Levels is { Count: <= MostLevels } levels
            ? [.. levels]
            : [.. scenario.Stages.SelectMany(stage => stage.Doses ?? []).Distinct().Order()];
        List<Node> designs = [new Sequence(0, [new Mapping(0, [])]), .. scenario.Compare.Select(Stages)];
        if (doses.Length is >= 2 and <= WeightChoice.MostWeights)
        {
            designs.Insert(0, Stages(doses, null));
            others.Add(ChoiceReader.Weights(Weights, doses.Length, study.With(new Entry("stages", 0, designs[0]))));
        }

        // A test of a monotone curve has most power with half the patients at each end.
        Sequence ends = Listed(doses.Select(dose => dose == doses[0] || dose == doses[^1] ? 1.0 : 0));
        Sequence opening = Listed(doses.Select(dose => WeightOf(dose, scenario.Stages[0])));
        return new OneStageSpace(study, new ListChoice("stages", designs), others, [opening, ends]);
    }

    /// <summary>
    /// The best that the race has found, and the optimal design with as many patients. That one has no neighbours to
    /// propose, so the noise of an early round can drop it for good.
    /// </summary>
    public Protocol[] Finalists(Protocol? leader)
    {
        int optimal = Choices.Any(choice => choice.Path == Weights) ? 1 : 0;
        return leader is null
            ? []
            : [.. new[] { leader, Try([designs.PlaceOf(optimal), .. leader.Point[1..]]) }.OfType<Protocol>()];
    }

    protected override bool Applies(Choice choice, double[][] point) =>
        choice.Path != Weights || designs.IndexAt(point[0]) == 0;

    private double[][] PointOf(int design, Sequence? weights) =>
    [
        designs.PlaceOf(design),
        .. Choices.Zip(base.Starts.First(), (each, own) => each.Path == Weights ? each.Near(weights) : own).Skip(1),
    ];

    /// <summary>With arms: one stage in the arms' own ratios, in those of a stage, or in a compared design's.</summary>
    private static List<Node> RatiosToTry(Scenario scenario) =>
    [
        new Sequence(0, [new Mapping(0, [])]),
        .. scenario.Stages.Select(stage => stage.Ratios).Concat(scenario.Compare.Select(design => design.Ratios))
            .OfType<IReadOnlyList<int>>()
            .Select(ratios => new Entry("ratios", 0, Listed(ratios.Select(ratio => (double)ratio))))
            .Select(ratios => new Sequence(0, [new Mapping(0, [ratios])])),
    ];

    private static Sequence Stages(FixedDesign design) =>
        Stages(design.Doses, design.Weights ?? design.Patients?.Select(count => (double)count / design.Patients.Sum()));

    private static Sequence Stages(IEnumerable<double> doses, IEnumerable<double>? weights)
    {
        var stage = new Mapping(0, [new Entry("doses", 0, Listed(doses))]);
        return new Sequence(0, [weights is null ? stage : stage.With(new Entry("weights", 0, Listed(weights)))]);
    }

    private static Sequence Listed(IEnumerable<double> values) =>
        new(0, [.. values.Select(each => Scalar.Of(0, each))]);

    private static double WeightOf(double dose, Stage stage) =>
        (stage.Doses ?? []).Index().Where(arm => arm.Item == dose).Sum(arm => stage.Weights?[arm.Index] ?? 1);
}
