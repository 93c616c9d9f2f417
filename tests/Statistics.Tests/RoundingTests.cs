namespace DoseGrain.Statistics.Tests;

public sealed class RoundingTests
{
    [Theory]
    [InlineData(new[] { 0.5, 0.5 }, 7, new[] { 4.0, 3 })]
    [InlineData(new[] { 0.98, 0.01, 0.01 }, 10, new[] { 8.0, 1, 1 })]
    [InlineData(new[] { 0.1, 0.5, 0.4 }, 2, new[] { 0.0, 1, 1 })]
    [InlineData(new[] { 0.25, 0, 0.75 }, 8, new[] { 2.0, 0, 6 })]
    public void Rounding_is_efficient_and_ties_go_to_the_lower_dose(double[] weights, int total, double[] expected)
    {
        double[] patients = new double[weights.Length];

        Assert.True(new Rounding().Round(weights, total, null, patients));
        Assert.Equal(expected, patients);
    }

    [Fact]
    public void Rounded_patients_sum_to_the_total_and_no_move_of_one_improves_them() =>
        Assert.All(Enumerable.Range(1, 300), total =>
        {
            double[] weights = new RandomScenarios(total, extreme: false).Design(1 + (total % 9)).Weights.ToArray();
            double[] patients = new double[weights.Length];

            _ = new Rounding().Round(weights, total, null, patients);

            double bestServed = patients.Zip(weights, (n, w) => (n - 1) / w).Max();
            double neediest = patients.Zip(weights, (n, w) => n / w).Min();
            Assert.Equal(total, patients.Sum());
            Assert.True(bestServed <= neediest * (1 + 1e-6));
        });
}
