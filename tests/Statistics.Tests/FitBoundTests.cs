namespace DoseGrain.Statistics.Tests;

public sealed class FitBoundTests
{
    private static readonly double[] Dilutions = [0, 1e-3, 0.01, 0.1, 1, 10, 100, 1e3, 1e4, 1e5];

    private static readonly double[] Even = [.. Enumerable.Range(0, 16).Select(i => 10.0 * i)];

    public static TheoryData<string, double[], double[]> BeyondTheDefaults => new()
    {
        { "emax", [0, 1, 25], [0, 5, 900] },
        { "log-linear", [0, 1, 25], [0, 1, 0.01] },
        { "sigmoid-emax", [0, 1, 50, 2], [0, 1, 72, 25] },
        { "sigmoid-emax", [0, 1, 50, 2], [0, 1, 30, 0.3] },
        { "exponential", [0, 1, 80], [0, 1e-6, 11] },
        { "logistic", [0, 1, 50, 10], [0, 1, 71, 1.2] },
        { "logistic", [0, 1, 50, 10], [0, 5, 260, 60] },
        { "beta", [0, 1, 1, 1, 180], [0, 1, 7, 5, 180] },
        { "a + b*(1 - exp(-x/c))", [0, 1, 0.01], [0, 1, 40] },
        { "a + b*(1 - exp(-x/c))", [0, 1, 40], [0, -0.1, -60] },
        { "a + b*exp(-c*x)", [0, 1, 1e-6], [0, 1, 0.05] },
        { "a + b*exp(-c*x)", [0, 1, 50], [0, 1, 0.02] },
        { "a/(1 + (x/b)^c)", [1, 40, -2], [1, 60, 3] },
        { "a/(1 + exp((b - x)/c))", [1, 70, 10], [1, 60, -15] },
        { "a/(1 + 10^((b - x)*c))", [1, -0.2, -0.05], [1, 80, 0.03] },
        { "a/(400 + (x - 75 - b)^2)", [400, 20], [400, -30] },
    };

    [Theory]
    [MemberData(nameof(BeyondTheDefaults))]
    public void A_curve_that_the_data_determine_well_is_found_beyond_the_default_bounds(
        string curve,
        double[] planned,
        double[] truth)
    {
        Func<double[], Model> model = values => curve.Contains('(') ? Formula(curve, values) : CurveOf(curve, values);

        FitResult fit = Analysis.Fit(Anxiety with { Model = model(planned) }, Exact(model(truth), Even, sd: 1e-4));

        Assert.Equal(FitStatus.Converged, fit.Status);
        Assert.All(
            truth.Zip(fit.Model!.Values),
            pair => Assert.Equal(pair.First, pair.Second, 1e-5 * (1 + Math.Abs(pair.First))));
    }

    [Theory]
    [InlineData("emax", 9)]
    [InlineData("emax", 0.002)]
    [InlineData("logistic4", 0.03)]
    [InlineData("formula", 0.5)]
    public void In_a_dilution_series_the_bounds_follow_the_doses_even_for_noisy_data(string type, double half)
    {
        Model At(double ed50) => type switch
        {
            "emax" => Emax(100, -100, ed50),
            "logistic4" => CurveOf(type, 100, 0, ed50, 2),
            _ => Formula("a + b*x/(x + c)", 100, -100, ed50),
        };

        FitResult fit = Analysis.Fit(
            Anxiety with { Doses = DoseRegion.Between(0, 1e5), Model = At(5000) },
            Exact(At(half), Dilutions, sd: 60));

        Assert.Equal(FitStatus.Converged, fit.Status);
        Near.Relative(half, fit.Model!.Values[2], 1e-5);
    }

    [Fact]
    public void Doses_above_the_studys_range_raise_the_upper_bound()
    {
        FitResult fit = Analysis.Fit(Anxiety, Exact(Emax(0, 1, 400), [0, 100, 300, 1000], sd: 1));

        Near.Relative(400, fit.Estimates["ed50"].Value, 1e-6);
    }

    [Theory]
    [InlineData(900, 1, 225, "merely weak")]
    [InlineData(0.01, 1, 0.15, "merely weak")]
    [InlineData(1e9, 0.001, 225, "press against")]
    public void Any_other_fit_stays_at_the_default_bound_and_says_why(double half, double sd, double bound, string why)
    {
        FitResult fit = Analysis.Fit(Anxiety, Exact(Emax(0, 1 + (half / 150), half), SixDoses, sd));

        Assert.Equal((FitStatus.AtBound, bound), (fit.Status, fit.Estimates["ed50"].Value));
        Assert.Matches($"ed50 lies at one of its bounds.*{why}.*fit\\.bounds", fit.Warnings.Single());
    }

    [Theory]
    [InlineData("ed50", 0.01, "press against")]
    [InlineData("emax", 0.01, "press against")]
    [InlineData("emax", 5, "merely weak")]
    public void Stated_bounds_are_never_passed(string name, double sd, string why)
    {
        Scenario study = Anxiety with { FitBounds = new Dictionary<string, Interval> { [name] = new(0.2, 30) } };

        FitResult fit = Analysis.Fit(study, Exact(name == "ed50" ? Emax(0, 1, 60) : Emax(0, 31, 20), SixDoses, sd));

        Assert.Equal(30, fit.Estimates[name].Value);
        Assert.Contains(why, fit.Warnings.Single(), StringComparison.Ordinal);
    }

    [Fact]
    public void With_several_responses_a_well_determined_fit_passes_the_bounds_too()
    {
        Model truth = Pair(Emax(0, 5, 900), Emax(0, 1, 30));
        Scenario study = Anxiety with
        {
            Model = Pair(Emax(0, 1, 25), Emax(0, 1, 30)),
            Response = new NormalResponse([0.005]) { Correlation = 0.5 },
            Patients = 120,
            Compare = [new FixedDesign("six", SixDoses)],
            Simulation = new() { Truth = truth, Strategies = ["six"] },
        };

        Assert.All(new Simulator(study).Rows(0, 10), row => Assert.InRange(row.Estimates[2].Value, 700, 1200));
    }

    [Fact]
    public void A_simulated_trial_and_the_fit_of_its_data_agree_beyond_the_default_bounds()
    {
        Scenario study = Anxiety with
        {
            Doses = DoseRegion.Between(0, 1e5),
            Model = Emax(0, 1, 500),
            Patients = 60,
            Stages = [new(Share: 0.5, Doses: Dilutions), new()],
            Response = new NormalResponse([0.3]),
            Simulation = new() { Truth = Emax(0, 1, 0.5), Strategies = ["adaptive"] },
        };
        var simulator = new Simulator(study);

        Assert.All(Enumerable.Range(0, 10), trial =>
        {
            TrialReplay replay = simulator.Replay(trial).Single();
            double simulated = replay.Fit.Estimates["ed50"].Value;
            Assert.InRange(simulated, 0.05, 5);
            Near.Relative(simulated, Analysis.Fit(study, replay.Stages[^1].Data).Estimates["ed50"].Value, 1e-4);
        });
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(0.1)]
    [InlineData(5000)]
    public void A_T_design_does_not_depend_on_where_a_formula_starts(double start)
    {
        Plan From(double c) => Planner.Plan(Against(Formula("a + b*(1 - exp(-x/c))", 0, 0.4, c)));

        (Plan near, Plan far) = (From(30), From(start));

        Near.Relative(0.000147, far.Value, 0.005);
        Near.Relative(near.Value, far.Value, 1e-6);
        Assert.Contains(far.Warnings, text => text.StartsWith("Rival: The formula's c", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("a + b*(1 - exp(-x/c))", -30)]
    [InlineData("a + b*x^c", 30)]
    public void A_formula_that_fits_better_beyond_its_default_bounds_needs_stated_ones(string mean, double start)
    {
        Model rival = Formula(mean, 0, 0.4, start);
        var bounds = new Dictionary<string, Interval> { ["c"] = new(start - 5, start + 5) };
        Scenario bounded = Anxiety with { Criterion = new TCriterion(new(rival, bounds)) };

        InvalidScenarioException fault = Assert.Throws<InvalidScenarioException>(() => Planner.Plan(Against(rival)));

        Assert.Equal("criterion.rival.bounds", fault.Key);
        Assert.True(Planner.Plan(bounded).Certificate.Certified);
    }

    [Fact]
    public void No_warning_about_a_rivals_bounds_gets_lost()
    {
        Scenario study = Anxiety with
        {
            Criterion = new DtCriterion(new Rival(CurveOf("exponential", 0, 0.1, 500))),
            Patients = 150,
            Stages = TwoStages,
            Simulation = new() { Trials = 2 },
        };
        TrialData data = Exact(study.Model, SixDoses, sd: 0.1);
        InterimResult interim = Analysis.Interim(study, data);
        IReadOnlyList<string> fit = Analysis.Fit(study, data).Warnings;
        IReadOnlyList<string>[] designs =
            [Planner.Plan(study).Warnings, new Simulator(study).Run().Warnings, interim.Warnings];

        Assert.All([fit, .. designs], texts => Assert.Matches("Rival: .*delta.*widened", string.Join('\n', texts)));
        Assert.All(designs, warnings => Assert.Matches("better with delta beyond", string.Join('\n', warnings)));
        Assert.Contains(fit, text => text.Contains("the rival's delta lies at", StringComparison.Ordinal));
    }

    private static Scenario Against(Model rival) => Anxiety with { Criterion = new TCriterion(new Rival(rival)) };

    private static TrialData Exact(Model truth, double[] doses, double sd) =>
        Groups(doses, [.. doses.Select(dose => truth.Mean(dose))], size: 10, sd);
}
