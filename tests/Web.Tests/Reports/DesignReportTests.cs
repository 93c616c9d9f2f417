using DoseGrain.Studies;

namespace DoseGrain.Web.Tests;

public sealed class DesignReportTests
{
    public static TheoryData<string> ExampleNames => [.. Examples.All.Select(example => example.Name)];

    [Fact]
    public void It_opens_with_the_doses_the_patients_and_what_an_alternative_would_need()
    {
        // For the ED50 the variance at these doses goes as 1/w0 + 4/w1 + 1/w2: 16 at best, and 18 with equal shares.
        Report report = Report.OfDesign(Samples.Design + "compare: {equal: {doses: [0, 18.75, 150]}}").IsSound();

        Assert.StartsWith("Treat 75 patients at dose 0, 150 at dose 18.75 and 75 at dose 150.", report.Answer);
        Assert.EndsWith("the design “equal” needs 12.5% more patients (338 instead of 300).", report.Answer);
        Assert.Equal(["The curve and the design.", "The sensitivity function."], report.Charts);
        Assert.All(["Dose", "Mean response", "Sensitivity"], axis => Assert.Contains(axis, report.Texts("svg text")));
    }

    [Fact]
    public void An_alternative_that_cannot_estimate_the_target_is_said_to_be_so() => Assert.EndsWith(
        "the design “ends” cannot reach the aim with any number of patients.",
        Report.OfDesign(Samples.Design + "compare: {ends: {doses: [0, 150]}}").IsSound().Answer);

    [Fact]
    public void A_dose_at_infinity_is_explained()
    {
        Report report = Report.OfDesign(Samples.Design.Replace("max: 150", "max: inf"));

        Assert.StartsWith("Treat 75 patients at dose 0, 150 at dose 25 and 75 at dose ∞.", report.IsSound().Answer);
        Assert.Contains("reached its plateau", report.Answer);
    }

    [Fact]
    public void A_linear_combination_is_not_shown_as_a_dose()
    {
        // The slope from 150 patients at each end of the range has the standard error sqrt(2 / 150) / 10.
        Report report = Report.OfDesign("""
            doses: {min: 0, max: 10}
            model: {type: linear, e0: 0, slope: 1}
            criterion: {type: c, vector: [0, 1]}
            patients: 300
            """).IsSound();

        Assert.Equal(["linear combination", "0.01155"], report.Table("Targets")[1]);
    }

    [Fact]
    public void Another_formula_with_the_same_values_is_drawn_as_another_curve()
    {
        Report report = Report.OfDesign("""
            doses: {min: 0, max: 150}
            model: {type: formula, mean: a*x/(x + b), parameters: {a: 1, b: 25}}
            criterion: {type: d}
            robust:
              method: bayesian
              candidates:
                - {name: same, model: {type: formula, mean: a*x/(x + b), parameters: {a: 1, b: 25}}}
                - {name: other, model: {type: formula, mean: a*(1 - exp(-x/b)), parameters: {a: 1, b: 25}}}
            """).IsSound();

        Assert.Contains("The candidate curves.", report.Charts);
        Assert.Contains("</i> other</span>", report.Html);
    }

    [Theory]
    [InlineData("stages: [{share: 0.4}, {}]", "First treat 30 patients at dose 0, 60 at dose 18.75 and 30 at")]
    [InlineData(
        "stages: [{share: 0.4, doses: [0, 18.75, 150]}, {}]",
        "First treat 40 patients at each of doses 0, 18.75 and 150. Then treat 35 patients at dose 0, 110 at")]
    [InlineData("robust: {method: maximin, ranges: {ed50: [10, 60]}}", "in the worst case over ed50 from 10 to 60.")]
    public void The_answer_says_which_stage_and_which_curves_it_is_for(string lines, string expected) =>
        Assert.Contains(expected, Report.OfDesign(Samples.Design + lines).Answer);

    [Fact]
    public void The_study_that_it_prints_gives_the_same_report()
    {
        Report report = Report.OfDesign(Samples.Simulated("Ünïcode & \"quotes\""));

        // The header has the date, which midnight may have changed meanwhile.
        string again = Report.OfDesign(report.Page.GetElementById("study")!.TextContent).Html;
        Assert.Equal(report.Html.Split("</header>")[1], again.Split("</header>")[1]);
    }

    [Theory]
    [MemberData(nameof(ExampleNames))]
    public void Every_example_has_a_sound_report(string name) => Assert.Contains(
        name switch
        {
            "arms" => "the trial takes 280 patients",
            "borrowing" => "worth about 45 control patients",
            "futility" => "With 270 patients, the trial has a mean power",
            _ => "proved optimal",
        },
        Report.OfDesign(Examples.Find(name)!.Text).IsSound().Answer);
}
