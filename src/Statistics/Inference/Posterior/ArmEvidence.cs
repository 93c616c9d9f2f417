namespace DoseGrain.Statistics;

/// <summary>
/// What a trial's estimates y, with precision P, say about a curve e₀ + Δ g, in the form that the quadrature needs.
/// Estimates are turned so that benefit is positive, and centred on their weighted mean ȳ, which leaves residuals r. A
/// comparator's mean has a flat prior, so its estimate says nothing about the curve. The buffers are reused.
/// </summary>
internal sealed class ArmEvidence
{
    private readonly CurvePrior prior;
    private readonly int[] places;
    private readonly int[] rows;
    private readonly double[] levels;
    private readonly double[] scores;
    private readonly double[] residuals;
    private readonly Part[] parts;
    private double[] precision = [];
    private double[] covariance = [];
    private double[] units = [];
    private int count;
    private bool areIndependent;

    /// <summary>1ᵀP1: the precision of ȳ.</summary>
    private double total;

    public ArmEvidence(CurvePrior prior)
    {
        this.prior = prior;
        int most = prior.Doses.Count;
        (places, rows) = (new int[most], new int[most]);
        (levels, scores, residuals) = (new double[most], new double[most], new double[most]);
        parts = new Part[prior.Control?.Parts.Length ?? 1];
    }

    /// <summary>One for each part of the control's prior.</summary>
    public ReadOnlySpan<Part> Parts => parts;

    /// <summary>The control's estimate with its own sign, and its variance; NaN if it has none.</summary>
    public (double Mean, double Variance) Control { get; private set; }

    /// <returns>Whether there is an estimate, and their covariance is positive definite.</returns>
    public bool Update(ArmEstimates estimates)
    {
        (count, Control) = (0, (double.NaN, double.NaN));
        for (int i = 0; i < estimates.Count; i++)
        {
            if (prior.Doses.RowOf(estimates.Doses[i]) is >= 0 and int row)
            {
                Control = row == 0 ? (estimates.Means[i], CovarianceOf(estimates, i, i)) : Control;
                (places[count], rows[count], residuals[count]) = (i, row, prior.Direction * estimates.Means[i]);
                count++;
            }
        }

        if (count == 0 || !FindPrecision(estimates))
        {
            return false;
        }

        (double mean, double squares) = Centre();
        SetParts(mean, squares);
        return double.IsFinite(squares);
    }

    /// <summary>Projects eight shapes on the data.</summary>
    /// <param name="shape">The shapes by row.</param>
    /// <param name="level">Gets their weighted means, 1ᵀPg / 1ᵀP1.</param>
    /// <param name="score">Gets gᵀPr.</param>
    /// <returns>
    /// The information on Δ under a flat prior of the control: gᵀPg less the part that the level takes.
    /// </returns>
    [MethodImpl(Kernel.Options)]
    public Lanes Project(ReadOnlySpan<Lanes> shape, out Lanes level, out Lanes score)
    {
        (Lanes mean, Lanes product, Lanes square) = (Lanes.Zero, Lanes.Zero, Lanes.Zero);
        for (int i = rows[0] == 0 ? 1 : 0; i < count; i++)
        {
            Lanes own = shape[rows[i]];
            Lanes weighted = own * precision[areIndependent ? i : i * (count + 1)];
            for (int j = 0; !areIndependent && j < i; j++)
            {
                weighted = LaneMath.MultiplyAdd(shape[rows[j]], Lanes.Of(2 * precision[(i * count) + j]), weighted);
            }

            mean = LaneMath.MultiplyAdd(own, Lanes.Of(levels[i]), mean);
            product = LaneMath.MultiplyAdd(own, Lanes.Of(scores[i]), product);
            square = LaneMath.MultiplyAdd(own, weighted, square);
        }

        (level, score) = (mean, product);
        return Vector512.MaxNative(square - (total * mean * mean), Lanes.Zero);
    }

    private bool FindPrecision(ArmEstimates estimates)
    {
        areIndependent = estimates.AreIndependent;
        LaneArray.Reserve(ref precision, areIndependent ? count : count * count);
        if (areIndependent)
        {
            bool positive = true;
            for (int i = 0; i < count; i++)
            {
                precision[i] = 1 / CovarianceOf(estimates, places[i], places[i]);
                positive &= precision[i] is > 0 and < double.PositiveInfinity;
            }

            return positive;
        }

        LaneArray.Reserve(ref covariance, count * count);
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                covariance[(i * count) + j] = CovarianceOf(estimates, places[i], places[j]);
            }
        }

        return Cholesky.TryInvert(covariance, count, precision);
    }

    /// <summary>With each arm's own variance, where the study's test asks for that.</summary>
    private double CovarianceOf(ArmEstimates estimates, int one, int other)
    {
        if (estimates.ByArm is not { } byArm)
        {
            return estimates.Covariance(one, other) + estimates.SharedVariance;
        }

        LaneArray.Reserve(ref units, 2 * estimates.Count);
        units.AsSpan().Clear();
        units[one] = units[estimates.Count + other] = 1;
        return byArm.Covariance(units.AsSpan(0, estimates.Count), units.AsSpan(estimates.Count, estimates.Count));
    }

    /// <returns>ȳ and rᵀPr.</returns>
    private (double Mean, double Squares) Centre()
    {
        scores.AsSpan(0, count).Fill(1);
        Multiply(scores, levels);
        (total, double mean, double squares) = (0, 0, 0);
        for (int i = 0; i < count; i++)
        {
            total += levels[i];
        }

        for (int i = 0; i < count; i++)
        {
            levels[i] /= total;
            mean += levels[i] * residuals[i];
        }

        for (int i = 0; i < count; i++)
        {
            residuals[i] -= mean;
        }

        Multiply(residuals, scores);
        for (int i = 0; i < count; i++)
        {
            squares += residuals[i] * scores[i];
        }

        return (mean, squares);
    }

    private void Multiply(double[] vector, double[] product)
    {
        for (int i = 0; i < count; i++)
        {
            product[i] = areIndependent ? precision[i] * vector[i] : 0;
            for (int j = 0; !areIndependent && j < count; j++)
            {
                product[i] += precision[(i * count) + j] * vector[j];
            }
        }
    }

    /// <summary>The constants are such that no shape has a marginal likelihood above 1.</summary>
    private void SetParts(double mean, double squares)
    {
        double constant = -0.5 * (squares + Math.Pow(prior.EffectMean / prior.EffectSd, 2));
        if (prior.Control is not { Parts: var mixture })
        {
            parts[0] = new Part(0, 0, constant);
            return;
        }

        double sum = 0;
        foreach (NormalPart part in mixture)
        {
            sum += part.Weight / Math.Sqrt(part.Variance + (1 / total));
        }

        for (int j = 0; j < parts.Length; j++)
        {
            double own = 1 / (mixture[j].Variance + (1 / total));
            double gap = mean - (prior.Direction * mixture[j].Mean);
            double share = mixture[j].Weight * Math.Sqrt(own) / sum;
            parts[j] = new Part(own, own * gap, constant + Math.Log(share) - (0.5 * own * gap * gap));
        }
    }

    /// <summary>What one normal part of the control's prior adds.</summary>
    /// <param name="Precision">Of ȳ about the part's mean, without an effect; 0 for a flat prior.</param>
    /// <param name="Score">That precision times the distance of ȳ from the part's mean.</param>
    /// <param name="LogWeight">The terms of the log marginal likelihood that are the same for every shape.</param>
    internal readonly record struct Part(double Precision, double Score, double LogWeight);
}
