using DoseGrain.Statistics;
using DoseGrain.Studies.Searches;

namespace DoseGrain.Studies;

/// <summary>The search for the best protocol that a study's <c>optimize</c> key asks for.</summary>
public sealed class Search
{
    /// <exception cref="StudyException">The key is missing or at fault.</exception>
    public Search(Study study)
    {
        Study = study;
        Problem = study.Located(null, () => new SearchProblem(study));
    }

    public Study Study { get; }

    /// <summary>The most trials that it spends.</summary>
    public long Trials => Problem.Trials;

    /// <summary>The study with its <c>optimize</c> key, in one canonical spelling.</summary>
    public string Json => Problem.Json;

    /// <summary>Its result before the first round.</summary>
    public SearchResult Unstarted => Problem.Unstarted;

    internal SearchProblem Problem { get; }

    /// <summary>Runs the search on this process's thread pool, and gives the same bits as a cluster.</summary>
    /// <exception cref="StudyException">No protocol is valid, or none has the results that are asked for.</exception>
    public SearchResult Run(CancellationToken cancellation = default) => Study.Located(null, () =>
    {
        using var course = new SearchCourse(Problem);
        while (course.Round is { } round)
        {
            var options = new ParallelOptions { CancellationToken = cancellation };
            Parallel.For(0, round.Count, options, run => Run(round, run, cancellation));
            course.Advance(round.Total());
        }

        return course.Result;
    });

    private static void Run(SearchRound round, int run, CancellationToken cancellation)
    {
        try
        {
            round.Enter(run, new Simulator(ScenarioJson.Read(round.ScenarioAt(run)), cancellation).Run(cancellation));
        }
        catch (InvalidScenarioException fault)
        {
            round.Refuse(run, Fault.Of(fault));
        }
    }
}
