using DoseGrain.Statistics;
using DoseGrain.Tests.Support;
using MathNet.Numerics.Distributions;

namespace DoseGrain.Studies.Tests;

/// <summary>One trial written in each layout gives the same fit, or a message that names the cause.</summary>
public sealed class LayoutTests
{
    private static readonly int Seeds = Effort.Scale(quick: 3, full: 8, nameof(LayoutTests));
    private const int Widest = 30;

    private static readonly DataOptions LastVisit = new()
    {
        DoseColumn = "TRTP",
        ResponseColumns = ["CHG"],
        Where = [new("PARAMCD", "SCORE"), new("AVISIT", "week 12"), new("DTYPE", "")],
    };

    private static readonly Dictionary<string, Form> Forms = new()
    {
        ["patients"] = new(DataLayout.Patients, t => Patients(t, "dose,response", p => [p.Dose, p.Outcome])),
        ["patients with IDs"] = new(
            DataLayout.Patients,
            t => Patients(t, "Subject,dose,response,n", p => [p.Id, p.Dose, p.Outcome, p.Id[^1]])),
        ["patients numbered as n"] =
            new(DataLayout.Patients, t => Patients(t, "n,dose,response", p => [p.Id[2..], p.Dose, p.Outcome])),
        ["patients with their group's summary"] = new(DataLayout.Patients, t => Patients(
            t,
            "dose,response,n,sd",
            p => [p.Dose, p.Outcome, t.Groups.Single(g => g.Dose == p.Dose).N, 0.5 + p.Dose])),
        ["labelled arms"] =
            new(DataLayout.Patients, t => Patients(t, "Dose (mg),response", p => [Label(p.Dose), p.Outcome])),
        ["coded arms"] = new(
            DataLayout.Patients,
            t => Patients(t, "dose,response", p => [Array.IndexOf(InventedTrial.Doses, p.Dose) + 1, p.Outcome]),
            new() { Arms = InventedTrial.Doses.Index().ToDictionary(arm => $"{arm.Index + 1}", arm => arm.Item) }),
        ["ADaM"] = new(DataLayout.Patients, Adam, LastVisit, "USUBJID", LastVisit with { Where = [] }),
        ["ADaM with imputed rows"] = new(
            DataLayout.Patients,
            Adam,
            LastVisit,
            "--where DTYPE=",
            LastVisit with { Where = [.. LastVisit.Where.Take(2)] }),
        ["visits without IDs"] = new(
            DataLayout.Patients,
            t => Visits(t, "note,week", _ => ""),
            new() { Where = [new("week", "12.0")] },
            "--where week="),
        ["visits under other headers"] = new(
            DataLayout.Patients,
            t => Visits(t, "Proband,Termin", id => id),
            new() { Where = [new("Termin", "12")] },
            "Proband"),
        ["replicates without headers"] = Replicates(i => i == 0 ? "response" : ""),
        ["replicates under one header"] = Replicates(_ => "Response"),
        ["replicates as pandas names them"] = Replicates(i => i == 0 ? "response" : $"Unnamed: {i + 1}"),
        ["replicates as R names them"] = Replicates(i => i == 0 ? "response" : $"response.{i}"),
        ["numbered replicates"] = Replicates(i => $"Rep {i + 1}"),
        ["replicates of which one is named"] = Replicates(i => $"well{i}") with
        {
            Options = new() { ResponseColumns = [.. Enumerable.Range(0, Widest).Select(i => $"well{i}")] },
            Cause = "well1",
            Without = new() { ResponseColumns = ["well0"] },
        },
        ["labelled doses across"] = new(DataLayout.DoseColumns, t => Across(t, Label)),
        ["bare doses across"] = new(DataLayout.DoseColumns, t => Across(t, dose => $"{dose}")),
        ["frequencies of scores"] = new(DataLayout.Frequencies, t => Frequencies(t, "Freq")) { Outcome = Score },
        ["frequencies of responders"] = new(DataLayout.Frequencies, t => Frequencies(t, "n"), Binary: true),
        ["frequencies as weights"] = new(
            DataLayout.Frequencies,
            t => Frequencies(t, "weight"),
            new() { NColumn = "weight" },
            "--n-column weight",
            Binary: true),
        ["responders"] = new(DataLayout.Responders, t => Counts(t, "dose,N,events"), Binary: true),
        ["n of N"] = new(
            DataLayout.Responders,
            t => Counts(t, "dose,N,n"),
            new() { NColumn = "N", RespondersColumn = "n" },
            "--responders-column",
            Binary: true),
        ["responders as the response"] = new(
            DataLayout.Responders,
            t => Counts(t, "dose,ntrt,response"),
            new() { NColumn = "ntrt", RespondersColumn = "response" },
            "--n-column ntrt --responders-column response",
            Binary: true),
        ["means"] = new(DataLayout.Means, t => Means(t, "dose,sampsize,response,Std Dev", (_, _, sd) => [sd])),
        ["means with an unknown size"] = new(
            DataLayout.Means,
            t => Means(t, "dose,Anzahl,response,sd", (_, _, sd) => [sd]),
            new() { NColumn = "Anzahl" },
            "--n-column"),
        ["means with an unknown scatter"] = new(
            DataLayout.Means,
            t => Means(t, "dose,n,response,spread", (_, _, sd) => [sd]),
            new() { SdColumn = "spread" },
            "--sd-column"),
        ["standard errors"] =
            new(DataLayout.Means, t => Means(t, "dose,n,LS Mean,SE", (n, _, sd) => [sd / Math.Sqrt(n)])),
        ["95% limits"] = new(
            DataLayout.Means,
            t => Means(t, "dose,n,mean,conf.low,conf.high", (n, mean, sd) => Limits(mean, sd, n, n - 1, 0.975))),
        ["90% limits of a model"] = new(DataLayout.Means, t => Means(
            t,
            "dose,n,emmean,Lower 90% CL,Upper 90% CL,df",
            (n, mean, sd) => [.. Limits(mean, sd, n, 120, 0.95), 120])),
        ["limits headed by their quantiles"] = new(DataLayout.Means, t => Means(
            t,
            "dose,n,mean,Lower 5%,Upper 95%",
            (n, mean, sd) => Limits(mean, sd, n, n - 1, 0.95))),
        ["limits in one cell"] = new(DataLayout.Means, t => Means(
            t,
            "dose,n,mean,95% CI",
            (n, mean, sd) => [$"\"({InventedTrial.Line(Limits(mean, sd, n, n - 1, 0.975))})\""])),
    };

    public static TheoryData<string> Names => [.. Forms.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    [Trait("Category", "Slow")]
    public void A_trial_gives_the_same_fit_in_every_layout(string name)
    {
        Form form = Forms[name];
        for (int seed = 0; seed < Seeds; seed++)
        {
            var trial = new InventedTrial(seed, form.Binary, form.Binary ? (p, u) => u < p ? 1 : 0 : form.Outcome);
            string text = form.Write(trial);

            DataFile file = trial.Read(text, form.Options ?? new());

            trial.AssertSame(file.Data);
            Assert.Equal(form.Layout, file.Reading!.Layout);
            if (form.Cause is not null)
            {
                var fault = Assert.Throws<DataFileException>(() => trial.Read(text, form.Without ?? new()));
                Assert.Contains(form.Cause, fault.Message, StringComparison.Ordinal);
            }

            if (seed == 0)
            {
                string plain = Patients(trial, "dose,response", p => [p.Dose, p.Outcome]);
                Assert.Equal(Ed50(trial, trial.Read(plain, new())), Ed50(trial, file), 1e-3);
            }
        }
    }

    private static double Ed50(InventedTrial trial, DataFile file) =>
        Analysis.Fit(trial.Scenario, file.Data).Estimates["ed50"].Value;

    private static double Score(double mean, double uniform) => Math.Floor((2 * mean) + (3 * uniform)) % 4;

    private static double? Cell(double[] arm, int patient) => patient < arm.Length ? arm[patient] : null;

    private static string Label(double dose) => dose == 0 ? "Placebo QD" : $"AB-123 {dose} mg QD";

    private static string Patients(
        InventedTrial trial,
        string header,
        Func<(string Id, double Dose, double Outcome), object?[]> cells) =>
        trial.Write(header, trial.Patients.Select(cells), ofPatients: true);

    private static string Adam(InventedTrial trial) => trial.Write(
        "USUBJID,TRTP,PARAMCD,AVISIT,DTYPE,CHG",
        trial.Patients.SelectMany(p => new object?[][]
        {
            [p.Id, Label(p.Dose), "SCORE", "Baseline", "", "."],
            [p.Id, Label(p.Dose), "SCORE", "Week 12", "", p.Outcome],
            [p.Id, Label(p.Dose), "SCORE", "Week 12", "LOCF", p.Outcome / 2],
            [p.Id, Label(p.Dose), "PULSE", "Week 12", "", "<40"],
        }),
        ofPatients: true);

    private static string Visits(InventedTrial trial, string header, Func<string, string> id) => trial.Write(
        $"{header},dose,response",
        trial.Patients.SelectMany(p => new object?[][]
        {
            [id(p.Id), 4, p.Dose, 0.1],
            [id(p.Id), 12, p.Dose, p.Outcome],
        }));

    private static Form Replicates(Func<int, string> header) => new(DataLayout.Replicates, trial => trial.Write(
        InventedTrial.Line(["dose", .. Enumerable.Range(0, Widest).Select(header)]),
        InventedTrial.Doses.Zip(trial.Arms, (dose, arm) => (object?[])
            [dose, .. Enumerable.Range(0, Widest).Select(i => Cell(arm, i))])));

    private static string Across(InventedTrial trial, Func<double, string> label) => string.Join(
        '\n',
        Enumerable.Range(0, trial.Arms.Max(arm => arm.Length))
            .Select(i => InventedTrial.Line([i + 1, .. trial.Arms.Select(arm => Cell(arm, i))]))
            .Prepend(InventedTrial.Line(["No.", .. InventedTrial.Doses.Select(label)])));

    private static string Frequencies(InventedTrial trial, string count) => trial.Write(
        $"dose,response,{count}",
        trial.Patients.CountBy(p => (p.Dose, p.Outcome))
            .Select(c => new object?[] { c.Key.Dose, c.Key.Outcome, c.Value }));

    private static string Counts(InventedTrial trial, string header) =>
        trial.Write(header, trial.Groups.Select(g => new object?[] { g.Dose, g.N, Math.Round(g.N * g.Mean) }));

    private static string Means(InventedTrial trial, string header, Func<int, double, double, object?[]> scatter) =>
        trial.Write(header, trial.Groups.Select(g => (object?[])[g.Dose, g.N, g.Mean, .. scatter(g.N, g.Mean, g.Sd)]));

    private static object?[] Limits(double mean, double sd, int n, int freedom, double p)
    {
        double half = StudentT.InvCDF(0, 1, freedom, p) * sd / Math.Sqrt(n);
        return [mean - half, mean + half];
    }

    /// <param name="Cause">What the message must hold when the file is read with only the options of Without.</param>
    private sealed record Form(
        DataLayout Layout,
        Func<InventedTrial, string> Write,
        DataOptions? Options = null,
        string? Cause = null,
        DataOptions? Without = null,
        bool Binary = false)
    {
        public Func<double, double, double> Outcome { get; init; } = (mean, u) => Math.Round(mean + u - 0.5, 2);
    }
}
