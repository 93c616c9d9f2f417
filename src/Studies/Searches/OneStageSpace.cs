using DoseGrain.Statistics;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Searches;

/// <summary>
/// The winner without its interims: with any weights on its doses, with the optimal design at the planning values, or
/// with one of the compared designs. Its other settings stay, but for the patients, if the study chooses them.
/// </summary>
internal sealed class OneStageSpace : ProtocolSpace
{
    private const string Weights = "stages.0.weights";

    /// <summary>With more levels than these, weights are searched only on the doses that the stages name.</summary>
    private const int MostLevels = 12;

    private readonly ListChoice designs;

    private OneStageSpace(Mapping study, ListChoice designs, IReadOnlyList<Choice> others)
        : base(study, [designs, .. others]) => this.designs = designs;

    /// <summary>Each kind of design, with equal weights where they are free.</summary>
    public override IEnumerable<double[][]> Starts => Enumerable.Range(0, (int)designs.Count)
        .Select(index => (double[][])[designs.PlaceOf(index), .. base.Starts.First().Skip(1)]);

    public static OneStageSpace Of(Protocol winner, IEnumerable<Choice> chosen)
    {
        Scenario scenario = winner.First;
        Mapping study = winner.Tree.With(new Entry("patients", 0, Scalar.Of(0, scenario.TotalPatients!.Value)));
        if (study["test"] is Mapping test)
        {
            study = study.With(new Entry("test", 0, test.Without("futility")));
        }

        double[] doses = scenario.Doses.Levels is { Count: <= MostLevels } levels
            ? [.. levels]
            : [.. scenario.Stages.SelectMany(stage => stage.Doses ?? []).Distinct().Order()];
        List<Node> designs = [new Sequence(0, [new Mapping(0, [])]), .. scenario.Compare.Select(Stages)];
        List<Choice> others = [.. chosen.Where(choice => choice.Path == "patients")];
        if (doses.Length is >= 2 and <= WeightChoice.MostWeights)
        {
            designs.Insert(0, Stages(doses, null));
            others.Add(ChoiceReader.Weights(Weights, doses.Length, study.With(new Entry("stages", 0, designs[0]))));
        }

        return new OneStageSpace(study, new ListChoice("stages", designs), others);
    }

    protected override bool Applies(Choice choice, double[][] point) =>
        choice.Path != Weights || designs.IndexAt(point[0]) == 0;

    private static Sequence Stages(FixedDesign design) =>
        Stages(design.Doses, design.Weights ?? design.Patients?.Select(count => (double)count / design.Patients.Sum()));

    private static Sequence Stages(IEnumerable<double> doses, IEnumerable<double>? weights)
    {
        static Entry Listed(string key, IEnumerable<double> values) =>
            new(key, 0, new Sequence(0, [.. values.Select(value => Scalar.Of(0, value))]));
        var stage = new Mapping(0, [Listed("doses", doses)]);
        return new Sequence(0, [weights is null ? stage : stage.With(Listed("weights", weights))]);
    }
}
