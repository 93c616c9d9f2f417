namespace DoseGrain.Statistics;

/// <summary>
/// The mixed model's restricted likelihood at one covariance Σ of the visits. Its loss is −2 ln L up to a constant:
/// Σᵢ ln |Σᵢ| + ln |XᵀWX| + rᵀWr, with W the inverse of each patient's covariance and r the residuals. Below,
/// C = (XᵀWX)⁻¹, Z = W X, u = W r, and Vₐ is the derivative of Σ by a parameter. It is a workspace that fits share, and
/// allocates nothing once it has grown.
/// </summary>
internal sealed class RestrictedLikelihood
{
    /// <summary>A visit that earlier visits predict up to this share of its variance makes Σ singular.</summary>
    private const double LeastPivot = 1e-9;

    private const double LeastResidualShare = 0.1;

    private readonly List<PatternWeights> weights = [];
    private readonly List<LaneMatrix> carriedSandwiches = [];
    private readonly LaneMatrix inverseRoot = new();
    private readonly LaneMatrix gradient = new();
    private readonly LaneMatrix sum = new();
    private readonly LaneMatrix product = new();
    private readonly LaneMatrix scratch = new();
    private MixedModelDesign design = null!;
    private CovarianceModel model = null!;
    private double[] lower = [];
    private double[] residual = [];

    public double Loss { get; private set; }

    /// <summary>Whether rᵀWr is a small difference of sums, because the design's origin is far from this fit.</summary>
    public bool LosesDigits { get; private set; }

    /// <summary>The combination of the design's columns that gives r. The outcomes' weight is 1.</summary>
    public ReadOnlySpan<double> Residual => residual.AsSpan(0, design.Size + 1);

    /// <summary>The coefficients' covariance C.</summary>
    public LaneMatrix Covariance { get; } = new();

    private ReadOnlySpan<PatternSums> Patterns => design.Data.Patterns;

    private int Slots => design.Data.Slots;

    /// <summary>The loss's derivative by a parameter. Its gradient in Σ is Σᵢ (W − Z C Zᵀ − u uᵀ).</summary>
    public double Slope(int parameter) => model.Trace(parameter, gradient);

    /// <summary>Moves to a model's present Σ. The other members then describe the likelihood there.</summary>
    /// <returns>False unless Σ is positive definite.</returns>
    public bool Evaluate(MixedModelDesign data, CovarianceModel covariance)
    {
        (design, model, Loss) = (data, covariance, 0);
        (int visits, int size) = (design.Data.Visits.Length, design.Size + 1);
        LaneArray.Reserve(ref lower, size * size);
        model.Matrix.CopyTo(lower);
        if (Cholesky.FirstDependent(lower, visits, LeastPivot) >= 0)
        {
            return false;
        }

        Extend(weights, Patterns.Length);
        lower.AsSpan(0, size * size).Clear();
        for (int p = 0; p < Patterns.Length; p++)
        {
            Loss += Patterns[p].Patients * weights[p].Invert(Patterns[p], model.Matrix, visits, Slots);
            Patterns[p].AddOverColumns(weights[p].Inverse, lower, size);
        }

        double squares = lower[(size * size) - 1];
        if (!Cholesky.Factor(lower, size))
        {
            return false;
        }

        // The outcomes are the last column, so the square of the last pivot is rᵀWr.
        double pivot = lower[(size * size) - 1];
        Loss += Cholesky.LogDeterminant(lower, size) - (2 * Math.Log(pivot)) + (pivot * pivot);
        LosesDigits = pivot * pivot < LeastResidualShare * squares;
        Solve(size, pivot);
        gradient.Reset(Slots, Slots);
        for (int p = 0; p < Patterns.Length; p++)
        {
            weights[p].FindSums(Patterns[p], Covariance, residual);
            gradient.Add(Patterns[p].Patients, weights[p].Inverse);
            gradient.Add(-1, weights[p].Leverages);
            gradient.Add(-1, weights[p].Scores);
        }

        return double.IsFinite(Loss);
    }

    /// <summary>
    /// The average information, which approximates the loss's Hessian cheaply and is never indefinite: Σᵢ uᵀVₐW V_b u −
    /// sₐᵀC s_b, with sₐ = Σᵢ ZᵀVₐu.
    /// </summary>
    public void AverageInformation(Span<double> information)
    {
        int parameters = model.Parameters;
        FindShifts(scratch);
        product.SetProduct(scratch, Covariance);
        for (int a = 0; a < parameters; a++)
        {
            sum.Reset(Slots, Slots);
            for (int p = 0; p < Patterns.Length; p++)
            {
                weights[p].AddSandwich(model.Derivative(a), weights[p].Scores, sum);
            }

            for (int b = 0; b <= a; b++)
            {
                information[(a * parameters) + b] =
                    model.Trace(b, sum) - ScalarMath.Dot(product.Row(a), scratch.Row(b));
            }
        }
    }

    /// <summary>
    /// The loss's Hessian. Where Σ is linear in the parameters, it is twice the average information, less
    /// Σᵢ tr((W − 2 Z C Zᵀ) VₐW V_b) + tr(C QₐC Q_b). Like that information, only its lower triangle counts.
    /// </summary>
    /// <param name="sandwiches">Gets Qₐ = Σᵢ ZᵀVₐZ for each parameter. The derivative of C is C Qₐ C.</param>
    public void Hessian(Span<double> hessian, List<LaneMatrix> sandwiches)
    {
        int parameters = model.Parameters;
        AverageInformation(hessian);
        ScalarMath.Scale(hessian, 2);
        model.AddCurvature(gradient, hessian);
        Extend(sandwiches, parameters);
        Extend(carriedSandwiches, parameters);
        for (int a = 0; a < parameters; a++)
        {
            FindSandwich(model.Derivative(a), sandwiches[a], sum);
            carriedSandwiches[a].SetProduct(Covariance, sandwiches[a]);
            scratch.SetTranspose(carriedSandwiches[a]);
            for (int b = 0; b <= a; b++)
            {
                hessian[(a * parameters) + b] -= model.Trace(b, sum) + scratch.Dot(carriedSandwiches[b]);
            }
        }
    }

    private static void Extend<T>(List<T> list, int count)
        where T : new()
    {
        while (list.Count < count)
        {
            list.Add(new T());
        }
    }

    /// <summary>The last row of the factor's inverse gives the residuals, and the others give C.</summary>
    private void Solve(int size, double pivot)
    {
        inverseRoot.SetInverseOfLower(lower, size, size);
        LaneArray.Reserve(ref residual, size);
        inverseRoot.Row(size - 1).CopyTo(residual);
        ScalarMath.Scale(residual.AsSpan(0, size), pivot);
        Covariance.Reset(size - 1, size - 1);
        for (int k = 0; k < size - 1; k++)
        {
            Covariance.AddOuter(inverseRoot.Row(k)[..(k + 1)], inverseRoot.Vectors(k)[..LaneArray.VectorsFor(k + 1)]);
        }
    }

    /// <summary>Finds each sₐ, as a row, from each column's Σᵢ z uᵀ over the visits.</summary>
    private void FindShifts(LaneMatrix shifts)
    {
        int slots = Slots;
        sum.Reset(design.Size * slots, slots);
        for (int p = 0; p < Patterns.Length; p++)
        {
            foreach ((int column, int place, int slot) in Patterns[p].Terms)
            {
                if (column < design.Size)
                {
                    sum.AddOuter(
                        weights[p].Inverse.Row(slot), weights[p].ScoresByVariable.Vectors(place), column * slots);
                }
            }
        }

        shifts.Reset(model.Parameters, design.Size);
        for (int a = 0; a < model.Parameters; a++)
        {
            for (int column = 0; column < design.Size; column++)
            {
                shifts[a, column] = model.Trace(a, sum, column * slots);
            }
        }
    }

    /// <summary>Finds Qₐ, and Σᵢ W Vₐ(W − 2 Z C Zᵀ).</summary>
    private void FindSandwich(ReadOnlySpan<CovarianceEntry> derivative, LaneMatrix sandwich, LaneMatrix overVisits)
    {
        int size = design.Size + 1;
        lower.AsSpan(0, size * size).Clear();
        overVisits.Reset(Slots, Slots);
        product.Reset(Slots, Slots);
        for (int p = 0; p < Patterns.Length; p++)
        {
            scratch.Reset(Slots, Slots);
            weights[p].AddSandwich(derivative, weights[p].Inverse, scratch);
            weights[p].AddSandwich(derivative, weights[p].Leverages, product);
            Patterns[p].AddOverColumns(scratch, lower, size);
            overVisits.Add(Patterns[p].Patients, scratch);
        }

        overVisits.Add(-2, product);
        sandwich.SetSymmetric(lower, size, design.Size);
    }
}
