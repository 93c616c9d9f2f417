using DoseGrain.Statistics;
using DoseGrain.Studies.Building;
using DoseGrain.Studies.Grammar;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Sweeps;

/// <summary>
/// A study with arms that states no truth is simulated under each candidate, and then under a flat curve. These truths
/// become the last path of its sweep, just as if the study had listed them under <c>vary</c>.
/// </summary>
internal static class ImpliedTruths
{
    public const string Path = "simulation.truth";

    /// <returns>The study with those truths. One that has a fault is returned as it is, for its own checks.</returns>
    /// <param name="withFlat">False for a search, whose goals are about the truths with an effect.</param>
    public static Mapping Add(Mapping study, bool withFlat = true)
    {
        if (study.Entry(ArmGrammar.Key.Name) is not { Line: var line } || study["vary"] is not (null or Mapping))
        {
            return study;
        }

        try
        {
            var sweep = new Sweep(study);
            Scenario first = ScenarioBuilder.Build(ScenarioBuilder.Resolve(sweep.TreeAt(0)));
            bool hasSize = first.TotalPatients is not null || first.Test?.Power is not null;
            if (first.Simulation is { } stated ? StatesTruth(stated, sweep) : !hasSize)
            {
                return study;
            }

            // The default truths begin with the candidates, or with the model if there are none.
            int candidates = Math.Max(first.CandidateCurves().Count, 1);
            IEnumerable<string> truths = withFlat ? first.DefaultTruths : first.DefaultTruths.Take(candidates);
            Node[] names = [.. truths.Select(name => new Scalar(line, name))];
            Mapping vary = (study["vary"] as Mapping ?? Values.Empty).With(new(Path, line, new Sequence(line, names)));
            return study
                .With(study.Entry("simulation") is { Value: Mapping } own ? own : new("simulation", line, Values.Empty))
                .With(new Entry("vary", study.Entry("vary")?.Line ?? line, vary));
        }
        catch (InvalidScenarioException)
        {
            return study;
        }
    }

    /// <summary>Whether <see cref="Add"/> has made one study of the other.</summary>
    public static bool AreAdded(Mapping written, Mapping swept) =>
        (swept["vary"] as Mapping)?[Path] is not null && (written["vary"] as Mapping)?[Path] is null;

    private static bool StatesTruth(Simulation simulation, Sweep sweep) =>
        simulation is not { Truth: null, TruthName: null, TruthMeans: null }
        || sweep.Axes.Any(axis => KeyPath.Leads(axis.Path, Path));
}
