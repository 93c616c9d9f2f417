using DoseGrain.Grains.Interfaces;
using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Grains;

internal sealed class StatisticsEngine : IEngine
{
    public string Version => Engine.Version;

    public Solution Solve(string scenario, CancellationToken cancellation)
    {
        Scenario read = ScenarioJson.Read(scenario);
        JsonText plan = ResultJson.Write(Planner.Plan(read, cancellation));
        Blocks blocks = read.Simulation is null ? new Blocks(0, 1) : Blocks.Of(read);
        return new Solution(
            plan, blocks.Trials, blocks.Size, blocks.StopsEarly, blocks.LargestBatch, Doublings: blocks.Doublings);
    }

    public ISimulation Prepare(string scenario, CancellationToken cancellation)
    {
        Scenario read = ScenarioJson.Read(scenario);
        return new PreparedScenario(new Simulator(read, cancellation), Blocks.Of(read));
    }

    private sealed class PreparedScenario(Simulator simulator, Blocks cut) : ISimulation
    {
        public int Strategies => simulator.Strategies.Count;

        public Tally Run(long block, Tally? earlier, CancellationToken cancellation)
        {
            Tally tally = simulator.Run(cut.FirstTrial(block), cut.TrialsIn(block), cancellation);
            earlier?.Merge(tally);
            return earlier ?? tally;
        }

        public CalibrationPlan? PlanCalibration(string protocol, CancellationToken cancellation) =>
            simulator.Calibration?.Blocks is { } blocks
                ? new CalibrationPlan(
                    protocol,
                    [.. simulator.NodesToCalibrate(cancellation)],
                    blocks.Trials,
                    blocks.Size,
                    blocks.LargestBatch)
                : null;

        public NullTally Calibrate(int node, long block, CancellationToken cancellation)
        {
            Blocks blocks = simulator.Calibration!.Blocks;
            return simulator.Calibration.Run(node, blocks.FirstTrial(block), blocks.TrialsIn(block), cancellation);
        }

        public void Adopt(PackedLaw law)
        {
            if (!simulator.Calibration!.Has(law.Node))
            {
                simulator.Calibration.Adopt(NullTally.FromBytes(law.Bytes));
            }
        }

        public bool IsPrecise(Tally tally) => simulator.IsPrecise(tally);

        public JsonText Summarize(Tally tally) => ResultJson.Write(simulator.Summarize(tally));
    }
}
