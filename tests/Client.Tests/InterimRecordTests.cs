using System.Text;
using DoseGrain.Reports;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using DoseGrain.Tests.Support;
using static System.FormattableString;

namespace DoseGrain.Client.Tests;

/// <summary>With an interim's record, the final fit checks the rule although outcomes were pending.</summary>
public sealed class InterimRecordTests : IDisposable
{
    private const string Text = """
        doses: {levels: [0, 10, 30, 100]}
        model: {type: linear, e0: 0, slope: 0.01}
        criterion: {type: d}
        patients: 160
        stages: [{patients: 80, doses: [0, 10, 30, 100]}, {}]
        accrual: {rate: 5, followUp: 4}
        fit: {stages: pooled}
        test: {trials: 1000, futility: {below: 0.1}}
        """;

    private static readonly int[] Doses = [0, 10, 30, 100];

    private static readonly Study Protocol = Study.Parse(Text, "study.yaml");

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Without_a_record_the_rule_cannot_be_checked_and_with_one_it_is()
    {
        FitDocument with = Fit(Final(Chosen(80)), Record());

        Assert.Contains(Fit(Final(Chosen(80))).Warnings, warning => warning.Contains("--interim"));
        Assert.Equal(
            new InterimAudit
            {
                Stage = 1,
                Enrolled = 80,
                Stop = false,
                Reproduced = true,
                Later = 80,
                OnEarlierList = 0,
                Misplaced = 0,
                Followed = true,
            },
            Assert.Single(with.Fit.Interims!));
        Assert.DoesNotContain(with.Warnings, warning => warning.Contains("rule") || warning.Contains("data cut"));
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(1, true)]
    [InlineData(1, false)]
    public void Patients_enrolled_between_the_cut_and_the_new_list_are_allowed_for(int theirStage, bool hasStages)
    {
        string final = Final([.. Equal(20, theirStage), .. Chosen(60)]);

        InterimAudit audit = Fit(hasStages ? final : final.Replace("stage", "note"), Record()).Fit.Interims![0];

        Assert.True(audit.Followed);
        Assert.InRange(audit.OnEarlierList!.Value, 1, 20);
    }

    [Theory]
    [InlineData(0, "60 were randomised by the earlier list")]
    [InlineData(1, "30 of 80 patients are not at the doses that its interim chose")]
    public void A_trial_that_kept_its_old_list_did_not_follow_the_rule(int theirStage, string finding)
    {
        FitDocument fit = Fit(Final([.. Equal(60, theirStage), .. Chosen(20)]), Record());

        Assert.False(fit.Fit.Interims![0].Followed);
        Assert.Contains(fit.Warnings, warning => warning.Contains("not followed") && warning.Contains(finding));
    }

    [Theory]
    [InlineData(80, true)]
    [InlineData(0, false)]
    public void A_stop_that_was_overruled_is_mentioned(int later, bool overruled)
    {
        FitDocument fit = Fit(Final(Chosen(later), slope: -0.01), Record(slope: -0.01));

        Assert.Equal((true, overruled), (fit.Fit.Interims![0].Stop, fit.Fit.Interims[0].Overruled));
        Assert.Equal(overruled, fit.Warnings.Any(warning => warning.Contains("overruled")));
    }

    [Fact]
    public void A_decision_that_the_rule_does_not_give_is_found_out()
    {
        InterimRecord forged = Record().Record with { Doses = [10, 30] };

        FitResult fit = Analysis.Fit(Protocol.Design, Read(Final(Chosen(80))).Data, [forged], null, default);

        Assert.Equal((false, false), (fit.Interims![0].Reproduced, fit.Interims[0].Followed));
    }

    [Fact]
    public void A_value_that_was_corrected_since_the_cut_is_named()
    {
        string final = Final(Chosen(80)).Replace("\nP5,10,0,", "\nP5,10,0,1");

        Assert.Contains(Fit(final, Record()).Warnings, warning => warning.Contains("1 is not in data.csv"));
    }

    [Fact]
    public void Records_that_do_not_belong_are_refused()
    {
        static string Refusal(Func<object> action) => Assert.ThrowsAny<InputException>(action).Message;
        static InterimFile Parse(string text) => InterimFile.Parse(Encoding.UTF8.GetBytes(text), "record.json");
        string final = Final(Chosen(80));
        Study other = Study.Parse(Text.Replace("below: 0.1", "below: 0.2") + "\nname: Renamed", "other.yaml");
        using var text = new StringWriter();
        Record().Write(text);
        string written = text.ToString();

        Assert.Equal(Record().Record.Patients, Parse($"\uFEFF{written.ReplaceLineEndings("\r\n")}").Record.Patients);
        Assert.Contains("of another trial", Refusal(() => Fit(Final(Chosen(80), slope: 0.02), Record())));
        Assert.Contains("Both", Refusal(() => Fit(final, Record(), Record())));
        Assert.Contains(
            "differ in 'test.futility.below'.", Refusal(() => InterimFile.Check([Record()], other, Read(final))));
        Assert.Contains("damaged", Refusal(() => Parse(written[..^40])));
        Assert.Contains("damaged", Refusal(() => Parse(written.Replace("\"stop\":false", "\"stop\":true"))));
        Assert.Contains("no record of an interim", Refusal(() => Parse("{}")));
    }

    [Fact]
    public async Task No_later_result_in_its_folder_removes_or_replaces_a_record()
    {
        (string study, string output) = (folder.Write("study.yaml", Text), folder.PathOf("out"));
        string record = folder.PathOf("out/interim-1.record.json");
        await HostedCli.JsonAsync("interim", study, folder.Write("cut.csv", Cut(0.01)), "--out", output);
        string first = File.ReadAllText(record);

        string final = folder.Write("final.csv", Final(Chosen(80)));
        await HostedCli.JsonAsync("fit", study, final, "--interim", record, "--out", output);
        await HostedCli.JsonAsync("interim", study, folder.PathOf("cut.csv"), "--out", output);
        Assert.Equal(record, Assert.Single(Directory.GetFiles(output, "*record*")));
        await HostedCli.JsonAsync("interim", study, folder.Write("other.csv", Cut(0.02)), "--out", output);

        Assert.Equal(first, File.ReadAllText(folder.PathOf("out/interim-1.record.kept.json")));
        Assert.NotEqual(first, File.ReadAllText(record));
    }

    private static IEnumerable<(int Dose, int Stage)> Equal(int patients, int stage) =>
        Enumerable.Range(0, patients).Select(i => (Doses[i % Doses.Length], stage));

    /// <summary>The D-optimal stage for a line has the two ends.</summary>
    private static IEnumerable<(int Dose, int Stage)> Chosen(int patients)
    {
        InterimRecord record = Record().Record;
        Assert.Equal([0, 100], record.Doses);
        int control = patients * record.Patients[0] / record.Patients.Sum();
        return Enumerable.Range(0, patients).Select(i => (i < control ? 0 : 100, 1));
    }

    /// <summary>The last 20 of the first stage's outcomes are pending.</summary>
    private static string Cut(double slope) => Table(Equal(80, 0), slope, outcomes: 60);

    private static string Final(IEnumerable<(int, int)> later, double slope = 0.01) =>
        Table([.. Equal(80, 0), .. later], slope, int.MaxValue);

    private static string Table(IEnumerable<(int Dose, int Stage)> patients, double slope, int outcomes) => string.Join(
        '\n',
        patients.Select((one, i) =>
                Invariant($"P{i},{one.Dose},{one.Stage},")
                + (i < outcomes ? Invariant($"{5 + (slope * one.Dose) + Math.Sin(i * i):F4}") : ""))
            .Prepend("subject,dose,stage,response"));

    private static DataFile Read(string text) => DataFile.Parse(Encoding.UTF8.GetBytes(text), "data.csv", Protocol);

    private static InterimFile Record(double slope = 0.01)
    {
        DataFile cut = Read(Cut(slope));
        return InterimFile.Of(Protocol, cut, Analysis.Interim(Protocol.Design, cut.Data));
    }

    private static FitDocument Fit(string final, params InterimFile[] records) =>
        FitDocument.Of(Protocol, Read(final), records, progress: null, CancellationToken.None);
}
