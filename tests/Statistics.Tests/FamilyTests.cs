namespace DoseGrain.Statistics.Tests;

/// <summary>The two forms in which a distribution of outcomes gives a fit its Newton step.</summary>
public sealed class FamilyTests
{
    [Theory]
    [InlineData("logit", new[] { 0, 0.02, 0.5, 0.9, 1 })]
    [InlineData("probit", new[] { 0, 0.02, 0.5, 0.9, 1 })]
    [InlineData("Poisson", new[] { 0, 0.05, 1, 19.9, 20.2, 4000 })]
    [InlineData("negative binomial", new[] { 0, 0.05, 1, 19.9, 20.2, 4000 })]
    public void Reweighing_all_doses_is_comparing_at_each(string kind, double[] means)
    {
        Family family = kind switch
        {
            "logit" => new LogitFamily(),
            "probit" => new ProbitFamily(),
            _ => new CountFamily(kind == "Poisson" ? 0 : 0.8),
        };
        Lanes values = Vector512.Create(-30, -3, -0.01, 0, 0.01, 3, 8.29, 30);
        int width = family.ObservationWidth;
        var observations = new Lanes[means.Length * width];
        foreach ((int dose, double mean) in means.Index())
        {
            observations[dose * width] = Vector512.Create(mean);
            family.Complete(observations.AsSpan(dose * width, width));
        }

        Lanes[] patients = [.. means.Select((_, dose) => Vector512.Create(7.0 + dose))];
        Lanes[] residuals = [.. means.Select(_ => values)];
        var weights = new Lanes[means.Length];

        Lanes deviance = family.Reweigh(observations, patients, residuals, weights);

        Lanes sum = Lanes.Zero;
        for (int dose = 0; dose < means.Length; dose++)
        {
            Lanes[] row = [Lanes.One, values];
            sum += patients[dose] * family.Compare(row, 2, observations.AsSpan(dose * width, width));
            AssertNear(row[1] / row[0], residuals[dose]);
            AssertNear(patients[dose] * row[0] * row[0], weights[dose]);
        }

        AssertNear(sum, deviance);
    }

    private static void AssertNear(Lanes expected, Lanes found) => Assert.All(
        Enumerable.Range(0, Lanes.Count),
        lane => Assert.Equal(expected[lane], found[lane], 1e-12 * Math.Abs(expected[lane])));
}
