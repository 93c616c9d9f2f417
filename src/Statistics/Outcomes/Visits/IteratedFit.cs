namespace DoseGrain.Statistics;

/// <summary>
/// The mixed model for any pattern of missed visits, any covariates and any structure. The restricted likelihood is
/// maximised by steps with the average information, and by Newton's steps if those are slow to converge. It allocates
/// nothing once its buffers have grown.
/// </summary>
internal sealed class IteratedFit(MixedModelDesign design, CovarianceStructure structure) : VisitFit
{
    private const int StepsBeforeNewton = 15;
    private const int MostSteps = 100;
    private const int MostHalvings = 30;

    /// <summary>A longer move of a parameter can reach a variance so small that its information is rounding.</summary>
    private const double LongestMove = 2;

    /// <summary>The fit has converged when a step would move it by this many standard errors, squared.</summary>
    private const double Tolerance = 1e-13;

    /// <summary>A loss may rise by this share through rounding alone.</summary>
    private const double Rounding = 1e-12;

    /// <summary>
    /// A parameter with less than this share of its information left, given the others, is not identified.
    /// </summary>
    private const double LeastPivot = 1e-9;

    private readonly CovarianceModel model = new(structure);
    private readonly List<LaneMatrix> sandwiches = [];
    private readonly LaneMatrix ofCoefficients = new();
    private readonly LaneMatrix means = new();
    private readonly LaneMatrix carried = new();
    private double[] coefficients = [];

    /// <summary>The Cholesky factor of the Hessian, or during a step the inverse of the information's.</summary>
    private double[] root = [];
    private int visitOfMeans;
    private long edition = -1;
    private bool hasConverged;

    public MixedModelDesign Design => design;

    public override CovarianceStructure Structure => structure;

    public override double SharedVariance =>
        design.IndexOf(new DesignColumn(ColumnKind.Baseline, Visits.Length - 1)) is >= 0 and int column
            ? design.Data.VarianceOfMeanBaseline * coefficients[column] * coefficients[column]
            : 0;

    private ReadOnlySpan<int> Visits => design.Data.Visits;

    /// <summary>Fits the patients of the table that owns this fit, unless they are the same as last time.</summary>
    /// <param name="arms">The keys of the arms with enrolled patients.</param>
    /// <returns>Whether the restricted likelihood has a clear maximum with a positive definite covariance.</returns>
    public bool Fit(
        VisitTable table,
        ReadOnlySpan<double> arms,
        RestrictedLikelihood workspace,
        CancellationToken cancellation)
    {
        if (edition != table.Edition)
        {
            design.Read(table, arms);
            hasConverged = model.Start(design.Data) && Maximize(workspace, cancellation);
            (edition, visitOfMeans) = (table.Edition, -1);
        }

        return hasConverged;
    }

    public override int Patients(int visit, int arm) =>
        Visits.IndexOf(visit) is >= 0 and int slot ? design.Data.Count(arm, slot) : 0;

    public override double Covariance(int one, int other) =>
        (Visits.IndexOf(one), Visits.IndexOf(other)) is ( >= 0 and int i, >= 0 and int k)
            ? model.Matrix[(i * Visits.Length) + k]
            : double.NaN;

    public override int Estimate(int visit, Span<double> means, Span<double> covariance)
    {
        LaneMatrix weights = MeansAt(visit);
        int arms = weights.Rows;
        for (int a = 0; a < arms; a++)
        {
            means[a] = ScalarMath.Dot(weights.Row(a), coefficients) + design.Data.OriginOf(Visits.IndexOf(visit));
            ReadOnlySpan<double> own = Carry(weights.Row(a));
            for (int b = 0; b <= a; b++)
            {
                covariance[(a * arms) + b] = covariance[(b * arms) + a] = ScalarMath.Dot(own, weights.Row(b));
            }
        }

        return arms;
    }

    public override double DegreesOfFreedom(int visit, ReadOnlySpan<double> combination)
    {
        LaneMatrix weights = MeansAt(visit);
        Span<Lanes> ofColumns = stackalloc Lanes[LaneArray.VectorsFor(design.Size)];
        weights.Combine(combination, ofColumns);
        return Describe(LaneMath.Scalars(ofColumns)[..design.Size]).Degrees;
    }

    /// <summary>A kept column's coefficient, with its standard error and Satterthwaite's degrees of freedom.</summary>
    public (double Value, double Se, double Degrees) Coefficient(DesignColumn column) =>
        Describe([.. design.Columns.Select(one => one == column ? 1.0 : 0)]);

    private bool Maximize(RestrictedLikelihood likelihood, CancellationToken cancellation)
    {
        LaneArray.Reserve(ref root, model.Parameters * model.Parameters);
        Span<double> step = stackalloc double[model.Parameters];
        bool isValid = likelihood.Evaluate(design, model);
        for (int steps = 0; isValid && steps < MostSteps; steps++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (likelihood.LosesDigits)
            {
                design.MoveOrigin(likelihood.Residual);
                isValid = likelihood.Evaluate(design, model);
                continue;
            }

            if (!InvertInformation(likelihood, isSlow: steps >= StepsBeforeNewton))
            {
                return false;
            }

            if (FindStep(likelihood, step) < Tolerance)
            {
                Keep(likelihood);
                return !model.HasExactVisit() && FactorHessian(likelihood);
            }

            isValid = Advance(likelihood, step);
        }

        return false;
    }

    /// <returns>Whether it is positive definite.</returns>
    private bool FactorHessian(RestrictedLikelihood likelihood)
    {
        likelihood.Hessian(root, sandwiches);
        return Cholesky.FirstDependent(root, model.Parameters, LeastPivot) < 0;
    }

    /// <returns>False if the information is far from positive definite.</returns>
    private bool InvertInformation(RestrictedLikelihood likelihood, bool isSlow)
    {
        if (isSlow && FactorHessian(likelihood))
        {
            Cholesky.Invert(root, model.Parameters);
            return true;
        }

        likelihood.AverageInformation(root);
        return Cholesky.InvertNearby(root.AsSpan(0, model.Parameters * model.Parameters), model.Parameters);
    }

    /// <returns>The step's squared length, as the information measures it.</returns>
    private double FindStep(RestrictedLikelihood likelihood, Span<double> step)
    {
        Span<double> gradient = stackalloc double[step.Length];
        double squares = 0;
        step.Clear();
        for (int a = 0; a < step.Length; a++)
        {
            gradient[a] = likelihood.Slope(a);
            ReadOnlySpan<double> row = root.AsSpan(a * step.Length, a + 1);
            double whitened = ScalarMath.Dot(row, gradient);
            squares += whitened * whitened;
            for (int b = 0; b <= a; b++)
            {
                step[b] -= row[b] * whitened;
            }
        }

        return squares;
    }

    /// <summary>Halves a step until the covariance is positive definite and the loss is no higher.</summary>
    private bool Advance(RestrictedLikelihood likelihood, ReadOnlySpan<double> step)
    {
        double highest = likelihood.Loss + (Rounding * (Math.Abs(likelihood.Loss) + design.Data.Patients));
        Span<double> from = stackalloc double[step.Length];
        Span<double> to = stackalloc double[step.Length];
        model.Theta.CopyTo(from);
        double share = 1;
        foreach (double move in step)
        {
            share = Math.Min(share, LongestMove / Math.Abs(move));
        }

        for (int halvings = 0; halvings < MostHalvings; halvings++)
        {
            for (int a = 0; a < step.Length; a++)
            {
                to[a] = from[a] + Math.ScaleB(share * step[a], -halvings);
            }

            model.MoveTo(to);
            if (likelihood.Evaluate(design, model) && likelihood.Loss <= highest)
            {
                return true;
            }
        }

        return false;
    }

    private void Keep(RestrictedLikelihood likelihood)
    {
        LaneArray.Reserve(ref coefficients, design.Size);
        for (int column = 0; column < design.Size; column++)
        {
            coefficients[column] = design.Origin[column] - likelihood.Residual[column];
        }

        ofCoefficients.Reset(design.Size, design.Size);
        ofCoefficients.Add(1, likelihood.Covariance);
        carried.Reset(2, design.Size);
    }

    private LaneMatrix MeansAt(int visit)
    {
        if (visit != visitOfMeans)
        {
            design.FindMeans(Visits.IndexOf(visitOfMeans = visit), means);
        }

        return means;
    }

    /// <summary>C times a combination of the columns. It lasts until the next call.</summary>
    private ReadOnlySpan<double> Carry(ReadOnlySpan<double> combination)
    {
        ofCoefficients.Combine(combination, carried.Vectors(0));
        return carried.Row(0);
    }

    /// <summary>The parameters' covariance is twice the inverse Hessian, since the loss is −2 ln L.</summary>
    private (double Value, double Se, double Degrees) Describe(ReadOnlySpan<double> combination)
    {
        ReadOnlySpan<double> own = Carry(combination);
        double variance = ScalarMath.Dot(combination, own);
        Span<double> gradient = stackalloc double[model.Parameters];
        for (int a = 0; a < gradient.Length; a++)
        {
            sandwiches[a].Combine(own, carried.Vectors(1));
            gradient[a] = ScalarMath.Dot(own, carried.Row(1));
        }

        Cholesky.SolveLower(root, gradient.Length, gradient);
        return (
            ScalarMath.Dot(combination, coefficients),
            Math.Sqrt(variance),
            variance * variance / ScalarMath.Dot(gradient, gradient));
    }
}
