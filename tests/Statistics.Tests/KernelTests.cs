using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace DoseGrain.Statistics.Tests;

/// <summary>The span and vector kernels, against Math.NET and plain loops.</summary>
public sealed class KernelTests
{
    [Theory]
    [InlineData(3, 3)]
    [InlineData(4, 13)]
    [InlineData(9, 40)]
    public void The_weighted_QR_has_the_determinant_and_the_regression_of_its_rows(int columns, int count)
    {
        Matrix<double> rows = Matrix<double>.Build.Random(count, columns, seed: count);
        DesignMeasure weights = DesignMeasure.Of(
            Enumerable.Range(0, count).Select(i => (double)i),
            Enumerable.Range(1, count).Select(i => 1.0 / i));
        Lanes[] lanes =
        [
            .. from v in Enumerable.Range(0, weights.Vectors)
               from k in Enumerable.Range(0, columns)
               select Vector512.Create([.. Enumerable.Range(8 * v, 8).Select(i => rows[Math.Min(i, count - 1), k])]),
        ];
        var qr = new WeightedQr(columns);
        double[] slopes = new double[columns - 1];

        Assert.True(qr.Factor(lanes, columns, weights.WeightLanes));
        _ = qr.Regress(slopes);

        Matrix<double> weighted = rows.MapIndexed((i, _, entry) => entry * Math.Sqrt(weights.Weights[i]));
        Assert.Equal(
            weighted.TransposeThisAndMultiply(weighted).Cholesky().DeterminantLn,
            qr.LogDeterminant(),
            1e-10);
        Near.Each([.. weighted.RemoveColumn(columns - 1).QR().Solve(weighted.Column(columns - 1))], slopes, 1e-10);
    }

    /// <summary>30 visits with an unstructured covariance have 465 parameters.</summary>
    [Fact]
    public void The_largest_information_is_inverted_within_a_stack_smaller_than_that_of_Windows()
    {
        const int size = 465;
        double[] matrix = [.. Enumerable.Range(0, size * size).Select(entry => entry % (size + 1) == 0 ? 4.0 : 0)];
        var thread = new Thread(() => Cholesky.InvertNearby(matrix, size), maxStackSize: 1 << 20);

        thread.Start();
        thread.Join();

        Assert.All(Enumerable.Range(0, size), i => Assert.Equal(0.5, matrix[i * (size + 1)]));
    }

    [Fact]
    public void The_quadratic_solution_meets_the_optimality_conditions() => Assert.All(Enumerable.Range(0, 200), seed =>
    {
        const int size = 7;
        Matrix<double> root = Matrix<double>.Build.Random(2 + (seed % 8), size, seed);
        Matrix<double> curvature = root.TransposeThisAndMultiply(root);
        var gradient = MathNet.Numerics.LinearAlgebra.Vector<double>.Build.Random(size, seed + 1000);
        var quadratic = new BoxQuadratic();
        quadratic.Reset(size, size);
        for (int i = 0; i < size; i++)
        {
            curvature.Row(i).ToArray().CopyTo(quadratic.Row(i));
            quadratic.Set(i, gradient[i], i < 3 ? -0.3 : 0, 0.5);
        }

        _ = quadratic.Solve(1e-11);

        double[] step = [.. Enumerable.Range(0, size).Select(i => quadratic[i])];
        double[] pull = [.. gradient - (curvature * CreateVector.Dense(step))];
        Assert.Equal(0, step.Sum(), 1e-12);
        double bestRise = pull.Where((_, i) => step[i] < 0.5).Max();
        double cheapestFall = pull.Where((_, i) => step[i] > (i < 3 ? -0.3 : 0)).Min();
        Assert.True(bestRise <= cheapestFall + 1e-7);
    });

    [Theory]
    [InlineData("emax")]
    [InlineData("sigmoid-emax")]
    [InlineData("logistic4")]
    [InlineData("beta")]
    [InlineData("emax", "exponential")]
    [InlineData("sigmoid-emax", "logistic4")]
    [InlineData("emax", "linear")]
    [InlineData("linear", "emax")]
    [InlineData("emax", "linear", "exponential")]
    public void Both_grid_searches_give_the_profile_that_a_scalar_regression_does(params string[] types)
    {
        var random = new RandomScenarios(3, extreme: false);
        Model Joined(IEnumerable<string> curves) => types.Length == 1
            ? random.Curve(curves.First())
            : Model.Multi([.. curves.Select((type, r) => KeyValuePair.Create($"y{r}", random.Curve(type)))]);
        Model model = Joined(types);
        Model truth = Joined(types.Select((_, r) => r == 1 ? "beta" : "quadratic"));
        NormalResponse response = types.Length == 1
            ? new([2])
            : new([.. types.Select((_, r) => 1.0 / (1 + r))]) { Correlation = -0.6 / (types.Length - 1) };
        double[] covariance = response.Covariance(model.Components.Count);
        var space = new FitSpace(model, null, new DoseScale(0, random.Top));
        Family family = response.CreateFamily(model.Components.Count);
        var sample = new Sample(family);
        sample.Expect(
            DesignMeasure.Pooled(DesignMeasure.Of([0], [0.1]), random.Design(11)),
            new Predictor(truth));
        Nodes nodes = Nodes.Cover(space);
        GridSearch[] searches = [GridSearch.For(space, family, nodes), new GeneralGridSearch(space, family, nodes)];
        Assert.IsNotType<GeneralGridSearch>(searches[0]);
        foreach (GridSearch search in searches)
        {
            var deviances = new Lanes[nodes.Vectors];
            search.Run(sample, deviances);
            for (int node = nodes.Lattice.Count / 2; node < nodes.Lattice.Count; node += 7)
            {
                double[] theta = [.. model.Values];
                nodes.Get(node, 0, theta);
                Assert.Equal(
                    DenseSearch.Profile(space, theta, sample, null, covariance),
                    deviances[node / 8][node % 8],
                    1e-7);
            }
        }
    }

    [Fact]
    public void The_exponential_and_the_logarithm_are_good_to_the_last_places()
    {
        var random = new Random(3);
        for (int i = 0; i < 20_000; i++)
        {
            double x = Math.ScaleB(random.NextDouble() - 0.5, random.Next(-30, 11));
            double y = i % 2 == 0 ? Math.ScaleB(1 + random.NextDouble(), random.Next(-1020, 1020)) : 1 + (x / 1024);

            Near.Relative(Math.Exp(x), LaneMath.Exp(Vector512.Create(x))[i % 8], 4e-16);
            Near.Relative(Math.Log(y), LaneMath.Log(Vector512.Create(y))[i % 8], 5e-16);
        }

        double[] odd = [0, -1, double.NaN, double.PositiveInfinity, 1e-310, 1, double.MaxValue, 0.3];
        Vector512<double> logs = LaneMath.Log(Vector512.Create(odd));
        Assert.Equal(odd[..6].Select(x => Math.Log(x)), Enumerable.Range(0, 6).Select(lane => logs[lane]));
        Assert.Equal(LaneMath.Log(Vector512.Create(0.3))[0], logs[7]);
        Assert.Equal(double.NaN, LaneMath.Exp(Vector512.Create(odd))[2]);
    }

    [Fact]
    public void Critical_values_are_those_of_Student() => Assert.All(
        (int[])[1, 5, 63, 64, 100, 5000],
        degrees => Assert.Equal(0.975, StudentT.CDF(0, 1, degrees, new ConfidenceLevel(0.95).Critical(degrees)), 1e-9));
}
