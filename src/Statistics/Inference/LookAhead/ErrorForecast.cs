namespace DoseGrain.Statistics;

/// <summary>
/// A trial's expected final effect error, given how its remaining patients are allocated. It simulates possible
/// remainders of the trial, called endings, from the posterior, one in each lane, and analyses each with
/// <see cref="FittableShapes"/>.
/// </summary>
/// <param name="pairs">The fewest antithetic pairs of endings for each candidate.</param>
internal sealed class ErrorForecast(ShapePosterior posterior, FittableShapes shapes, int levels, int pairs)
{
    /// <summary>
    /// A candidate is left out if its posterior probability is below this share of 1 / (number of candidates).
    /// </summary>
    private const double Negligible = 0.03;

    /// <summary>
    /// Each ending has deviates for the intercept a and the scale β, followed by one for each dose level.
    /// </summary>
    private const int TruthDeviates = 2;

    /// <summary>By candidate, the normal deviates of its endings. Every trial uses the same deviates.</summary>
    private readonly LaneArray[][] endings =
        [.. posterior.Truths.Select((_, k) => MatchedDeviates.Of(RandomKey.Of(k), TruthDeviates + levels, pairs))];

    /// <summary>By level: the final patients, and the standard deviation of the sum of future outcomes.</summary>
    private readonly double[] final = new double[levels];
    private readonly double[] noise = new double[levels];

    /// <summary>For each shape: 1 / Σ n (s − s̄)², and its penalty in units of the residual sum of squares.</summary>
    private readonly double[] precisions = new double[shapes.Count];
    private readonly double[] penalties = new double[shapes.Count];

    /// <summary>For each level, n (ȳ − the mean of all outcomes) at the end of the trial.</summary>
    private readonly LaneArray sums = new(levels);
    private double patients;

    /// <summary>Forecasts from the posterior's last update. Pending outcomes are assumed to arrive.</summary>
    /// <param name="coming">The patients still to be enrolled, by level.</param>
    /// <returns>The number of further doses needed to fit any curve, and the expected error.</returns>
    public (int Lacking, double Error) Of(ReadOnlySpan<double> coming)
    {
        int lacking = Prepare(coming);
        double error = 0;
        double probability = 0;
        for (int k = 0; k < endings.Length; k++)
        {
            PossibleTruth truth = posterior.Truths[k];
            if (truth.Probability * endings.Length < Negligible)
            {
                continue;
            }

            probability += truth.Probability;
            foreach (LaneArray deviates in endings[k])
            {
                error += truth.Probability * MeanError(truth, deviates.Vectors) / endings[k].Length;
            }
        }

        return (lacking, error / probability);
    }

    /// <returns>
    /// The number of further doses that the simplest curve needs. The forecast fits that curve even so.
    /// </returns>
    private int Prepare(ReadOnlySpan<double> coming)
    {
        int doses = 0;
        patients = 0;
        for (int i = 0; i < levels; i++)
        {
            final[i] = posterior.Enrolled[i] + coming[i];
            patients += final[i];
            noise[i] = posterior.Sd * Math.Sqrt(final[i] - posterior.Observed[i]);
            doses += final[i] > 0 ? 1 : 0;
        }

        int fitted = Math.Max(doses, shapes.FewestDosesNeeded);
        for (int shape = 0; shape < penalties.Length; shape++)
        {
            precisions[shape] = Precision(shapes.Effects.AsSpan(shape * levels, levels));
            penalties[shape] = shapes.DosesNeeded[shape] > fitted
                ? double.PositiveInfinity
                : posterior.Sd * posterior.Sd * shapes.Penalties[shape];
        }

        return fitted - doses;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Precision(ReadOnlySpan<double> shape)
    {
        // A shape that is constant on the doses in use, but for rounding, gets the slope 0.
        const double Constant = 1e-12;
        double sum = 0;
        double squares = 0;
        for (int i = 1; i < shape.Length; i++)
        {
            sum += final[i] * shape[i];
            squares += final[i] * shape[i] * shape[i];
        }

        double spread = squares - (sum * sum / patients);
        return spread > Constant * patients ? 1 / spread : 0;
    }

    private double MeanError(PossibleTruth truth, ReadOnlySpan<Lanes> deviates)
    {
        Lanes scale = truth.Scale + (truth.ScaleSd * deviates[1]);
        Complete(truth, scale, deviates);
        (Lanes chosen, Lanes products) = Select();
        double error = 0;
        for (int lane = 0; lane < LaneArray.Width; lane++)
        {
            int shape = (int)chosen[lane];
            (double slope, double trueScale) = (products[lane] * precisions[shape], scale[lane]);
            ReadOnlySpan<double> effects = shapes.Effects.AsSpan(shape * levels, levels);
            for (int i = 1; i < effects.Length; i++)
            {
                error += Math.Abs((slope * effects[i]) - (trueScale * truth.Effects[i]));
            }
        }

        return error / (LaneArray.Width * (levels - 1));
    }

    /// <summary>Adds the outcomes still to come to those so far.</summary>
    [MethodImpl(Kernel.Options)]
    private void Complete(PossibleTruth truth, in Lanes scale, ReadOnlySpan<Lanes> deviates)
    {
        Lanes intercept = (posterior.InterceptSd * deviates[0]) - (truth.Center * scale);
        Lanes total = Lanes.Zero;
        for (int i = 0; i < levels; i++)
        {
            Lanes expected = (final[i] - posterior.Observed[i]) * (intercept + (truth.Effects[i] * scale));
            Lanes sum = posterior.Deviations[i] + expected + (noise[i] * deviates[TruthDeviates + i]);
            sums[i] = sum;
            total += sum;
        }

        for (int i = 0; i < levels; i++)
        {
            sums[i] -= final[i] / patients * total;
        }
    }

    /// <summary>A shape s lowers the residual sum of squares by x² / Σ n (s − s̄)², where x = Σ n (s − s̄) ȳ.</summary>
    /// <returns>The shape of least AIC, and its x.</returns>
    [MethodImpl(Kernel.Options)]
    private (Lanes Shape, Lanes Product) Select()
    {
        (Lanes best, Lanes chosen, Lanes products) = (Lanes.Of(double.NegativeInfinity), Lanes.Zero, Lanes.Zero);
        ReadOnlySpan<Lanes> above = sums.Slice(1, levels - 1);
        Lanes index = Lanes.Zero;
        for (int shape = 0; shape < penalties.Length; shape++, index += Lanes.One)
        {
            ReadOnlySpan<double> effects = shapes.Effects.AsSpan((shape * levels) + 1, above.Length);
            Lanes x = Lanes.Zero;
            for (int i = 0; i < above.Length; i++)
            {
                x = LaneMath.MultiplyAdd(Lanes.Of(effects[i]), above[i], x);
            }

            Lanes gain = (precisions[shape] * x * x) - Lanes.Of(penalties[shape]);
            Lanes better = gain > best;
            chosen = better.Choose(index, chosen);
            products = better.Choose(x, products);
            best = better.Choose(gain, best);
        }

        return (chosen, products);
    }
}
