using DoseGrain.Statistics;
using DoseGrain.Studies.Searches;
using DoseGrain.Studies.Stress;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Tests;

/// <summary>Studies with arms whose last default truth is a candidate, and not the added flat curve.</summary>
public sealed class ImpliedTruthTests
{
    private const string Trial = "arms: [{dose: 0}, {dose: 1}, {dose: 2}]\npatients: 90\n";
    private const string Line = "{type: linear, e0: 0, slope: 0.3}";
    private const string Emax = "{type: emax, e0: 0, emax: 0.8, ed50: 0.5}";

    [Theory]
    [InlineData(
        "{type: multi, responses: {a: " + Line + ", b: " + Line + "}}",
        "{type: multi, responses: {a: " + Emax + ", b: " + Line + "}}",
        "line",
        "{response: a}")]
    [InlineData(Line, Emax, Simulation.Flat, "{}")]
    public void A_search_runs_under_every_candidate(string first, string second, string firstName, string test)
    {
        string study = Trial + $"candidates: [{{name: {firstName}, model: {first}}}, {{name: bend, model: {second}}}]\n"
            + $"criterion: {{type: d}}\ntest: {test}\n"
            + "optimize: {maximize: measures.rejected.value, choose: {arms.0.ratio: [1, 2]}}";

        Protocol start = new Search(Study.Parse(study, "study.yaml")).Problem.Start;

        IEnumerable<string?> truths = Enumerable.Range(0, start.Scenarios)
            .Select(scenario => (KeyPath.Find(start.TreeAt(scenario), "simulation.truth").Node as Scalar)?.Text);
        Assert.Equal([firstName, "bend"], truths);
    }

    [Fact]
    public void A_stress_test_does_not_take_a_last_candidate_named_flat_for_the_flat_curve()
    {
        string study = Trial + $"candidates: [{{name: bend, model: {Emax}}}, {{name: flat, model: {Line}}}]";

        TrueCurve flat = new TrueCurves(Study.Parse(study, "study.yaml").Design).Planned.Single(curve => curve.IsFlat);

        Assert.Equal("""{"type":"linear","e0":0,"slope":0}""", flat.Stated.ToJsonString());
    }
}
