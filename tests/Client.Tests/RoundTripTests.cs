using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using DoseGrain.Reports;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using DoseGrain.Tests.Support;

namespace DoseGrain.Client.Tests;

/// <summary>What was simulated is what a real trial then does, and what is exported is what was counted.</summary>
public sealed class RoundTripTests : IDisposable
{
    private const string Emax = "model: {type: emax, e0: 0, emax: 0.467, ed50: 25}\n";
    private const string Levels = "doses: {levels: [0, 10, 25, 50, 100, 150]}\n";
    private const string Stages = "patients: 300\nstages: [{share: 0.4, doses: [0, 10, 25, 50, 100, 150]}, {}]\n";
    private const string Simulated = "simulation: {trials: 50, strategies: [adaptive]}\n";

    private static readonly Dictionary<string, string> Studies = new()
    {
        ["free doses"] = "doses: {min: 0, max: 150}\ncriterion: {type: edp, p: 0.5}\nresponse: {sd: 0.5}\n"
            + Emax + Stages + Simulated,
        ["binary"] = "model: {type: emax, e0: -2, emax: 3, ed50: 25}\ncriterion: {type: d}\nresponse: {type: binary}\n"
            + Levels + Stages + Simulated,
        ["two responses"] = "model: {type: multi, responses: {gain: {type: emax, e0: 0, emax: 1, ed50: 10}, "
            + "harm: {type: emax, e0: 0, emax: 1, ed50: 80}}}\ncriterion: {type: best-dose}\n"
            + "response: {sd: [0.3, 0.2], correlation: 0.5}\n" + Levels + Stages + Simulated,
        ["three stages"] = "criterion: {type: d}\npatients: 300\nstages: [{share: 0.3}, {share: 0.3}, {}]\n"
            + "response: {sd: 0.3}\n" + Levels + Emax + Simulated,
        ["slow outcomes"] = "criterion: {type: d}\nstages: [{patients: 40, repeat: 5}]\nresponse: {sd: 0.3}\n"
            + "accrual: {rate: 10, followUp: 5}\n" + Levels + Emax + Simulated,
        ["slow counts"] = "model: {type: emax, e0: 0, emax: 1.5, ed50: 25}\ncriterion: {type: d}\n"
            + "response: {type: count, size: 2}\naccrual: {rate: 10, followUp: 5}\n" + Levels + Stages + Simulated,
        ["candidates and dropout"] = Examples.Find("candidates")!.Text,
    };

    private readonly TempFolder folder = new();

    public static TheoryData<string> Names => [.. Studies.Keys];

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Interim_on_an_exported_first_stage_gives_that_trials_second_stage()
    {
        string study = folder.Write("study.yaml", Studies["free doses"]);
        string data = folder.PathOf("patients.csv");

        JsonNode replay = await HostedCli.JsonAsync("replay", study, "--trial", "17", "--stage", "0", "--export", data);
        JsonNode interim = await HostedCli.JsonAsync("interim", study, data);

        JsonNode second = replay["strategies"]!["adaptive"]!["stages"]![1]!["design"]!;
        Assert.Equal(Numbers(second["patients"]), Numbers(interim["design"]!["patients"]));
        Assert.Equal(Numbers(second["doses"]), Numbers(interim["design"]!["doses"]), Near);
        Assert.Equal(
            Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(data))),
            (string?)interim["data"]!["sha256"]);
        Assert.Equal(Engine.Version, (string?)interim["engineVersion"]);
        Assert.Equal(300, (int?)interim["study"]!["patients"]);
    }

    [Theory]
    [MemberData(nameof(Names))]
    [Trait("Category", "Slow")]
    public void Exported_patients_lead_to_every_later_stage_and_the_final_fit(string name)
    {
        Study study = Study.Parse(Studies[name], "study.yaml");
        Simulator simulator = study.SimulatorAt(0);
        for (int trial = 0; trial < 20; trial++)
        {
            TrialReplay replay = simulator.Replay(trial)[0];
            foreach ((StageReplay before, StageReplay next) in replay.Stages.Zip(replay.Stages.Skip(1)))
            {
                InterimResult interim = Analysis.Interim(study.Design, ThroughFile(study, before.Data));

                Assert.Equal(next.Design.Patients, interim.Design.Patients);
                Assert.Equal(next.Design.Doses, interim.Design.Doses, Near);
                Assert.Equal(next.FallbackUsed, interim.FallbackUsed);
            }

            Assert.Equal(
                replay.Fit.Aic,
                Analysis.Fit(study.Design, ThroughFile(study, replay.Stages[^1].Data)).Aic,
                Near);
        }
    }

    [Theory]
    [InlineData("calibrated")]
    [InlineData("combination")]
    public async Task Exported_patients_give_the_trials_test_and_its_futility(string method)
    {
        string test = $"test: {{method: {method}, trials: 999, futility: {{power: predictive, below: 0.01}}}}\n";
        string study = folder.Write("study.yaml", Studies["free doses"] + test);
        (string first, string all) = (folder.PathOf("first.csv"), folder.PathOf("all.csv"));

        _ = await HostedCli.JsonAsync("replay", study, "--trial", "3", "--stage", "0", "--export", first);
        JsonNode replay = (await HostedCli.JsonAsync("replay", study, "--trial", "3", "--export", all))["strategies"]!;
        JsonNode interim = await HostedCli.JsonAsync("interim", study, first);
        JsonNode fit = await HostedCli.JsonAsync("fit", study, all);

        JsonNode look = replay["adaptive"]!["stages"]![1]!["futility"]!;
        JsonNode counted = replay["adaptive"]!["fit"]!["test"]!;
        Assert.Equal((double)look["predictive"]!, (double)interim["futility"]!["predictive"]!, 1e-6);
        Assert.Equal((double)counted["statistic"]!, (double)fit["test"]!["statistic"]!, 1e-6);
        Assert.Equal((bool)counted["rejected"]!, (bool)fit["test"]!["rejected"]!);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Exported_patients_have_the_means_and_the_scatter_of_each_stage(string name)
    {
        Study study = Study.Parse(Studies[name], "study.yaml");
        TrialData drawn = study.SimulatorAt(0).Replay(0)[0].Stages[^1].Data;
        IEnumerable<double> Sums(TrialData stage) =>
        [
            .. stage.Groups.Where(group => group.Observed > 0).SelectMany(group => group.Means.Append(group.Enrolled)),
            .. study.Design.Response is NormalResponse ? stage.Scatter : [],
        ];

        TrialData read = ThroughFile(study, drawn);

        Assert.Equal(study.Design.Stages.Count, read.Stages!.Count);
        Assert.Equal(drawn.Stages!.SelectMany(Sums), read.Stages.SelectMany(Sums), Near);
    }

    [Fact]
    public async Task Exported_and_replayed_trials_are_those_that_the_campaign_counted()
    {
        string study = folder.Write("study.yaml", Studies["free doses"] + "vary: {simulation.truth.ed50: [10, 60]}");

        JsonNode campaign = await HostedCli.JsonAsync("run", study, "--store", folder.PathOf("store"));
        string csv = (await HostedCli.RunAsync("export", study, "--scenario", "1")).Succeeded().Output;
        JsonNode replay = await HostedCli.JsonAsync("replay", study, "--scenario", "1", "--trial", "49");

        string[][] rows = [.. csv.TrimEnd().Split('\n').Select(line => line.Split(','))];
        int column = Array.IndexOf(rows[0], "efficiency");
        double[] efficiencies =
            [.. rows.Skip(1).Select(row => double.Parse(row[column], CultureInfo.InvariantCulture))];
        JsonNode counted = campaign["scenarios"]![1]!["strategies"]!["adaptive"]!;
        Assert.Equal((int)counted["trials"]!, efficiencies.Length);
        Assert.Equal((double)counted["efficiency"]!["mean"]!, efficiencies.Average(), 1e-12);
        Assert.Equal(efficiencies[49], (double)replay["strategies"]!["adaptive"]!["efficiency"]!);
        int error = Array.IndexOf(rows[0], "effectError");
        Assert.Equal(
            (double)counted["measures"]!["effectError"]!["value"]!,
            rows.Skip(1).Average(row => double.Parse(row[error], CultureInfo.InvariantCulture)),
            1e-12);
    }

    [Fact]
    public async Task Export_stops_where_a_precision_stopped_the_campaign()
    {
        string text = Levels + Emax + Stages + "criterion: {type: d}\n";
        string study =
            folder.Write("study.yaml", text + "simulation: {trials: 1e7, precision: 0.01, strategies: adaptive}");

        JsonNode campaign = await HostedCli.JsonAsync("run", study, "--store", folder.PathOf("store"));
        string csv = (await HostedCli.RunAsync("export", study)).Succeeded().Output;

        Assert.Equal((int)campaign["scenarios"]![0]!["strategies"]!["adaptive"]!["trials"]!, csv.Count('\n') - 1);
    }

    /// <summary>A file's sums differ from the trial's in their last bits, which a flat optimum magnifies.</summary>
    private static bool Near(double a, double b) => Math.Abs(a - b) <= 1e-6 * Math.Abs(a);

    private static double[] Numbers(JsonNode? list) => [.. list!.AsArray().Select(item => (double)item!)];

    private static TrialData ThroughFile(Study study, TrialData data)
    {
        using var csv = new StringWriter();
        CsvReport.Patients(study.Design, data).Write(csv);
        return DataFile.Parse(Encoding.UTF8.GetBytes(csv.ToString()), "patients.csv", study.Design).Data;
    }
}
