using BenchmarkDotNet.Attributes;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using DoseGrain.Tests.Support;

namespace DoseGrain.Benchmarks;

/// <summary>
/// The random numbers, the fit and the solver, each alone. Fits and stages cycle through simulated data.
/// </summary>
[MemoryDiagnoser]
public class Parts
{
    private RandomStream random;
    private readonly Interims emax = new(Load("bench-emax"));
    private readonly Interims sigmoid = new(Load("bench-sigmoid"));
    private readonly Interims zhang = new(Load("bench-zhang"));
    private readonly Scenario local = Load("design-emax") with { Doses = DoseRegion.Between(0, 150) };
    private readonly Scenario bayesian = Load("design-bayesian");

    public Parts() => random.Restart(1, 0);

    [Benchmark]
    public double Normal() => random.Normal();

    [Benchmark]
    public double ChiSquare() => random.ChiSquare(114);

    [Benchmark]
    public int Binomial() => random.Binomial(50, 0.3);

    [Benchmark]
    public void EmaxFit() => emax.Fit();

    [Benchmark]
    public void SigmoidFit() => sigmoid.Fit();

    [Benchmark]
    public void EmaxInterim() => emax.Choose();

    [Benchmark]
    public void FreeDoseInterim() => zhang.Choose();

    [Benchmark]
    public Plan LocalDesign() => Planner.Plan(local);

    [Benchmark]
    public Plan BayesianDesign() => Planner.Plan(bayesian);

    private static Scenario Load(string name) =>
        Study.Load(Repository.PathOf($"benchmarks/specs/{name}.yaml")).ScenarioAt(0).Scenario;

    private sealed class Interims
    {
        private readonly SufficientStatistics[] data = new SufficientStatistics[1024];
        private readonly Analyst analyst;
        private readonly AdaptiveRule rule;
        private readonly int size;
        private int next;

        public Interims(Scenario scenario)
        {
            PlannedStage[] stages = new Experiment(scenario, [], CancellationToken.None).Strategies[0].Stages;
            analyst = new Analyst(scenario);
            rule = new AdaptiveRule(scenario, analyst, stages);
            size = stages[1].Size;
            var population = new Population(scenario.Model, scenario.Response, dropout: 0);
            var random = new RandomStream();
            for (int trial = 0; trial < data.Length; trial++)
            {
                random.Restart(1, trial);
                population.Treat(stages[0].Patients, ref random, data[trial] = new SufficientStatistics(1));
            }
        }

        public void Fit() => analyst.Fit(Next());

        public void Choose() => rule.Choose(Next(), stage: 1, size);

        private SufficientStatistics Next() => data[next = (next + 1) % data.Length];
    }
}
