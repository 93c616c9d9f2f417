using System.Runtime.InteropServices;
using static DoseGrain.Statistics.CovarianceStructure;

namespace DoseGrain.Statistics;

/// <summary>An entry of the derivative of the visits' covariance Σ by one parameter.</summary>
internal readonly record struct CovarianceEntry(int Row, int Column, double Value);

/// <summary>
/// A <see cref="CovarianceStructure"/> as a function Σ(θ), with parameters whose size is about 1. An entry of Σ is the
/// product of two SDs and a power of one more parameter. The SDs' parameters come first, and are their logarithms. An
/// unstructured Σ has none of these, and is linear in θ.
/// </summary>
internal sealed class CovarianceModel(CovarianceStructure structure)
{
    /// <summary>A start with a higher correlation is too near to singular.</summary>
    private const double HighestStart = 0.9;

    /// <summary>Residuals below this share of the outcomes' range are rounding error.</summary>
    private const double LeastSpread = 1e-9;

    private readonly List<List<CovarianceEntry>> derivatives = [];
    private int[] visits = [];
    private double[] spreads = [];
    private double[] sds = [];
    private double[] theta = [];
    private double[] matrix = [];
    private double rounding;
    private int variances;
    private int size;

    public int Parameters { get; private set; }

    public ReadOnlySpan<double> Theta => theta.AsSpan(0, Parameters);

    /// <summary>Σ, row by row.</summary>
    public ReadOnlySpan<double> Matrix => matrix.AsSpan(0, size * size);

    /// <summary>The entries of ∂Σ / ∂θ by one parameter that can differ from 0, row by row.</summary>
    public ReadOnlySpan<CovarianceEntry> Derivative(int parameter) => CollectionsMarshal.AsSpan(derivatives[parameter]);

    /// <summary>Starts from each visit's SD and the visits' mean correlation.</summary>
    /// <param name="residuals">Has the residuals of least squares for its outcomes.</param>
    /// <returns>False if the model leaves no residuals.</returns>
    public bool Start(MixedModelData residuals)
    {
        Reset(residuals.Visits);
        rounding = LeastSpread * residuals.Scale;
        (double widest, double sum, int pairs) = (0, 0, 0);
        for (int i = 0; i < size; i++)
        {
            spreads[i] = Math.Sqrt(residuals.MeanProduct(i, i));
            widest = Math.Max(widest, spreads[i]);
            for (int k = 0; k < i; k++)
            {
                double one = residuals.MeanProduct(i, k) / (spreads[i] * spreads[k]);
                (sum, pairs) = double.IsFinite(one) ? (sum + one, pairs + 1) : (sum, pairs);
            }
        }

        Span<double> own = spreads.AsSpan(0, size);
        foreach (ref double spread in own)
        {
            spread = spread > rounding ? spread : widest;
        }

        own[..(variances == 1 ? size : 0)].Fill(ScalarMath.Sum(own) / size);
        theta.AsSpan().Fill(Math.Clamp(sum / Math.Max(pairs, 1), 0, HighestStart));
        theta.AsSpan(0, variances).Clear();
        for (int i = 0; i < size && structure == Unstructured; i++)
        {
            theta[FactorOf(i, i).Parameter] = 1;
        }

        MoveTo(Theta);
        return widest > rounding;
    }

    /// <summary>Whether some visit's variance is no more than rounding error.</summary>
    public bool HasExactVisit()
    {
        bool exact = false;
        for (int i = 0; i < size; i++)
        {
            exact |= matrix[i * (size + 1)] <= rounding * rounding;
        }

        return exact;
    }

    public void MoveTo(ReadOnlySpan<double> parameters)
    {
        parameters.CopyTo(theta);
        for (int a = 0; a < Parameters; a++)
        {
            derivatives[a].Clear();
        }

        for (int i = 0; i < size; i++)
        {
            sds[i] = spreads[i] * (variances > 0 ? Math.Exp(theta[VarianceOf(i)]) : 1);
        }

        for (int entry = 0; entry < size * size; entry++)
        {
            (int i, int k) = Math.DivRem(entry, size);
            (int parameter, int power) = FactorOf(i, k);
            double value = matrix[entry] = Entry(i, k, order: 0);
            if (variances > 0)
            {
                derivatives[VarianceOf(i)].Add(new(i, k, VarianceOf(i) == VarianceOf(k) ? 2 * value : value));
            }

            if (VarianceOf(i) != VarianceOf(k))
            {
                derivatives[VarianceOf(k)].Add(new(i, k, value));
            }

            if (power > 0)
            {
                derivatives[parameter].Add(new(i, k, Entry(i, k, order: 1)));
            }
        }
    }

    /// <summary>The trace of ∂Σ / ∂θ times a matrix over the visits, which may start at a later row.</summary>
    public double Trace(int parameter, LaneMatrix other, int firstRow = 0)
    {
        double sum = 0;
        foreach ((int row, int column, double value) in Derivative(parameter))
        {
            sum += value * other[firstRow + row, column];
        }

        return sum;
    }

    /// <summary>Adds the part of a function's Hessian in θ that comes from the curvature of Σ(θ).</summary>
    /// <param name="gradient">The function's gradient in Σ.</param>
    public void AddCurvature(LaneMatrix gradient, Span<double> hessian)
    {
        for (int entry = 0; entry < size * size && variances > 0; entry++)
        {
            (int i, int k) = Math.DivRem(entry, size);
            int parameter = FactorOf(i, k).Parameter;
            (double value, double slope) = (gradient[i, k] * matrix[entry], gradient[i, k] * Entry(i, k, order: 1));
            hessian[parameter * (Parameters + 1)] += gradient[i, k] * Entry(i, k, order: 2);
            foreach (int a in (ReadOnlySpan<int>)[VarianceOf(i), VarianceOf(k)])
            {
                hessian[(a * Parameters) + VarianceOf(i)] += value;
                hessian[(a * Parameters) + VarianceOf(k)] += value;
                hessian[(a * Parameters) + parameter] += slope;
                hessian[(parameter * Parameters) + a] += slope;
            }
        }
    }

    /// <param name="analysed">The visits' numbers in the study, from which their distances follow.</param>
    private void Reset(ReadOnlySpan<int> analysed)
    {
        size = analysed.Length;
        variances = structure == Unstructured ? 0 : structure is Toeplitz or Ar1 or CompoundSymmetry ? 1 : size;
        Parameters = variances + structure switch
        {
            Unstructured => size * (size + 1) / 2,
            Toeplitz or HeterogeneousToeplitz => analysed[^1] - analysed[0],
            _ => Math.Min(size - 1, 1),
        };
        LaneArray.Reserve(ref visits, size);
        LaneArray.Reserve(ref spreads, size);
        LaneArray.Reserve(ref sds, size);
        LaneArray.Reserve(ref theta, Parameters);
        LaneArray.Reserve(ref matrix, size * size);
        analysed.CopyTo(visits);
        while (derivatives.Count < Parameters)
        {
            derivatives.Add([]);
        }
    }

    private int VarianceOf(int visit) => variances > 1 ? visit : 0;

    /// <summary>The parameter whose power multiplies two visits' SDs.</summary>
    private (int Parameter, int Power) FactorOf(int one, int other)
    {
        (int later, int earlier) = (Math.Max(one, other), Math.Min(one, other));
        int distance = visits[later] - visits[earlier];
        return structure switch
        {
            Unstructured => ((later * (later + 1) / 2) + earlier, 1),
            _ when distance == 0 => (0, 0),
            Toeplitz or HeterogeneousToeplitz => (variances + distance - 1, 1),
            Ar1 or HeterogeneousAr1 => (variances, distance),
            _ => (variances, 1),
        };
    }

    /// <summary>An entry of Σ, differentiated so many times by the parameter of its <see cref="FactorOf"/>.</summary>
    private double Entry(int one, int other, int order)
    {
        (int parameter, int power) = FactorOf(one, other);
        double value = sds[one] * sds[other];
        for (int k = 0; k < Math.Max(power, order); k++)
        {
            value *= k < order ? power - k : theta[parameter];
        }

        return value;
    }
}
