using DoseGrain.Reports;
using DoseGrain.Studies;

namespace DoseGrain.Client.Tests;

public sealed class PlannedMeanTests
{
    [Fact]
    public void A_formula_that_is_0_on_the_control_is_not_shown_with_its_rounding_error()
    {
        const string Text = """
            arms: [{dose: 0}, {dose: 10}, {dose: 30}]
            model: {type: formula, mean: "top / (1 + exp(log(half) - log(x)))", parameters: {top: 2, half: 10}}
            """;
        var design = DesignDocument.Solve(Study.Parse(Text, "study.yaml"), CancellationToken.None);

        double[] means = [.. PlannedMean.Of(design.Study.Design, design.Plan).Select(mean => mean.Expected)];

        Assert.Equal(0, means[0]);
        Assert.Equal([1, 1.5], means[1..].Select(mean => Math.Round(mean, 10)));
    }
}
