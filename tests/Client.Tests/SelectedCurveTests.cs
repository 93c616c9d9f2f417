using DoseGrain.Reports;
using DoseGrain.Reports.Sentences;
using DoseGrain.Statistics;

namespace DoseGrain.Client.Tests;

/// <summary>A fit's sentences and warnings make plain which curve gives the answer.</summary>
public sealed class SelectedCurveTests
{
    private const string TwoEmax = """
        arms: [{dose: 0}, {dose: 10}, {dose: 50}, {dose: 100}]
        candidates:
          - {name: early, model: {type: emax, ed50: 5, maxEffect: 1}}
          - {name: late, model: {type: emax, ed50: 40, maxEffect: 1}}

        """;

    private const string Line = "  - {name: line, model: {type: linear, maxEffect: 1}}\n";
    private const string OnEmax = "dose,n,mean,sd\n0,90,0,1\n10,90,0.5,1\n50,90,1.25,1\n100,90,1.54,1\n";
    private const string OnLine = "dose,n,mean,sd\n0,90,0,1\n10,90,0.1,1\n50,90,0.5,1\n100,90,1,1\n";

    [Theory]
    [InlineData("fit: {intervals: wald}", "one fit, which goes by the name “late”. So there is no curve to choose.")]
    [InlineData(Line, "“late”. It is selected as the best curve by prior weight and AIC among the candidates.")]
    [InlineData("fit: {select: average}", "share one fit, with a weight of 100% together.")]
    public void Candidates_of_one_model_are_said_to_share_their_fit(string keys, string ending)
    {
        FitDocument fit = Outputs.Fit(TwoEmax + keys, OnEmax);

        string status = FitSentences.Status(fit.Study.Design, fit.Fit);

        Assert.Contains("“early” and “late” have the same model", status, StringComparison.Ordinal);
        Assert.EndsWith(ending, status, StringComparison.Ordinal);
    }

    [Fact]
    public void A_bound_of_a_curve_that_was_not_selected_is_not_taken_for_the_answers()
    {
        FitDocument fit = Outputs.Fit(TwoEmax + Line, OnLine);

        Assert.Equal(("line", FitStatus.AtBound), (fit.Fit.TargetsOf, fit.Fit.Status));
        Assert.StartsWith(
            "For the curve 'early', which was not selected: The estimate of ed50 lies at one of its bounds",
            Assert.Single(fit.Warnings),
            StringComparison.Ordinal);
    }
}
