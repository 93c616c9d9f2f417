using MathNet.Numerics.LinearAlgebra;

namespace DoseGrain.Statistics.Tests;

/// <summary>A slow fit that shares no arithmetic with the engine: scalar curves, Math.NET, and a dense grid.</summary>
internal static class DenseSearch
{
    /// <summary>The least profile deviance on a grid over the bounds.</summary>
    public static double Least(FitSpace space, Sample sample, Link? link, int points, double[]? covariance = null)
    {
        var lattice = new Lattice([.. space.Axes.Select(_ => points)]);
        double[] theta = [.. space.Model.Values];
        return Enumerable.Range(0, lattice.Count).Min(node =>
        {
            for (int a = 0; a < space.Axes.Length; a++)
            {
                theta[space.Searched[a]] = space.Axes[a].Value(lattice.Position(node, a));
            }

            double deviance = Profile(space, theta, sample, link, covariance);
            return double.IsNaN(deviance) ? double.PositiveInfinity : deviance;
        });
    }

    /// <summary>The least sum of squares within the bounds: a grid's, improved by differential evolution.</summary>
    public static double Refined(FitSpace space, Sample sample, int points)
    {
        double[] theta = [.. space.Model.Values];
        double At(double[] position)
        {
            for (int a = 0; a < position.Length; a++)
            {
                theta[space.Searched[a]] = space.Axes[a].Value(position[a]);
            }

            return Profile(space, theta, sample, null);
        }

        // Positions beyond 0 and 1 stand for the bounds, at which a rival's best fit often lies.
        double[] Draw(Random random) => [.. space.Axes.Select(_ => (1.2 * random.NextDouble()) - 0.1)];
        return Math.Min(Least(space, sample, null, points), RandomSearch.Least(At, Draw, generations: 25));
    }

    /// <summary>The deviance with the linear parameters fitted, by least squares or Fisher scoring.</summary>
    public static double Profile(FitSpace space, double[] theta, Sample sample, Link? link, double[]? covariance = null)
    {
        Model model = space.Model;
        int responses = model.Components.Count;
        double[] zeroed = [.. theta.Select((value, k) => space.Linear.Contains(k) ? 0 : value)];
        (int Dose, int Response)[] cells =
            [.. Enumerable.Range(0, sample.Points.Count * responses).Select(i => (i / responses, i % responses))];
        double Mean(double[] values, int row) =>
            ScalarCurves.Mean(model, values, sample.Points.Doses[cells[row].Dose], cells[row].Response);
        Vector<double> offset = CreateVector.Dense(cells.Length, row => Mean(zeroed, row));
        double[] Unit(int j) => [.. zeroed.Select((value, k) => space.Linear.IndexOf(k) == j ? 1 : value)];
        Matrix<double> terms = CreateMatrix.Dense(
            cells.Length, Math.Max(space.Linear.Length, 1), (row, j) => Mean(Unit(j), row) - offset[row]);
        Vector<double> y = CreateVector.Dense(cells.Length, row => sample.Entry(cells[row].Dose, cells[row].Response));
        Vector<double> n = CreateVector.Dense(cells.Length, row => sample.Points.Weights[cells[row].Dose]);
        if (link is not null)
        {
            return Binary(link.Value, terms, offset, y, n);
        }

        Matrix<double> root = CreateMatrix.Dense(responses, responses, covariance ?? [1.0]).Cholesky().Factor.Inverse();
        Matrix<double> whiten =
            CreateMatrix.DenseOfDiagonalArray([.. sample.Points.Weights.ToArray().Select(Math.Sqrt)])
            .KroneckerProduct(root);
        Vector<double> target = whiten * (y - offset);
        return Math.Pow((target - Projection(whiten * terms, target)).L2Norm(), 2);
    }

    private static Vector<double> Projection(Matrix<double> terms, Vector<double> target)
    {
        Vector<double> fitted = target * 0;
        var basis = new List<Vector<double>>();
        foreach (Vector<double> column in terms.EnumerateColumns())
        {
            Vector<double> rest = basis.Aggregate(column, (left, unit) => left - (unit * (unit * left)));
            if (rest.L2Norm() > 1e-9 * column.L2Norm())
            {
                basis.Add(rest.Normalize(2));
                fitted += basis[^1] * (basis[^1] * target);
            }
        }

        return fitted;
    }

    private static double Binary(
        Link link,
        Matrix<double> terms,
        Vector<double> offset,
        Vector<double> y,
        Vector<double> n)
    {
        Vector<double> linear = offset * 0;
        double least = double.PositiveInfinity;
        for (int round = 0; round < 8; round++)
        {
            (double Chance, double Slope)[] at =
                [.. (offset + linear).Select(mean => ScalarCurves.Probability(link, mean))];
            double deviance =
                2 * at.Select((p, i) => n[i] * (Term(y[i], p.Chance) + Term(1 - y[i], 1 - p.Chance))).Sum();
            least = deviance < least ? deviance : least;
            Vector<double> root =
                n.MapIndexed((i, count) => at[i].Slope * Math.Sqrt(count / (at[i].Chance * (1 - at[i].Chance))));
            Vector<double> working = y.MapIndexed((i, share) => root[i] * (share - at[i].Chance) / at[i].Slope);
            if (!root.All(entry => entry > 1e-5 && entry < 1e5))
            {
                break;
            }

            linear += Projection(terms.MapIndexed((i, _, entry) => root[i] * entry), working).PointwiseDivide(root);
        }

        return least;

        static double Term(double share, double chance) => share == 0 ? 0 : share * Math.Log(share / chance);
    }
}
