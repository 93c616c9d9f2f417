using System.Text;
using System.Text.Json.Nodes;
using DoseGrain.Reports;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using DoseGrain.Tests.Support;

namespace DoseGrain.Client.Tests;

/// <summary>A trial with visits, from its plan through its interim to its final report.</summary>
public sealed class VisitWorkflowTests : IDisposable
{
    private const string Trial = """
        arms: [{dose: 0}, {dose: 10}, {dose: 30}, {dose: 100}]
        model: {type: emax, ed50: 15, maxEffect: 0.6}
        criterion: {type: d}
        patients: 160
        fit: {intervals: wald}
        simulation: {dropout: 0.15, truth: {maxEffect: 0.5}, strategies: [trial]}

        """;

    private const string Visits = "visits: {times: [2, 6, 12], baseline: true, correlation: 0.6}\n";

    private static readonly Dictionary<string, string> Studies = new()
    {
        ["fixed"] =
            $"{Visits}accrual: {{rate: 4}}\nstages: [{{completers: 60}}, {{}}]\ntest: {{futility: {{below: 0.001}}}}",
        ["enrolled before the interim"] =
            $"{Visits}accrual: {{rate: 40}}\nstages: [{{completers: 60}}, {{}}]\ntest: {{futility: {{below: 0.001}}}}",
        ["adaptive"] = $"{Visits}accrual: {{rate: 3}}\nstages: [{{completers: 50}}, {{adapt: true}}]\n"
            + "test: {method: combination}",
        ["one visit"] = "visits: {times: 12, baseline: true, correlation: 0.6}\nstages: [{share: 0.5}, {}]\ntest: {}",
    };

    private readonly TempFolder folder = new();

    public static TheoryData<string> Names => [.. Studies.Keys];

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_example_goes_from_the_plan_through_the_interim_to_the_final_report()
    {
        string study = folder.Write("study.yaml", Examples.Find("visits")!.Text);
        (string cut, string all) = (folder.PathOf("cut.csv"), folder.PathOf("final.csv"));
        string Read(string name) => File.ReadAllText(folder.PathOf(name));

        JsonNode plan = await HostedCli.JsonAsync("design", study, "--out", folder.PathOf("plan"));
        JsonNode replay = await HostedCli.JsonAsync("replay", study, "--stage", "0", "--export", cut);
        await HostedCli.JsonAsync("replay", study, "--export", all);
        JsonNode interim = await HostedCli.JsonAsync("interim", study, cut, "--out", folder.PathOf("interim"));
        string record = folder.PathOf("interim/interim-1.record.json");
        JsonNode fit =
            await HostedCli.JsonAsync("fit", study, all, "--interim", record, "--out", folder.PathOf("final"));

        JsonNode trial = replay["strategies"]!["trial"]!;
        Assert.Contains("They allow for dropout of 15.0%", plan["opening"]!.ToJsonString());
        Assert.DoesNotContain("will lower", plan["opening"]!.ToJsonString());
        Assert.Contains("failing that heterogeneous Toeplitz", Read("plan/report.html"));
        JsonNode look = trial["stages"]![1]!["futility"]!;
        Assert.Equal((double)look["predictive"]!, (double)interim["futility"]!["predictive"]!, 1e-4);
        Assert.Contains("Those earlier visits add", Read("interim/report.html"));
        Assert.Equal((double)trial["fit"]!["test"]!["statistic"]!, (double)fit["test"]!["statistic"]!, 1e-4);
        Assert.True((bool)fit["interims"]![0]!["followed"]!);
        Assert.Contains("The arms over time.", Read("final/report.html"));
        Assert.Equal(1 + (4 * 4), Read("final/visits.csv").TrimEnd().Split('\n').Length);
        Assert.Equal(200, fit["visits"]!["patterns"]!.AsArray().Sum(pattern => (int)pattern!["patients"]!));
        Assert.InRange(replay.ToJsonString().Length, 1, 100_000);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Exported_visits_give_the_interim_and_the_fit_that_trials_numbers(string name)
    {
        Study study = Study.Parse(Trial + Studies[name], "study.yaml");
        Simulator simulator = study.SimulatorAt(0);
        for (int number = 0; number < 3; number++)
        {
            TrialReplay trial = simulator.Replay(number)[0];
            DataFile cut = Exported(study, trial.Stages[0].Data);
            InterimResult interim = Analysis.Interim(study.Design, cut.Data);

            InterimFile[] record = [InterimFile.Of(study, cut, interim)];
            var document = FitDocument.Of(study, Exported(study, trial.Data), record, null, CancellationToken.None);

            Assert.Equal(
                trial.Stages[1].Design.Patients!.Where(count => count > 0), interim.Design.Patients!.Where(n => n > 0));
            Assert.Equal(trial.Fit.Test!.Statistic, document.Fit.Test!.Statistic, 1e-4);
            Assert.Equal(trial.Fit.Test.P, document.Fit.Test.P, 1e-4);
            Assert.True(document.Fit.Interims![0].Followed);
            Assert.DoesNotContain(document.Warnings, warning => warning.Contains("data cut", StringComparison.Ordinal));
        }
    }

    [Fact]
    public async Task An_interim_after_the_last_enrolment_asks_for_no_patients()
    {
        string study = folder.Write("study.yaml", Trial + Studies["enrolled before the interim"]);
        string cut = folder.PathOf("cut.csv");
        await HostedCli.JsonAsync("replay", study, "--stage", "0", "--export", cut);

        JsonNode interim = await HostedCli.JsonAsync("interim", study, cut, "--out", folder.PathOf("interim"));

        Assert.StartsWith("The trial is fully enrolled", (string)interim["opening"]!["headline"]!);
        Assert.Contains("It is fully enrolled.", File.ReadAllText(folder.PathOf("interim/blinded.html")));
    }

    [Fact]
    public async Task A_stop_after_the_last_enrolment_ends_the_trial_and_the_report_says_how_to_overrule_it()
    {
        string rules = Studies["enrolled before the interim"].Replace("0.001", "0.95", StringComparison.Ordinal);
        string study = folder.Write("study.yaml", $"{Trial}{rules}\ndecision: {{minimum: 0.1, target: 0.2}}");
        string unstopped = folder.Write("unstopped.yaml", Trial + Studies["enrolled before the interim"]);
        (string cut, string all) = (folder.PathOf("cut.csv"), folder.PathOf("final.csv"));
        await HostedCli.JsonAsync("replay", unstopped, "--stage", "0", "--export", cut);
        await HostedCli.JsonAsync("replay", unstopped, "--export", all);
        await HostedCli.JsonAsync("interim", study, cut, "--out", folder.PathOf("interim"));

        JsonNode with =
            await HostedCli.JsonAsync("fit", study, all, "--interim", folder.PathOf("interim/interim-1.record.json"));
        JsonNode without = await HostedCli.JsonAsync("fit", study, all);

        Assert.Equal(
            "The decision is stop: the futility rule ended the trial at an interim.",
            (string)with["opening"]!["headline"]!);
        Assert.Null(with["test"]!["p"]);
        Assert.Contains("fit without this record", with["warnings"]!.ToJsonString());
        Assert.InRange((double)without["test"]!["p"]!, 0, 1);
    }

    [Theory]
    [InlineData("", "2 have no outcome, and count as non-responders.")]
    [InlineData("accrual: {rate: 4, followUp: 2}", "2 have no outcome yet.")]
    public async Task An_interim_says_whether_it_imputed_non_responders(string calendar, string sentence)
    {
        const string binary = "response: {type: binary}\nstages: [{patients: 10}, {}]\n";
        string study = folder.Write(
            "study.yaml", Trial.Replace("intervals: wald", "missing: nonResponder") + binary + calendar);
        string data = folder.Write(
            "cut.csv", "dose,response\n0,0\n0,1\n0,\n10,0\n10,1\n30,0\n30,1\n100,0\n100,1\n100,");

        JsonNode interim = await HostedCli.JsonAsync("interim", study, data);

        Assert.Contains(sentence, interim["opening"]!.ToJsonString());
    }

    [Fact]
    public async Task A_stress_test_lets_patients_leave_when_they_do_worse()
    {
        string study = folder.Write(
            "study.yaml", Trial.Replace("dropout: 0.15", "dropout: 0.15, trials: 200") + Visits + "test: {}");

        JsonNode stress = await HostedCli.JsonAsync("stress", study, "--store", folder.PathOf("store"));

        Assert.Contains("3 times the odds per SD worse", stress["departures"]!["dropout"]!.ToJsonString());
        Assert.NotEmpty(stress["departures"]!["variance"]!["scenarios"]!.AsArray());
        Assert.Null(stress["departures"]!["variance"]!["mend"]);
    }

    private static DataFile Exported(Study study, TrialData data)
    {
        using var text = new StringWriter();
        CsvReport.Patients(study.Design, data).Write(text);
        return DataFile.Parse(Encoding.UTF8.GetBytes(text.ToString()), "patients.csv", study);
    }
}
