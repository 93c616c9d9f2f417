using System.Text;
using DoseGrain.Statistics;
using DoseGrain.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace DoseGrain.Studies.Tests;

/// <summary>Estimates from another analysis as data. All are invented.</summary>
public sealed class EstimateDataTests : IDisposable
{
    private const string Estimates = "dose,estimate\n0,0.1\n25,0.4\n150,0.6";
    private const string Entries = "0.04,0.01,0.02\n0.01,0.05,0.015\n0.02,0.015,0.06";
    private const string TwoStages = "patients: 240\nstages: [{share: 0.5, doses: [0, 25, 150]}, {}]";
    private const string Line = "model: {type: linear, e0: 0, slope: 0.003}";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_line_is_fitted_by_generalised_least_squares_with_normal_intervals()
    {
        Matrix<double> covariance = CreateMatrix.DenseOfRowArrays<double>(
            [0.04, 0.01, 0.02], [0.01, 0.05, 0.015], [0.02, 0.015, 0.06]);
        Matrix<double> terms = CreateMatrix.DenseOfRowArrays<double>([1, 0], [1, 25], [1, 150]);
        Matrix<double> variance = (terms.Transpose() * covariance.Inverse() * terms).Inverse();
        Vector<double> values = CreateVector.Dense([0.1, 0.4, 0.6]);
        double slope = (variance * terms.Transpose() * covariance.Inverse() * values)[1];

        FitResult fit = Fit(Estimates, "a,b,c\n" + Entries, Line + "\nfit: {intervals: profile}");

        Estimate found = fit.Estimates["slope"];
        Assert.Equal(slope, found.Value, 1e-12);
        Assert.Equal(Math.Sqrt(variance[1, 1]), found.Se, 1e-12);
        Assert.Equal(1.959964, (found.Upper - slope) / found.Se, 1e-4);
        Assert.Equal((0, 3), (fit.Patients, fit.FittedEstimates));
    }

    [Theory]
    [InlineData("0,25,150\n" + Entries)]
    [InlineData("V1,V2,V3\n" + Entries + "\n\n")]
    [InlineData("Covariance at week 12\n0,25,150\n" + Entries)]
    [InlineData("1,2,3\n" + Entries)]
    [InlineData("150 mg,Placebo,25 mg\n0.06,0.02,0.015\n0.02,0.04,0.01\n0.015,0.01,0.05")]
    [InlineData("\"\",X150,X25,X0\nX150,0.06,0.015,0.02\nX25,0.015,0.05,0.01\nX0,0.02,0.01,0.04")]
    [InlineData("dose150 dose25 dose0\ndose150 0.06 0.015 0.02\ndose25 0.015 0.05 0.01\ndose0 0.02 0.01 0.04")]
    [InlineData("dose;0;25;150\n0;0,04;;\n25;0,01;0,05;\n150;0,02;0,015;0,06")]
    public void A_matrix_is_read_as_programs_write_it(string text) =>
        Assert.Equal(Fit(Estimates, "a,b,c\n" + Entries, Line).Estimates, Fit(Estimates, text, Line).Estimates);

    [Theory]
    [InlineData("0,25\n0.04,0.01\n0.01,0.05", "2 by 2, and there are 3")]
    [InlineData(Entries, "no square")]
    [InlineData("top,25,0\n" + Entries, "not the estimates' doses")]
    [InlineData("(Intercept),dose25,dose150\n" + Entries, "intercept")]
    [InlineData("0,10,150\n" + Entries, "not the estimates' doses")]
    [InlineData("a,b,c\n0.04,0.01,0.02\n0.02,0.05,0.015\n0.02,0.015,0.06", "not symmetric")]
    [InlineData("a,b,c\n0.04,0.05,0\n0.05,0.05,0\n0,0,0.06", "not positive definite")]
    [InlineData("a,b,c\n0,0,0\n0,0.05,0\n0,0,0.06", "dose 0 has the variance 0")]
    [InlineData("a,b,c\n0.04,NA,0\nNA,0.05,0\n0,0,0.06", "'NA' is not a number")]
    [InlineData("", "no square")]
    public void A_matrix_that_is_no_covariance_of_the_estimates_is_refused(string text, string cause) =>
        AssertRefused(Estimates, text, cause, "vcov.csv");

    [Theory]
    [InlineData(Estimates, null, "--covariance")]
    [InlineData("dose,estimate,se\n0,0,0\n25,0.4,0.2", null, "correlated")]
    [InlineData("dose,estimate,se\n0,0.1,0.2\n0,0.4,0.2", null, "row 2 too")]
    [InlineData("dose,estimate,se\n0,0.1,0.2\n25,0.4,0.22\n150,0.6,1", "a,b,c\n" + Entries, "standard error is 1")]
    public void Estimates_that_leave_a_doubt_are_refused(string text, string? matrix, string cause) =>
        AssertRefused(text, matrix, cause, "data.csv");

    [Fact]
    public void Differences_from_placebo_give_the_effects_test_and_futility_of_the_arms()
    {
        const string keys = TwoStages + "\ntest: {}\ndoses: {levels: [0, 25, 150]}";
        const string arms = "dose,estimate,se,n\n0,0.1,0.1,50\n25,0.3,0.2,30\n150,0.45,0.15,40";
        const string differences = "dose,estimate,n\n0,0,50\n25,0.2,30\n150,0.35,40";

        InterimResult wanted = Interim(arms, null, keys);
        InterimResult found = Interim(differences, "dose25,dose150\n0.05,0.01\n0.01,0.0325", keys);

        Assert.Equal(wanted.Fit.Estimates["ed50"].Se, found.Fit.Estimates["ed50"].Se, 1e-3);
        Assert.Equal(wanted.Fit.Effects[^1].Upper, found.Fit.Effects[^1].Upper, 1e-6);
        Assert.Equal(wanted.Futility!.Predictive, found.Futility!.Predictive, 1e-4);
        Assert.Equal(wanted.Design.Patients, found.Design.Patients);
        Assert.Throws<DataFileException>(
            () => Fit(differences, "a,b\n0.05,0.01\n0.01,0.03", "response: {type: count}"));
    }

    [Fact]
    public void Differences_from_placebo_keep_their_standard_errors_in_the_table_of_arms()
    {
        FitResult fit = Fit("dose,estimate\n0,0\n25,0.2\n150,0.35", "dose25,dose150\n0.05,0.02\n0.02,0.06", Line);

        Assert.Equal(
            [0, Math.Sqrt(0.05), Math.Sqrt(0.06)],
            fit.Arms!.Select(arm => arm.Mean.Se),
            (one, other) => Math.Abs(one - other) < 1e-8);
    }

    [Fact]
    public void An_interim_needs_the_patients_and_then_allots_as_it_does_for_their_outcomes()
    {
        const string means = "dose,n,mean,sd\n0,25,0.1,0.5\n25,25,0.4,0.5\n150,25,0.6,0.5\n150,45,,";
        const string estimates = "dose,estimate,se,n\n0,0.1,0.1,25\n25,0.4,0.1,25\n150,0.6,0.1,25\n150,,,45";

        InterimResult interim = Interim(estimates, null, TwoStages);

        Assert.Equal(Interim(means, null, TwoStages).Overall.Patients, interim.Overall.Patients);
        Assert.Equal(120, interim.Design.Patients!.Sum());
        InvalidScenarioException fault =
            Assert.Throws<InvalidScenarioException>(() => Interim(Estimates, "a,b,c\n" + Entries, TwoStages));
        Assert.Contains("column n", fault.Remedy, StringComparison.Ordinal);
    }

    [Fact]
    public void Estimates_by_stage_give_the_combination_test_and_are_pooled_for_the_fit()
    {
        const string first = "0,0.1,0.1,0\n25,0.3,0.1,0\n150,0.4,0.1,0";
        const string text = $"dose,estimate,se,stage\n{first}\n0,0,0.1,1\n150,0.2,0.05,1";

        FitResult fit = Fit(text, null, TwoStages + "\ntest: {method: combination}");

        // One contrast a stage, so each score is its z: the first that of the shape, the second of two arms.
        double[] shape = [0, 0.5, 150.0 / 175];
        double[] contrast = [.. shape.Select(value => value - shape.Average())];
        double error = 0.1 * Math.Sqrt(contrast.Sum(c => c * c));
        double z = contrast.Zip([0.1, 0.3, 0.4], (c, mean) => c * mean).Sum() / error;
        Assert.Equal((z + (0.2 / Math.Sqrt(0.0125))) / Math.Sqrt(2), fit.Test!.Statistic, 1e-4);
        Assert.Equal(0.05, fit.Estimates["e0"].Value, 0.02);
        Assert.Throws<InvalidScenarioException>(() => Fit(text, null, TwoStages + "\ntest: {method: calibrated}"));
    }

    [Theory]
    [InlineData("{type: binary}", 0.524979)]
    [InlineData("{type: count, size: 2}", 1.105171)]
    [InlineData("{sd: 0.5}", 0.1)]
    public void Estimates_are_on_the_links_scale_and_can_be_calibrated(string response, double expected)
    {
        const string text = "dose,estimate,se,n\n0,0.1,0.1,80\n25,0.5,0.1,80\n150,0.8,0.1,80";

        FitResult fit = Fit(text, null, $"{TwoStages}\nresponse: {response}\ntest: {{trials: 200}}");

        Assert.Equal(expected, fit.Curve![0].Value, 1e-6);
        Assert.True(fit.Test!.Rejected);
    }

    private void AssertRefused(string text, string? matrix, string cause, string file)
    {
        string message = Assert.ThrowsAny<InputException>(() => Fit(text, matrix, "")).Message;
        Assert.Contains(cause, message, StringComparison.Ordinal);
        Assert.Contains(file, message, StringComparison.Ordinal);
    }

    private TrialData Read(string text, string? matrix, Study study) => DataFile.Parse(
        Encoding.UTF8.GetBytes(text),
        "data.csv",
        study.Design,
        new DataOptions { CovarianceFile = matrix is null ? null : folder.Write("vcov.csv", matrix) }).Data;

    private FitResult Fit(string text, string? matrix, string keys) =>
        Analysis.Fit(Sample.With(keys).Design, Read(text, matrix, Sample.With(keys)));

    private InterimResult Interim(string text, string? matrix, string keys) =>
        Analysis.Interim(Sample.With(keys).Design, Read(text, matrix, Sample.With(keys)));
}
