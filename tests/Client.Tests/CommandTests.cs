using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using DoseGrain.Studies;
using DoseGrain.Tests.Support;

namespace DoseGrain.Client.Tests;

public sealed class CommandTests : IDisposable
{
    private const string Emax = """
        doses: {min: 0, max: 150}
        model: {type: emax, e0: 0, emax: 0.467, ed50: 25}
        criterion: {type: edp, p: 0.5}
        patients: 300

        """;

    private readonly TempFolder folder = new();

    public CommandTests()
    {
        folder.Write("plain.yaml", Emax);
        folder.Write("anxiety.yaml", Examples.Find("anxiety")!.Text);
        folder.Write("sweep.yaml", Emax + "vary: {model.ed50: [10, -1]}");
        folder.Write("data.csv", "dose,response\n0,0.1\n0,0\n25,0.3\n25,0.2\n150,0.4\n150,0.5\n");
        folder.Write("mixed.csv", "dose,response\n10 mg,1\n1 g,2\n");
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("desing plain.yaml", "Did you mean 'design'?")]
    [InlineData("fit plain.yaml", "DATA is missing.")]
    [InlineData("design --jsno plain.yaml", "Did you mean '--json'?")]
    [InlineData("design absent.yaml", "absent.yaml: There is no such file.")]
    [InlineData("design .", "This is a folder.")]
    [InlineData("design data.csv", "This is not a study.")]
    [InlineData("run sweep.yaml --store store", "sweep.yaml, line 5: model.ed50:")]
    [InlineData("replay plain.yaml", "simulation: There are no trials.")]
    [InlineData("replay anxiety.yaml --scenario 5", "--scenario: There is no scenario 5.")]
    [InlineData("replay anxiety.yaml --trial -1", "--trial: '-1' is not a whole number")]
    [InlineData("replay anxiety.yaml --trial 20000", "the last is 19999")]
    [InlineData("replay anxiety.yaml --export data.csv", "exists already")]
    [InlineData("fit plain.yaml mixed.csv", "mixed.csv, row 3, column 'dose': The units are mixed")]
    [InlineData("interim anxiety.yaml data.csv --stage 2", "--stage: There is no stage 2.")]
    [InlineData("init plain.yaml", "exists already")]
    [InlineData("init --example lexvolt", "Did you mean 'lexvold'?")]
    public async Task Bad_input_exits_2_with_its_cause_and_changes_no_file(string command, string cause)
    {
        string[] before = Files();

        ProcessResult result = await RunAsync(command);

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(cause, result.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("   at ", result.Error, StringComparison.Ordinal);
        Assert.Equal(before, Files());
    }

    [Fact]
    public async Task A_folder_that_cannot_be_written_exits_1()
    {
        ProcessResult result = await RunProcessAsync("design plain.yaml --out data.csv/results");

        Assert.Equal((1, ""), (result.ExitCode, result.Output));
        Assert.StartsWith("error: data.csv/results cannot be written.", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public async Task Out_writes_the_printed_JSON_with_tables_and_a_report()
    {
        folder.Write("formula.yaml", Emax + "name: =1+1\ncompare: {'@a,b': {doses: [0, 18.75, 150]}}");

        ProcessResult result = (await RunProcessAsync("design formula.yaml --json --out results")).Succeeded();

        Assert.Equal(result.Output, File.ReadAllText(folder.PathOf("results/results.json")));
        Assert.Matches(
            "^study,design,dose,weight,patients,arm\n'=1\\+1,stage,0,0.2[45][0-9]*,75,NA\n",
            Read("results/design.csv"));
        Assert.Contains("'=1+1,\"'@a,b\",0.8888", Read("results/compare.csv"), StringComparison.Ordinal);
        Assert.Contains("18.75", Read("results/report.html"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Out_never_replaces_the_data_file()
    {
        string data = File.ReadAllText(folder.Write("groups.csv", Read("data.csv")));

        Assert.Equal(2, (await RunAsync("fit plain.yaml groups.csv --out .")).ExitCode);
        Assert.Equal(data, Read("groups.csv"));
    }

    [Fact]
    public async Task A_number_that_does_not_exist_is_null_with_the_reason()
    {
        folder.Write("singular.yaml", Emax + "compare: {ends: {doses: [0, 150]}}");

        JsonNode plan = (await RunAsync("design singular.yaml --json")).Json();

        Assert.Equal("""{"efficiency":0,"extraPatientsPercent":null}""", plan["compare"]!["ends"]!.ToJsonString());
        Assert.Contains("ends", (string)plan["warnings"]!.AsArray().Single()!, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_linear_combination_has_its_standard_error_in_the_terminal_and_in_CSV()
    {
        // The slope from 200 patients at each end of the range has the standard error sqrt(2 / 200) / 10.
        folder.Write("slope.yaml", """
            doses: {min: 0, max: 10}
            model: {type: linear, e0: 0, slope: 1}
            criterion: {type: c, vector: [0, 1]}
            patients: 400
            """);

        ProcessResult result = (await RunAsync("design slope.yaml --out results")).Succeeded();

        Assert.Matches(@"combination +0\.01\n", result.Output.ReplaceLineEndings("\n"));
        string[] row = Read("results/targets.csv").Split('\n')[1].Split(',');
        Assert.Equal(0.01, double.Parse(row[^1], CultureInfo.InvariantCulture), 1e-9);
    }

    [Fact]
    public async Task A_robust_interim_does_not_claim_to_rest_on_one_fitted_curve()
    {
        folder.Write("robust.yaml", Emax + "robust: {method: bayesian, ranges: {ed50: [10, 60]}}");

        ProcessResult result = (await RunAsync("interim robust.yaml data.csv")).Succeeded();

        Assert.Contains("The stage was chosen over the possible curves", result.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Output_is_the_same_in_every_locale_and_plain_in_a_pipe()
    {
        folder.Write("accent.yaml", Emax + "name: \"Étude \\e[31m\"");

        ProcessResult plain = await RunProcessAsync("design accent.yaml");
        ProcessResult german = await RunProcessAsync("design accent.yaml", "de_DE.ISO-8859-1");

        Assert.StartsWith("Étude ?[31m", plain.Output, StringComparison.Ordinal);
        Assert.Matches(@"18\.75 +150 +50\.0%", plain.Output);
        Assert.Equal(WithoutProgress(plain), WithoutProgress(german));

        // Only a busy machine takes long enough to show any.
        static ProcessResult WithoutProgress(ProcessResult run) =>
            run with { Error = Regex.Replace(run.Error, "Solving the design, for .*\n", "") };
    }

    [Fact]
    public async Task Export_ends_when_its_reader_has_gone()
    {
        folder.Write("endless.yaml", Emax + "simulation: {trials: 1e11}");
        ProcessStartInfo start = Cli.StartInfo("export", folder.PathOf("endless.yaml"));
        start.RedirectStandardOutput = true;
        using Process process = Process.Start(start)!;
        try
        {
            Assert.StartsWith(
                "study,scenario,trial",
                await process.StandardOutput.ReadLineAsync(),
                StringComparison.Ordinal);
            process.StandardOutput.Close();
            if (!OperatingSystem.IsWindows())
            {
                await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(2));
                Assert.Equal(0, process.ExitCode);
            }
        }
        finally
        {
            process.Kill();
        }
    }

    private string Read(string name) => File.ReadAllText(folder.PathOf(name));

    private string[] Files() =>
        [.. Directory.GetFiles(folder.Root, "*", SearchOption.AllDirectories).Order().Select(File.ReadAllText)];

    private Task<ProcessResult> RunAsync(string command) => HostedCli.RunInAsync(folder.Root, command.Split(' '));

    private Task<ProcessResult> RunProcessAsync(string command, string locale = "C")
    {
        ProcessStartInfo start = Cli.StartInfo(command.Split(' '));
        start.WorkingDirectory = folder.Root;
        start.Environment["LC_ALL"] = locale;
        return ChildProcess.RunAsync(start);
    }
}
