using Xunit.Abstractions;

namespace DoseGrain.Cluster.Tests;

/// <summary>A silo dies during the null trials. The results must be the embedded run's.</summary>
[Trait(Category.Key, Category.Long)]
public sealed class CalibrationKillTests(ITestOutputHelper output)
{
    private static readonly Lazy<Task<Workload>> Calibrated = new(() => Workload.RunAsync(
        Samples.ForMed(Samples.Calibrated(Workload.TrialsIn(Workload.Seconds / 3)))));

    [ToolTheory(RedisServer.Program)]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Killing_a_silo_during_a_calibration_changes_no_bit(bool holdsCampaign)
    {
        Workload workload = await Calibrated.Value;
        using TestCluster cluster = await TestCluster.StartAsync(silos: 2);
        var (holder, worker) = await cluster.RolesAsync(await cluster.BeginAsync(workload.Text));
        cluster.Observer = holdsCampaign ? worker : holder;

        (holdsCampaign ? holder : worker).Process.Kill();

        CampaignStatus status = (await cluster.StatusAsync(workload.Campaign))!;
        Assert.Equal((true, 0), (status.Calibrating, status.TrialsDone));
        await cluster.FinishAsync(workload);
        output.WriteLine(cluster.Logs);
    }
}
