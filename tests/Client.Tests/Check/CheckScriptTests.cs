using System.Globalization;
using System.Text.RegularExpressions;
using DoseGrain.Reports;
using DoseGrain.Reports.Check;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using DoseGrain.Tests.Support;

namespace DoseGrain.Client.Tests;

/// <summary>check.R agrees with a right analysis, and with nothing else.</summary>
public sealed class CheckScriptTests : IDisposable
{
    private static readonly ReferenceCase[] Analyses = [.. ReferenceCase.OfAnalyses()];
    private static readonly ReferenceCase Comparator = Analyses.Single(each => each.Id == "matching-dose");

    private readonly CheckRuns runs = new();

    public void Dispose() => runs.Dispose();

    [RFact("DoseFinding", "MASS", "nlme")]
    public async Task R_repeats_each_kind_of_analysis_and_lists_what_it_does_not()
    {
        foreach (ReferenceCase analysis in Analyses)
        {
            await runs.FitAsync(analysis.Id, analysis.StudyJson, runs.Write(analysis.Id, "data.csv", analysis.Data!));
        }

        Dictionary<string, (int Status, string Text)> results = await runs.AssertAllAgreeAsync();

        void AssertCompared(string id, string quantity, string path)
        {
            double wanted = (double)Analyses.Single(each => each.Id == id).Expected
                .Single(each => each.Path == path).Rule["near"]!;
            Match row = Regex.Match(results[id].Text, $@"\n  {Regex.Escape(quantity)}  +\S+ +(\S+) .* agrees");
            Assert.Equal(wanted, double.Parse(row.Groups[1].Value, CultureInfo.InvariantCulture), 1e-3);
        }

        AssertCompared("covariate-and-dunnett", "40: adjusted p", "arms.2.difference.adjustedP");
        AssertCompared("unequal-variances", "emax: adjusted p", "test.statistics.emax.p");
        AssertCompared("matching-dose", "matchingDose, SE", "targets.matchingDose.se");
        AssertCompared("two-regimens", "emax/BID: t statistic", "test.statistics.emax/BID.value");
        AssertCompared("counts-with-exposure", "150: rate ratio", "arms.3.rateRatio.value");
        AssertCompared("non-responders", "150: odds ratio", "arms.3.oddsRatio.value");
        AssertCompared("adjusted-for-the-stage", "emax", "estimates.emax.value");
        AssertCompared("mmrm-unstructured", "150: difference, SE", "arms.3.difference.se");
        Assert.Contains("- The posterior", results["borrowed-control"].Text);
    }

    [RFact("DoseFinding")]
    [Trait("Category", "Slow")]
    public async Task Other_data_or_an_altered_number_differ()
    {
        string csv = Comparator.Data!;
        string[] lines = csv.Split('\n');
        string data = runs.Write("same", "data.csv", csv);
        string script = await runs.FitAsync("same", Comparator.StudyJson, data);
        void CheckData(string name, string other) => runs.Add(name, script, runs.Write(name, "data.csv", other));
        CheckData("one outcome", csv.Replace($"\n{lines[5]}\n", $"\n{lines[5]}1\n"));
        CheckData("one row less", string.Join('\n', lines.Where((_, i) => i != 20)));
        CheckData("arms swapped", Regex.Replace(csv, "\n(10|40),", arm => arm.Value == "\n10," ? "\n40," : "\n10,"));
        CheckData("another arm", $"{csv}75,0.5\n");

        FitDocument fit = Outputs.Fit(Comparator.StudyJson, csv);
        string ScriptOf(FitResult other) => Outputs.Text(text => CheckScript.Write(text, fit with { Fit = other }));
        void CheckResult(string name, FitResult other) =>
            runs.Add(name, runs.Write(name, "check.R", ScriptOf(other)), data);
        Estimate target = fit.Fit.Targets["matchingDose"];
        CandidateFit curve = fit.Fit.Candidates![0];
        FitResult WithTarget(Estimate other) =>
            fit.Fit with { Targets = new Dictionary<string, Estimate> { ["matchingDose"] = other } };
        CheckResult("target", WithTarget(target with { Value = target.Value * 1.0001 }));
        CheckResult("no target", WithTarget(Estimate.Missing));
        CheckResult("standard error", WithTarget(target with { Se = target.Se * 1.005 }));
        CheckResult("AIC", fit.Fit with { Candidates = [curve with { Aic = curve.Aic + 0.001 }] });

        Dictionary<string, (int Status, string Text)> results = await runs.RunAsync();

        Assert.All(results, result => Assert.Equal(
            result.Key == "same" ? (result.Key, 0, "AGREED") : (result.Key, 1, "DIFFERENT"),
            (result.Key, result.Value.Status, result.Value.Text.Split(':')[0])));
    }

    [RFact]
    public async Task Rscript_exits_with_1_for_a_difference_and_with_2_where_nothing_was_repeated()
    {
        const string study = """
            doses: {min: 0, max: 20}
            model: {type: formula, mean: a + b * x, parameters: {a: 0, b: 1}}
            criterion: {type: d}
            """;
        string csv = "dose,response\n" + string.Concat(Enumerable.Range(0, 20).Select(i => $"{i},{(i * i) % 7}\n"));
        string data = runs.Write("formula", "data.csv", csv);
        string script = await runs.FitAsync("formula", study, data);

        ProcessResult same = await CheckRuns.RscriptAsync(script, data);
        ProcessResult other = await CheckRuns.RscriptAsync(script, runs.Write("formula", "other.csv", $"{csv}3,1\n"));
        ProcessResult absent = await CheckRuns.RscriptAsync(script, $"{data}.absent");

        Assert.Equal((2, 1, 2), (same.ExitCode, other.ExitCode, absent.ExitCode));
        Assert.StartsWith("NOT CHECKED", same.Output);
        Assert.Contains("it is a formula of your own", same.Output);
        Assert.Contains("There is no file", absent.Output);
    }

    [RFact("DoseFinding", "MASS", "nlme")]
    public async Task R_agrees_on_a_replayed_trial_of_each_example()
    {
        string[] names = Effort.IsThorough(nameof(R_agrees_on_a_replayed_trial_of_each_example))
            ? [.. Examples.All.Select(example => example.Name)]
            : ["anxiety"];
        foreach (string name in names.Where(name => Regex.IsMatch(Examples.Find(name)!.Text, "\n(simulation|arms):")))
        {
            string text = Examples.Find(name)!.Text;
            string study = runs.Write(name, "study.yaml", text);
            string data = Path.ChangeExtension(study, "csv");
            (await HostedCli.RunAsync("replay", study, "--export", data)).Succeeded();
            await runs.FitAsync(name, text, data);
        }

        await runs.AssertAllAgreeAsync();
    }

    [Fact]
    public async Task A_check_script_that_the_user_changed_is_kept()
    {
        string data = runs.Write("fit", "data.csv", Comparator.Data!);
        string script = await runs.FitAsync("fit", Comparator.StudyJson, data);
        string written = File.ReadAllText(script);
        File.AppendAllText(script, "# Seen.\n");

        await runs.FitAsync("fit", Comparator.StudyJson, data);

        Assert.Equal(written, File.ReadAllText(script));
        Assert.Equal($"{written}# Seen.\n", File.ReadAllText(Path.ChangeExtension(script, "kept.R")));
    }
}
