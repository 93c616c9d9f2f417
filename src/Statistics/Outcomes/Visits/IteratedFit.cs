using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace DoseGrain.Statistics;

/// <summary>
/// The mixed model for any pattern of missed visits, any covariates and any structure. The restricted likelihood is
/// maximised by steps with the average information, and by Newton's steps if those are slow to converge.
/// </summary>
internal sealed class IteratedFit : VisitFit
{
    private const int StepsBeforeNewton = 15;
    private const int MostSteps = 100;
    private const int MostHalvings = 30;

    /// <summary>The fit has converged when a step would move it by this many standard errors, squared.</summary>
    private const double Tolerance = 1e-13;

    /// <summary>A loss may rise by this share through rounding alone.</summary>
    private const double Rounding = 1e-12;

    /// <summary>
    /// A parameter with less than this share of its information left, given the others, is not identified.
    /// </summary>
    private const double LeastPivot = 1e-9;

    /// <summary>A start with a higher correlation is too near to singular.</summary>
    private const double HighestStart = 0.9;

    private readonly RestrictedLikelihood likelihood;
    private readonly Matrix<double> ofVisits;
    private readonly Matrix<double>[] sandwiches;
    private readonly Cholesky<double> hessian;
    private readonly Dictionary<int, Matrix<double>> meansAt = [];

    private IteratedFit(
        MixedModelDesign design,
        CovarianceStructure structure,
        RestrictedLikelihood likelihood,
        Matrix<double> ofVisits,
        (Matrix<double> Hessian, Matrix<double>[] Sandwiches) second)
    {
        (Design, Structure, this.likelihood, this.ofVisits) = (design, structure, likelihood, ofVisits);
        (hessian, sandwiches) = (second.Hessian.Cholesky(), second.Sandwiches);
    }

    public MixedModelDesign Design { get; }

    public override CovarianceStructure Structure { get; }

    public override double SharedVariance => Design.VarianceOfMeanBaseline
        * Math.Pow(Coefficient(new DesignColumn(ColumnKind.Baseline, Design.Visits.Length - 1)).Value, 2);

    /// <returns>Null if the restricted likelihood has no clear maximum with a positive definite covariance.</returns>
    public static IteratedFit? Of(
        MixedModelDesign design,
        CovarianceStructure structure,
        CancellationToken cancellation)
    {
        if (Start(design) is not var (spreads, correlation))
        {
            return null;
        }

        var model = new CovarianceModel(structure, design.Visits, spreads);
        Vector<double> theta = model.Start(correlation);
        RestrictedLikelihood? at = RestrictedLikelihood.At(design, model.At(theta));
        for (int steps = 0; at is not null && steps < MostSteps; steps++)
        {
            cancellation.ThrowIfCancellationRequested();
            CovarianceEntry[][] derivatives = model.Derivatives(theta);
            Matrix<double> inSigma = at.Gradient;
            var gradient = Vector<double>.Build.Dense(
                theta.Count, a => derivatives[a].Sum(entry => entry.Value * inSigma[entry.Row, entry.Column]));
            Matrix<double> information =
                steps >= StepsBeforeNewton && SecondDerivatives(model, theta, at).Hessian is var exact
                    && IsDefinite(exact)
                    ? exact
                    : at.AverageInformation(derivatives);
            if (Direction(information, gradient) is not { } step)
            {
                return null;
            }

            if (-(gradient * step) < Tolerance)
            {
                (Matrix<double> Hessian, Matrix<double>[] _) second = SecondDerivatives(model, theta, at);
                return IsDefinite(second.Hessian)
                    ? new IteratedFit(design, structure, at, model.At(theta), second)
                    : null;
            }

            (theta, at) = Advance(design, model, theta, step, at.Loss);
        }

        return null;
    }

    public override int Patients(int visit, int arm) =>
        Design.Counts.GetValueOrDefault(new(ColumnKind.Arm, Array.IndexOf(Design.Visits, visit), arm));

    public override double Covariance(int one, int other) =>
        (Array.IndexOf(Design.Visits, one), Array.IndexOf(Design.Visits, other)) is ( >= 0 and int i, >= 0 and int k)
            ? ofVisits[i, k]
            : double.NaN;

    public override int Estimate(int visit, Span<double> means, Span<double> covariance)
    {
        Matrix<double> weights = MeansAt(visit);
        ((weights * likelihood.Coefficients) + Design.OriginOf(Array.IndexOf(Design.Visits, visit))).ToArray()
            .CopyTo(means);
        Matrix<double> product = weights * likelihood.Covariance.TransposeAndMultiply(weights);
        ((product + product.Transpose()) / 2).ToRowMajorArray().CopyTo(covariance);
        return weights.RowCount;
    }

    public override double DegreesOfFreedom(int visit, ReadOnlySpan<double> combination) =>
        Describe(Vector<double>.Build.Dense(combination.ToArray()) * MeansAt(visit)).Degrees;

    /// <summary>A kept column's coefficient, with its standard error and Satterthwaite's degrees of freedom.</summary>
    public (double Value, double Se, double Degrees) Coefficient(DesignColumn column) =>
        Describe(Vector<double>.Build.Dense(Design.Columns.Length, i => Design.Columns[i] == column ? 1 : 0));

    /// <summary>Each visit's SD and the visits' mean correlation, from the residuals of least squares.</summary>
    /// <returns>Null if the model leaves no residuals.</returns>
    private static (double[] Spreads, double Correlation)? Start(MixedModelDesign design)
    {
        int visits = design.Visits.Length;
        if (RestrictedLikelihood.At(design, Matrix<double>.Build.DenseIdentity(visits)) is not { } plain)
        {
            return null;
        }

        var residuals = Matrix<double>.Build.DenseOfRowArrays(design.Patients.Select((_, i) => plain.ScoresOf(i)));
        var seen = Matrix<double>.Build.Dense(
            residuals.RowCount, visits, (i, v) => design.Patterns[design.Patients[i].Pattern].Contains(v) ? 1 : 0);
        Matrix<double> products =
            residuals.TransposeThisAndMultiply(residuals).PointwiseDivide(seen.TransposeThisAndMultiply(seen));
        double[] spreads = [.. products.Diagonal().Select(Math.Sqrt)];
        double correlation = products.EnumerateIndexed()
            .Where(entry => entry.Item1 > entry.Item2)
            .Select(entry => entry.Item3 / (spreads[entry.Item1] * spreads[entry.Item2]))
            .Where(double.IsFinite).DefaultIfEmpty(0).Average();
        double scale = design.Patients.Max(patient => patient.Outcomes.Max(Math.Abs));
        return spreads.Max() > LeastPivot * scale
            ? ([.. spreads.Select(sd => sd > LeastPivot * scale ? sd : spreads.Max())],
                Math.Clamp(correlation, 0, HighestStart))
            : null;
    }

    private static bool IsDefinite(Matrix<double> matrix) =>
        Cholesky.FirstDependent(matrix.ToRowMajorArray(), matrix.RowCount, LeastPivot) < 0;

    /// <returns>Null if the information is far from positive definite.</returns>
    private static Vector<double>? Direction(Matrix<double> information, Vector<double> gradient)
    {
        double[] root = information.ToRowMajorArray();
        if (!Cholesky.InvertNearby(root, gradient.Count))
        {
            return null;
        }

        Matrix<double> inverse =
            Matrix<double>.Build.DenseOfRowMajor(gradient.Count, gradient.Count, root).LowerTriangle();
        return -inverse.TransposeThisAndMultiply(inverse * gradient);
    }

    /// <summary>Halves a step until the covariance is positive definite and the loss is no higher.</summary>
    private static (Vector<double>, RestrictedLikelihood?) Advance(
        MixedModelDesign design,
        CovarianceModel model,
        Vector<double> theta,
        Vector<double> step,
        double loss)
    {
        double rounding = Rounding * (Math.Abs(loss) + design.Patients.Length);
        for (int halvings = 0; halvings < MostHalvings; halvings++, step /= 2)
        {
            if (RestrictedLikelihood.At(design, model.At(theta + step)) is { } next && next.Loss <= loss + rounding)
            {
                return (theta + step, next);
            }
        }

        return (theta, null);
    }

    private static (Matrix<double> Hessian, Matrix<double>[] Sandwiches) SecondDerivatives(
        CovarianceModel model,
        Vector<double> theta,
        RestrictedLikelihood at)
    {
        CovarianceEntry[][] derivatives = model.Derivatives(theta);
        Matrix<double>[] sandwiches = at.Sandwiches(derivatives);
        return (at.Hessian(derivatives, sandwiches) + model.Curvature(theta, at.Gradient), sandwiches);
    }

    private Matrix<double> MeansAt(int visit) => meansAt.TryGetValue(visit, out Matrix<double>? known)
        ? known
        : meansAt[visit] = Design.MeansAt(Array.IndexOf(Design.Visits, visit));

    /// <summary>The parameters' covariance is twice the inverse Hessian, since the loss is −2 ln L.</summary>
    private (double Value, double Se, double Degrees) Describe(Vector<double> combination)
    {
        Vector<double> carried = likelihood.Covariance * combination;
        double variance = combination * carried;
        var gradient = Vector<double>.Build.Dense(sandwiches.Length, a => carried * (sandwiches[a] * carried));
        return (
            combination * likelihood.Coefficients,
            Math.Sqrt(variance),
            variance * variance / (gradient * hessian.Solve(gradient)));
    }
}
