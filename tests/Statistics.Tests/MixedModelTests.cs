using System.Text.Json;
using DoseGrain.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace DoseGrain.Statistics.Tests;

/// <summary>The analysis of real data with visits.</summary>
public sealed class MixedModelTests
{
    /// <summary>Invented trials and their fits by the R package mmrm, which Fixtures/mmrm.R writes.</summary>
    private static readonly JsonElement Oracle = JsonElement.Parse(
        File.ReadAllText(Repository.PathOf("tests/Statistics.Tests/Fixtures/mmrm.json")));

    public static TheoryData<int> OracleFits => [.. Enumerable.Range(0, Oracle.GetProperty("fits").GetArrayLength())];

    [Theory]
    [MemberData(nameof(OracleFits))]
    public void The_fit_agrees_with_the_R_package_mmrm(int index)
    {
        JsonElement wanted = Oracle.GetProperty("fits")[index];
        bool Has(string term) => wanted.GetProperty(term).GetBoolean();
        (int Stage, PatientVisits Patient)[] patients = PatientsOf(wanted.GetProperty("data").GetString()!);
        Scenario study = StudyOf(patients[0].Patient.Outcomes.Count, Has("baseline")) with
        {
            Stages = Has("stages") ? [new(Share: 0.6), new()] : [],
            Fit = new FitSettings
            {
                Covariance = [Enum.Parse<CovarianceStructure>(wanted.GetProperty("structure").GetString()!)],
                Covariates = Has("covariates") ? ["age", "site"] : [],
                Stages = StageModel.Adjusted,
            },
        };

        FitResult fit = Analysis.Fit(study, TrialVisits.OfStages(
            [.. patients.GroupBy(one => Has("stages") ? one.Stage : 0, one => one.Patient).Select(s => s.ToArray())]));

        // R's optimiser stops at about five digits.
        Near.Each(Numbers(wanted.GetProperty("sd")), fit.Visits!.Sd, 5e-5);
        for (int dose = 1; dose <= 2; dose++)
        {
            ArmDifference last = fit.Arms![dose].Difference!;
            double[] ofLast = Numbers(wanted.GetProperty("last")[dose - 1]);
            Near.Each(ofLast[..2], [last.Value, last.Se], 2e-5);
            Near.Relative(ofLast[2], last.Df, 2e-4);
            Estimate second = fit.Visits.Means.Where(mean => mean.Time == 2).ElementAt(dose).Difference!.Value;
            double[] ofSecond = Numbers(wanted.GetProperty("second")[dose - 1]);
            double halfWidth = ofSecond[1] * StudentDistribution.UpperQuantile(0.025, ofSecond[2]);
            Near.Each([.. ofSecond[..2], ofSecond[0] + halfWidth], [second.Value, second.Se, second.Upper], 5e-5);
        }

        Near.Each(Numbers(wanted.GetProperty("age")), fit.Covariates is [var age, ..] ? [age.Value, age.Se] : [], 1e-6);
    }

    [Fact]
    public void The_iteration_and_the_closed_form_agree_on_seeded_trials()
    {
        var random = new Random(1);
        for (int seed = 0; seed < Effort.Scale(quick: 12, full: 300); seed++)
        {
            int visits = random.Next(1, 11);
            Scenario study = (seed % 2 == 0 ? VisitStudies.Fixed : VisitStudies.WithLook) with
            {
                Visits = new Visits([.. Enumerable.Range(1, visits).Select(visit => 12.0 * visit / visits)])
                {
                    Baseline = seed % 3 > 0,
                    Correlation = new VisitCorrelation { Ar = 0.95 * random.NextDouble() },
                },
                Test = new TestSettings(),
                Fit = new FitSettings { Stages = StageModel.Adjusted },
                Simulation = new Simulation { Seed = seed, Dropout = 0.4 * random.NextDouble(), DropoutOdds = 2 },
            };
            StagedData data = study.Conducted(1).Single().Data;
            if (seed % 4 == 1)
            {
                // As at an interim, nobody of the second stage has the last visit yet.
                TrialData whole = data.ToData();
                PatientVisits[] early =
                    [
                    .. whole.Stages![1].Visits!
                        .Select(one => one with { Outcomes = [.. one.Outcomes.SkipLast(1), double.NaN] }),
                ];
                data = DataCheck.Read(study.Placed(), TrialVisits.OfStages([whole.Stages[0].Visits!, early]), []);
            }

            var analysis = (RepeatedMeasuresAnalysis)study.Placed().CreateFirstStage();
            var analysed = new AnalysedData();
            analysis.Analyse(data, analysed);
            VisitFit closed = Assert.IsType<ClosedFormFit>(analysed.Estimates.Visits);
            VisitFit iterated = analysis.Iterate(data.Pooled, CovarianceStructure.Unstructured)!;

            foreach (int visit in (int[])[visits / 2, visits - 1])
            {
                Near.Each(Summary(closed, visit), Summary(iterated, visit), 1e-6);
            }
        }

        static double[] Summary(VisitFit fit, int visit)
        {
            (double[] means, double[] covariance) = (new double[4], new double[16]);
            Assert.Equal(4, fit.Estimate(visit, means, covariance));
            double degrees = fit.DegreesOfFreedom(visit, [-3, 1, 0, 2]);
            return [.. means, .. covariance, fit.Covariance(0, visit), fit.SharedVariance, Math.Log(degrees)];
        }
    }

    [Theory]
    [InlineData("leaving")]
    [InlineData("gaps")]
    public void The_completers_analysis_is_their_analysis_of_covariance(string name)
    {
        PatientVisits[] patients = [.. PatientsOf(name).Select(one => one.Patient)];
        PatientVisits[] completers = [.. patients.Where(one => !double.IsNaN(one.Outcomes[^1]))];
        var x = Matrix<double>.Build.DenseOfRowArrays(
            completers.Select(one => new[] { 1, one.Dose == 10 ? 1 : 0, one.Dose == 40 ? 1 : 0, one.Baseline!.Value }));
        var y = Vector<double>.Build.DenseOfEnumerable(completers.Select(one => one.Outcomes[^1]));
        Vector<double> coefficients = x.Solve(y);
        double sd = (y - (x * coefficients)).L2Norm() / Math.Sqrt(y.Count - 4);

        FitResult fit = Analysis.Fit(
            StudyOf(4) with { Fit = new FitSettings { Analysis = VisitAnalysis.Completers } }, TrialVisits.Of(
                patients));

        ArmDifference top = fit.Arms![2].Difference!;
        Near.Each(
            [coefficients[2], sd * Math.Sqrt(x.TransposeThisAndMultiply(x).Inverse()[2, 2]), y.Count - 4, sd, y.Count],
            [top.Value, top.Se, top.Df, fit.Sd![0], fit.Patients],
            1e-9);
    }

    [Theory]
    [InlineData("leaving")]
    [InlineData("gaps")]
    public void Neither_the_order_of_the_patients_nor_their_unit_changes_the_test(string name)
    {
        PatientVisits[] patients = [.. PatientsOf(name).Select(one => one.Patient)];
        PatientVisits[] converted =
        [
            .. patients.Reverse().Select(one => one with
            {
                Baseline = 1e6 + (1e-2 * one.Baseline),
                Outcomes = [.. one.Outcomes.Select((y, visit) => 1e7 + (y * Math.Pow(30, visit)))],
            }),
        ];

        TestResult plain = Analysis.Fit(StudyOf(4), TrialVisits.Of(patients)).Test!;
        TestResult other = Analysis.Fit(StudyOf(4), TrialVisits.Of(converted)).Test!;

        Near.Each([plain.Statistic, plain.CriticalValue], [other.Statistic, other.CriticalValue], 1e-6);
    }

    [Fact]
    public void A_covariates_effect_comes_from_the_precise_visit_when_the_others_are_far_noisier()
    {
        PatientVisits[] patients = [.. PatientsOf("gaps").Select(one => one.Patient)];
        Scenario study = StudyOf(4) with { Fit = new() { Covariates = ["age", "site"] } };
        double[] Age(double noise)
        {
            CovariateEffect age = Analysis.Fit(study, TrialVisits.Of(
            [
                .. patients.Select(
                    one => one with { Outcomes = [one.Outcomes[0], .. one.Outcomes.Skip(1).Select(y => y * noise)] }),
            ])).Covariates![0];
            return [age.Value, age.Se];
        }

        // The effect approaches its limit as 1 / noise.
        Near.Each(Age(1e5), Age(3e5), 1e-5);
    }

    [Fact]
    public void A_visit_with_almost_no_residual_information_does_not_derail_the_fit()
    {
        // The stage, the dose, the age, the site, the baseline, and the visits before the patient left.
        double[][] rows =
        [
            [0, 0, 40.0, 1, -0.21, 0.02, 0.13, 0.05, 0.14, 0.14],
            [0, 10, 56.6, 2, -0.11, 0.92, 1.11],
            [0, 40, 42.0, 0, -0.74, -0.04, 0.03, 1.04, 2.04, 3.12],
            [0, 80, 41.0, 1, 1.70, 2.37, 2.70, 3.11, 3.47, 4.23],
            [1, 0, 55.0, 0, -0.69, 0.67, 1.09, 1.14, 0.91, 0.86],
            [1, 10, 51.8, 2, -0.36, 1.92, 2.00],
            [1, 40, 74.2, 1, -0.47, 1.43],
            [1, 80, 58.8, 2, -0.20, 1.52],
            [2, 0, 46.5, 0, -1.37, 0.18, -0.23, 0.08, 0.39, -0.13],
            [2, 10, 55.9, 0, -1.15, 0.80, 0.51, 0.97, 1.14, 1.58],
            [2, 40, 53.7, 1, -0.75, 0.95, 1.09, 1.91, 2.72, 3.31],
            [2, 80, 48.4, 2, 1.42, 3.09, 3.55, 4.42, 5.68, 5.47],
        ];
        Scenario study = StudyOf(5) with
        {
            Arms = [new(0), new(10), new(40), new(80)],
            Stages = [new(Share: 0.3), new(Share: 0.3), new()],
            Fit = new FitSettings
            {
                Covariance = [CovarianceStructure.HeterogeneousAr1],
                Covariates = ["age", "site"],
                Stages = StageModel.Adjusted,
            },
        };

        // Each unit of the outcomes gives other rounding errors.
        double[] Sds(int unit)
        {
            PatientVisits Patient(double[] row) =>
                new(row[1], [.. row[5..].Select(y => unit * y), .. Enumerable.Repeat(double.NaN, 10 - row.Length)])
                {
                    Baseline = row[4],
                    Covariates = [new(row[2]), new(0, $"site {row[3]}")],
                };
            TrialData data = TrialVisits.OfStages([.. rows.GroupBy(row => row[0], Patient).Select(s => s.ToArray())]);
            return [.. Analysis.Fit(study, data).Visits!.Sd.Select(sd => sd / unit)];
        }

        double[] wanted = [0.241128, 0.114277, 0.289598, 0.627117, 0.423766];
        Assert.All(Enumerable.Range(1, 9), unit => Near.Each(wanted, Sds(unit), 1e-5));
    }

    [Fact]
    public void A_covariance_that_cannot_be_estimated_is_replaced_only_in_the_stated_order()
    {
        // Nobody has both of the first two visits.
        TrialData data = TrialVisits.Of(
        [
            .. PatientsOf("gaps").Select((one, i) => one.Patient with
            {
                Outcomes = [.. one.Patient.Outcomes.Select((y, visit) => visit == i % 2 ? double.NaN : y)],
            }),
        ]);
        Scenario With(params CovarianceStructure[] order) => StudyOf(4) with { Fit = new() { Covariance = order } };

        var refusal = Assert.Throws<InvalidScenarioException>(() => Analysis.Fit(StudyOf(4), data));
        FitResult fit = Analysis.Fit(With(default, CovarianceStructure.Toeplitz, CovarianceStructure.Ar1), data);
        InterimResult interim = Analysis.Interim(StudyOf(4) with { Patients = 150, Stages = [new(0.5), new()] }, data);

        Assert.Equal("fit.covariance", refusal.Key);
        Assert.Equal(CovarianceStructure.Toeplitz, fit.Visits!.Covariance);
        Assert.Equal(Analysis.Fit(With(CovarianceStructure.Toeplitz), data).Test!.P, fit.Test!.P);
        Assert.Contains(fit.Warnings, warning => warning.Contains("cannot be estimated as unstructured"));
        Assert.Contains(interim.Warnings, warning => warning.Contains("cannot be estimated as unstructured"));
        Assert.Equal((double.NaN, false), (interim.Futility!.Predictive, interim.Futility.Stop));
    }

    [Theory]
    [InlineData(CovarianceStructure.Unstructured)]
    [InlineData(CovarianceStructure.HeterogeneousCompoundSymmetry)]
    public void A_visit_that_follows_from_the_baseline_has_no_variance_to_estimate(CovarianceStructure structure)
    {
        TrialData data = TrialVisits.Of(
        [
            .. PatientsOf("gaps").Select(one => one.Patient)
                .Select(one => one with { Outcomes = [0.7 * one.Baseline!.Value, .. one.Outcomes.Skip(1)] }),
        ]);

        var refusal = Assert.Throws<InvalidScenarioException>(
            () => Analysis.Fit(StudyOf(4) with { Fit = new() { Covariance = [structure] } }, data));

        Assert.Equal("fit.covariance", refusal.Key);
    }

    [Fact]
    public void Every_enrolled_patient_is_accounted_for()
    {
        PatientVisits[] patients = [.. PatientsOf("gaps").Select(one => one.Patient)];
        int complete = Array.FindIndex(patients, one => !one.Outcomes.Any(double.IsNaN));
        PatientVisits[] others = [.. patients.Where((_, i) => i != complete)];
        patients[complete] = patients[complete] with { Baseline = null };

        FitResult fit = Analysis.Fit(StudyOf(4), TrialVisits.Of(patients));

        VisitResult visits = fit.Visits!;
        Assert.Equal(Analysis.Fit(StudyOf(4), TrialVisits.Of(others)).Test!.Statistic, fit.Test!.Statistic, 1e-9);
        Assert.Contains(fit.Warnings, warning => warning.Contains("1 patient who has none"));
        Assert.Equal((75, 75), (visits.Enrolled, visits.Patterns.Sum(pattern => pattern.ByArm.Values.Sum())));
        Assert.Equal(others.Count(one => !one.Outcomes.All(double.IsNaN)), visits.Analysed);
        Assert.Equal(others.Count(one => !double.IsNaN(one.Outcomes[^1])), visits.Completers);
        Assert.Equal(others.Count(one => !one.Outcomes.Any(double.IsNaN)), visits.Patterns[0].Patients);
    }

    [Fact]
    public void A_covariate_that_repeats_the_baseline_is_refused_by_name()
    {
        PatientVisits[] patients =
            [.. PatientsOf("gaps").Select(p => p.Patient with { Covariates = [new(2 * p.Patient.Baseline!.Value)] })];

        var refusal = Assert.Throws<InvalidScenarioException>(
            () => Analysis.Fit(StudyOf(4) with { Fit = new() { Covariates = ["twice"] } }, TrialVisits.Of(patients)));

        Assert.Equal("fit.covariates.0", refusal.Key);
    }

    private static Scenario StudyOf(int visits, bool baseline = true) => new()
    {
        Arms = [new(0), new(10), new(40)],
        Candidates = [new(CurveOf("linear", 0, 0.05)), new(Emax(0, 2, 5))],
        Visits = new Visits([.. Enumerable.Range(1, visits).Select(visit => (double)visit)]) { Baseline = baseline },
        Test = new TestSettings(),
    };

    private static double[] Numbers(JsonElement list) =>
        [.. list.EnumerateArray().Select(one => one.ValueKind == JsonValueKind.Null ? double.NaN : one.GetDouble())];

    private static (int Stage, PatientVisits Patient)[] PatientsOf(string name) =>
    [
        .. from row in Oracle.GetProperty("sets").GetProperty(name).EnumerateArray()
           select (
               row.GetProperty("stage").GetInt32(),
               new PatientVisits(row.GetProperty("dose").GetDouble(), Numbers(row.GetProperty("outcomes")))
               {
                   Baseline = row.GetProperty("baseline").GetDouble(),
                   Covariates = [new(row.GetProperty("age").GetDouble()), new(0, row.GetProperty("site").GetString())],
               }),
    ];
}
