using System.Diagnostics;
using DoseGrain.Grains.Interfaces;
using DoseGrain.Statistics;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace DoseGrain.Grains;

/// <summary>Runs the engine on this silo's computing threads, and measures it.</summary>
internal sealed class Workshop(
    IEngine engine,
    ComputePool pool,
    Instruments instruments,
    GrainOptions options,
    IHostApplicationLifetime lifetime,
    ILogger<Workshop> logger)
{
    private readonly SimulationCache simulations = new(engine, capacity: 8 + (2 * options.Workers));
    private long trials;

    /// <summary>The trials computed since the silo started.</summary>
    public long Trials => Interlocked.Read(ref trials);

    public Task<Solution> SolveAsync(ScenarioOrder order, CancellationToken cancellation) =>
        RunAsync(order, order.Index, token => Solve(order, token), cancellation);

    /// <summary>Each block is a step of its own, so that no other campaign waits for a whole batch.</summary>
    public Task<PackedTally> SimulateAsync(
        ScenarioOrder order, long firstBlock, int blocks, CancellationToken cancellation)
    {
        ISimulation? simulation = null;
        Tally? tally = null;
        long next = firstBlock;
        return RunAsync(order, order.Index, Step, cancellation);

        PackedTally? Step(CancellationToken token)
        {
            simulation ??= simulations.Get(order.Json, token);
            tally = RunBlock(order, simulation, next++, tally, token);
            return next < firstBlock + blocks ? null : Deliver(tally, simulation);
        }
    }

    public Task<ISimulation> PrepareAsync(ScenarioOrder order, CancellationToken cancellation) =>
        RunAsync(order, ComputePool.Urgent, token => simulations.Get(order.Json, token), cancellation);

    /// <param name="tally">Packed, because the scenario goes on merging into its own meanwhile.</param>
    public Task<JsonText> SummarizeAsync(ScenarioOrder order, byte[] tally, CancellationToken cancellation) =>
        RunAsync(
            order,
            ComputePool.Urgent,
            token => simulations.Get(order.Json, token).Summarize(Tally.FromBytes(tally)),
            cancellation);

    /// <summary>Calls the engine on this thread. What it throws becomes a <see cref="ScenarioException"/>.</summary>
    public T Guard<T>(ScenarioOrder order, Func<T> work, CancellationToken cancellation)
    {
        try
        {
            return work();
        }
        catch (InvalidScenarioException fault)
        {
            throw new ScenarioException(fault.Problem) { Key = fault.Key, Remedy = fault.Remedy };
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested)
        {
            logger.EngineFailed(order.Index, order.Campaign, failure);
            throw new ScenarioException(failure.Message);
        }
    }

    private async Task<T> RunAsync<T>(
        ScenarioOrder order, int rank, Func<CancellationToken, T?> step, CancellationToken cancellation)
        where T : class
    {
        if (order.EngineVersion != engine.Version)
        {
            throw new RefusedException($"This silo has engine {engine.Version}, not {order.EngineVersion}.");
        }

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, lifetime.ApplicationStopping);
        CancellationToken token = stop.Token;
        return await pool.RunAsync(order.Campaign, rank, () => Guard(order, () => step(token), token), token);
    }

    private Solution Solve(ScenarioOrder order, CancellationToken cancellation)
    {
        using Activity? span = instruments.Start("solve", order);
        long start = Stopwatch.GetTimestamp();
        Solution solution = engine.Solve(order.Json, cancellation);
        instruments.RecordSolve(Stopwatch.GetElapsedTime(start));
        return solution;
    }

    private Tally RunBlock(
        ScenarioOrder order, ISimulation simulation, long block, Tally? earlier, CancellationToken cancellation)
    {
        using Activity? span = instruments.Start("block", order)?.SetTag("dosegrain.block", block);
        long start = Stopwatch.GetTimestamp();
        Tally tally = simulation.Run(block, earlier, cancellation);
        instruments.RecordBlock(Stopwatch.GetElapsedTime(start));
        return tally;
    }

    private PackedTally Deliver(Tally tally, ISimulation simulation)
    {
        instruments.RecordTrials(tally, simulation.Strategies);
        Interlocked.Add(ref trials, tally.Trials);
        return new PackedTally(tally.ToBytes());
    }
}
