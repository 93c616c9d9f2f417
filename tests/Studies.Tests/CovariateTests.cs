using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using DoseGrain.Statistics;
using DoseGrain.Tests.Support;
using static System.FormattableString;

namespace DoseGrain.Studies.Tests;

/// <summary>Adjusted fits of invented patients. The reference values are R's, from covariates.R.</summary>
public sealed class CovariateTests
{
    private const string Adjusted = "covariates: [age, sex], factors: site";
    private const string TwoStages = "patients: 300\nstages: [{share: 0.5, doses: [0, 10, 25, 50, 100]}, {}]";

    private static readonly string[] Lines = File.ReadAllLines(Repository.PathOf("tests/reference/covariates.csv"));

    [Theory]
    [InlineData("normal", "{type: normal}", "y")]
    [InlineData("logit", "{type: binary}", "b")]
    [InlineData("probit", "{type: binary, link: probit}", "b")]
    [InlineData("poisson", "{type: count}", "k")]
    [InlineData("dispersed", "{type: count, size: 1}", "k")]
    public void The_fit_its_intervals_and_the_test_are_those_of_R(string kind, string response, string column)
    {
        JsonNode r = JsonNode.Parse(File.ReadAllText(Repository.PathOf("tests/reference/covariates.json")))![kind]!;

        FitResult fit = Fit(Lines, column, $"{Adjusted}, intervals: profile", $"response: {response}");

        (Estimate emax, Estimate ed50) = (fit.Estimates["emax"], fit.Estimates["ed50"]);
        (CovariateEffect age, CovariateEffect site) = (fit.Covariates![0], fit.Covariates[2]);
        Dictionary<string, double> found = new()
        {
            ["emax"] = emax.Value,
            ["emaxSe"] = emax.Se,
            ["ed50"] = ed50.Value,
            ["ed50Se"] = ed50.Se,
            ["ed50Lower"] = ed50.Lower,
            ["age"] = age.Value,
            ["ageSe"] = age.Se,
            ["site7"] = site.Value,
            ["site7Se"] = site.Se,
            ["aic"] = fit.Aic,
            ["size"] = fit.Size ?? 0,
            ["emaxT"] = fit.Test!.Statistics["emax"].Value,
            ["linearT"] = fit.Test.Statistics["linear"].Value,
        };
        Assert.All(found, pair => Assert.Equal((double)r[pair.Key]!, pair.Value, 1e-5 * Math.Abs(pair.Value)));
        Assert.Equal(("site", "7", "2"), (site.Name, site.Level, site.Reference));
    }

    [Fact]
    public void The_curve_is_that_of_the_mean_patient_and_the_order_of_rows_changes_no_bit()
    {
        FitResult fit = Fit(Lines, "y");
        FitResult reversed = Fit([Lines[0], .. Lines.Skip(1).Reverse()], "y");

        double[] doses = [0, 10, 25, 50, 100];
        double mean = Lines.Skip(1).Average(line => Number(line, "y"));
        Assert.Equal(mean, doses.Average(dose => fit.Model!.Mean(dose)), 1e-8);
        Assert.Equal(fit.Estimates, reversed.Estimates);
        Assert.Equal(fit.Covariates, reversed.Covariates);
    }

    [Fact]
    public void An_interim_is_blind_to_what_the_covariates_add()
    {
        string[] first = [Lines[0], .. Lines.Skip(1).Where((_, i) => i % 2 == 0)];
        string[] shifted = WithColumn(first, "z", (line, _) => Number(line, "y") + (0.3 * Number(line, "age")));
        InterimResult Interim(string[] lines, string column)
        {
            Study study = StudyOf(column, Adjusted, TwoStages);
            return Analysis.Interim(study.Design, Read(lines, study).Data);
        }

        (InterimResult plain, InterimResult other) = (Interim(first, "y"), Interim(shifted, "z"));

        Assert.Equal(plain.Design.Patients, other.Design.Patients);
        Assert.Equal(plain.Futility!.Predictive, other.Futility!.Predictive, 1e-6);
        Assert.Equal(plain.Fit.Covariates![0].Value + 0.3, other.Fit.Covariates![0].Value, 1e-6);
        Assert.False(plain.FallbackUsed);
    }

    [Fact]
    public void Each_stage_of_a_combination_test_is_adjusted_alone_even_where_a_factor_is_constant()
    {
        string[] staged = WithColumn(Lines, "stage", (line, _) => Number(line, "site") == 2 ? 0 : 1);
        string keys = TwoStages + "\ntest: {method: combination}";

        TestResult test = Fit(staged, "b", Adjusted, "response: {type: binary}\n" + keys).Test!;

        string[] first = [staged[0], .. staged.Skip(1).Where(line => Number(line, "site") == 2)];
        TestResult alone = Fit(first, "b", "covariates: [age, sex]", "response: {type: binary}").Test!;
        Assert.Equal(alone.P, test.Stages![0].P, 1e-4 * alone.P);
    }

    [Fact]
    public void A_calibrated_test_takes_the_adjusted_statistics_and_says_that_it_is_approximate()
    {
        string[] staged = WithColumn(Lines, "stage", (_, i) => i % 2);

        FitResult fit = Fit(staged, "y", Adjusted, TwoStages + "\ntest: {trials: 200}");

        Assert.Equal(Fit(Lines, "y").Test!.Statistic, fit.Test!.Statistic, 1e-9);
        Assert.True(fit.Test.Rejected);
        Assert.Contains(fit.Warnings, text => text.Contains("with covariates", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("{type: binary}")]
    [InlineData("{type: count}")]
    public void With_a_balanced_idle_covariate_an_arm_without_events_is_corrected_as_without_it(string response)
    {
        (int Dose, int Events)[] arms = [(0, 0), (10, 2), (25, 3), (50, 5), (100, 6)];
        string[] lines =
        [
            "dose,r,sex",
            .. from arm in arms
               from sex in "FM"
               from patient in Enumerable.Range(0, 10)
               select Invariant($"{arm.Dose},{(patient < arm.Events ? 1 : 0)},{sex}"),
        ];

        FitResult adjusted = Fit(lines, "r", "covariates: sex", $"response: {response}");

        Assert.Equal(Fit(lines, "r", "", $"response: {response}").Test!.Statistic, adjusted.Test!.Statistic, 1e-6);
    }

    [Fact]
    public void Responders_by_stratum_give_the_fit_of_their_patients()
    {
        IEnumerable<string> groups = Lines.Skip(1)
            .GroupBy(line => (Dose: Number(line, "dose"), Site: Number(line, "site")))
            .Select(g => Invariant($"{g.Key.Dose},{g.Key.Site},{g.Count()},{g.Sum(line => Number(line, "b"))}"));
        Study study = StudyOf(null, "factors: site", "response: {type: binary}");

        FitResult grouped = Analysis.Fit(study.Design, Read(["dose,site,n,responders", .. groups], study).Data);

        FitResult single = Fit(Lines, "b", "factors: site", "response: {type: binary}");
        Assert.Equal(single.Aic, grouped.Aic, 1e-8);
        Assert.Equal(single.Estimates["ed50"].Se, grouped.Estimates["ed50"].Se, 1e-5);
    }

    [Theory]
    [InlineData("dose,r,age\n0,1,50\n10,2,NA\n25,,\n50,3,", "row 3", "missing in this row and 1 more")]
    [InlineData("dose,r,age\n0,1,50\n10,2,>90\n25,2,40\n50,3,45", "row 3", "fit.factors")]
    [InlineData("dose,r,Alter\n0,1,50", "no column 'age'", "fit.covariates")]
    [InlineData("dose,r,age\n0,1,50\n0,2,50\n10,2,50", "'age'", "the same for every patient")]
    [InlineData("dose,r,age\n0,1,50\n0,2,50\n10,2,60\n10,3,60", "'age'", "collinear")]
    [InlineData("dose,n,r,sd,age\n0,9,1,1,50\n10,9,2,1,60", "one row for each dose group", "covariates")]
    public void Covariates_that_cannot_be_used_are_named_with_their_row(string text, string place, string cause)
    {
        string message = Assert.ThrowsAny<Exception>(() => Fit(text.Split('\n'), "r", "covariates: age")).Message;

        Assert.Contains(place, message, StringComparison.OrdinalIgnoreCase);
        Assert.Contains(cause, message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_covariate_that_others_imply_or_that_separates_is_refused_by_name()
    {
        string[] more = WithColumn(Lines, "months", (line, _) => 12 * Number(line, "age"));
        more = WithColumn(more, "rare", (line, i) => i % 10 == 0 && Number(line, "b") == 0 ? 1 : 0);
        InvalidScenarioException Fault(string keys) =>
            Assert.Throws<InvalidScenarioException>(() => Fit(more, "b", keys, "response: {type: binary}"));

        Assert.Equal("fit.covariates.1", Fault("covariates: [age, rare, sex]").Key);
        Assert.Equal("fit.covariates.2", Fault("covariates: [age, sex, months]").Key);
        Assert.Contains("'rare' separates", Fault("covariates: [age, rare]").Problem, StringComparison.Ordinal);
    }

    [Fact]
    public void A_patient_without_an_outcome_needs_no_covariates_and_codes_get_a_warning()
    {
        Study study = StudyOf("y", "covariates: [age, site]");

        DataFile file = Read([.. Lines, "50,,,,,,,", "50,999,F,2,1,1,1,1"], study);

        Assert.Equal((302, 1), (file.Enrolled, file.Pending));
        Assert.Contains(file.Warnings, text => text.Contains("'site' was fitted as a", StringComparison.Ordinal));
        Assert.Contains(file.Warnings, text => text.Contains("'age' was fitted as 999", StringComparison.Ordinal));
        Assert.Contains("covariate from 'age' and 'site'", file.Reading!.Sentence, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("fit: {covariates: [age, Age]}", "fit.covariates.1")]
    [InlineData("fit: {level: 95}", "fit.level")]
    [InlineData("fit: {factors: site}\nresponse: {type: binary, link: identity}\n"
        + "model: {type: linear, e0: 0.1, slope: 0.001}", "fit.factors")]
    public void Settings_without_a_meaning_are_refused_with_the_study(string keys, string key) =>
        Assert.Equal(key, Sample.Fault(keys).Key);

    private static double Number(string line, string column) => double.Parse(
        line.Split(',')[Array.IndexOf(Lines[0].Split(','), $"\"{column}\"")],
        CultureInfo.InvariantCulture);

    private static string[] WithColumn(string[] lines, string name, Func<string, int, double> value) =>
        [$"{lines[0]},{name}", .. lines.Skip(1).Select((line, i) => Invariant($"{line},{value(line, i)}"))];

    private static Study StudyOf(string? column, string fit, string keys = "") => Sample.With(
        "doses: {levels: [0, 10, 25, 50, 100]}",
        "model: {type: emax, e0: 0, emax: 1, ed50: 15}",
        "candidates: [{model: {type: emax, e0: 0, emax: 1, ed50: 15}}, {model: {type: linear, e0: 0, slope: 0.01}}]",
        $"fit: {{{fit}}}",
        column is null ? "" : $"data: {{response: {column}}}",
        keys.Contains("test:", StringComparison.Ordinal) ? keys : $"{keys}\ntest: {{}}");

    private static DataFile Read(string[] lines, Study study) =>
        DataFile.Parse(Encoding.UTF8.GetBytes(string.Join('\n', lines)), "data.csv", study);

    private static FitResult Fit(string[] lines, string column, string fit = Adjusted, string keys = "")
    {
        Study study = StudyOf(column, fit, keys);
        return Analysis.Fit(study.Design, Read(lines, study).Data);
    }
}
