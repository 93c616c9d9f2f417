using static DoseGrain.Statistics.TrustRegion;

namespace DoseGrain.Statistics;

/// <summary>
/// Descends a profile deviance D to its nearest minimum within the bounds, by a trust-region method (Nocedal and Wright
/// 2006, algorithm 4.1) in a box. A step d minimises −2 gᵀd + dᵀ(G + C) d, where g and G are Gauss–Newton's gradient
/// and curvature. Noisy data leave residuals too large to ignore, so C learns the rest of the Hessian from the steps
/// (Dennis, Gay and Welsch 1981), by symmetric rank-one updates. Lengths are shares of the axes.
/// </summary>
/// <param name="tolerance">A descent ends once the predicted decrease is below this share of the deviance.</param>
internal sealed class Descent(FitSpace space, Family family, double tolerance, Penalty[] penalties)
{
    /// <summary>Descents take a handful of steps. This limit ends one that creeps along a flat ridge.</summary>
    private const int MostSteps = 200;

    /// <summary>The most steps that are accepted unchecked because their gain is lost in rounding.</summary>
    private const int MostTrustedSteps = 4;

    /// <summary>
    /// If a step raises the deviance by this share, its predicted linear parameters are a poor start.
    /// </summary>
    private const double ImplausibleRise = 0.1;

    /// <summary>The deviance's rounding error, as shares of its scale and of <see cref="Sample.Rounding"/>.</summary>
    private const double RelativeNoise = 1e-14;
    private const double RoundingNoise = 0.01;

    private readonly int searched = space.Searched.Length;
    private readonly BoxQuadratic quadratic = new(space.Searched.Length);
    private readonly double[] position = new double[space.Searched.Length];
    private readonly double[] step = new double[space.Searched.Length];
    private readonly double[] gradient = new double[space.Searched.Length];
    private readonly double[] unexplained = new double[space.Searched.Length];
    private readonly double[] curvature = new double[space.Searched.Length * space.Searched.Length];
    private readonly double[] correction = new double[space.Searched.Length * space.Searched.Length];
    private readonly double[] total = new double[space.Searched.Length * space.Searched.Length];
    private readonly double[] drift = new double[space.Searched.Length * space.Linear.Length];

    public VariableProjection Projection { get; } = new(space, family, tolerance, penalties);

    /// <summary>All parameters where the last run ended.</summary>
    public double[] Values { get; } = new double[space.Model.Values.Length];

    /// <param name="start">All parameters; the linear ones do not matter.</param>
    /// <param name="toBeat">The descent stops once it is clearly converging to a deviance above this.</param>
    public double Run(Sample sample, ReadOnlySpan<double> start, double toBeat) =>
        Finish(sample, Stand(sample, start), toBeat, double.NegativeInfinity);

    /// <summary>Like <see cref="Run"/>, from a fit whose linear parameters are a good start too.</summary>
    /// <param name="goodEnough">The descent stops once the deviance is at most this.</param>
    public double Continue(
        Sample sample,
        ReadOnlySpan<double> start,
        double toBeat = double.PositiveInfinity,
        double goodEnough = double.NegativeInfinity)
    {
        Place(start);
        return Finish(sample, Evaluate(sample), toBeat, goodEnough);
    }

    /// <summary>Evaluates the start of a <see cref="Run"/>, without descending.</summary>
    public double Stand(Sample sample, ReadOnlySpan<double> start)
    {
        Place(start);
        Projection.Restart(sample);
        return Evaluate(sample);
    }

    /// <inheritdoc cref="VariableProjection.Expand"/>
    public void Expand(Sample sample, ReadOnlySpan<double> at, Span<double> gradientThere, Span<double> curvatureThere)
    {
        Projection.Predictor.Set(at);
        _ = Projection.Evaluate(sample);
        Projection.Expand(gradientThere, curvatureThere, drift);
    }

    /// <param name="achieved">The step's actual gain over its predicted gain.</param>
    private static double NextRadius(double radius, double length, double achieved) =>
        achieved > GoodRatio ? Math.Max(radius, Growth * length)
        : achieved > PoorRatio ? radius
        : Shrinkage * length;

    private void Place(ReadOnlySpan<double> start)
    {
        Predictor predictor = Projection.Predictor;
        predictor.Set(start);
        for (int a = 0; a < searched; a++)
        {
            Axis axis = space.Axes[a];
            position[a] = axis.Position(start[space.Searched[a]]);
            predictor.Set(space.Searched[a], Math.Clamp(start[space.Searched[a]], axis.Low, axis.High));
        }
    }

    private double Evaluate(Sample sample)
    {
        double deviance = Projection.Evaluate(sample);
        Projection.Predictor.Values.CopyTo(Values);
        return deviance;
    }

    private double Finish(Sample sample, double deviance, double toBeat, double goodEnough) =>
        searched > 0 && double.IsFinite(deviance) && deviance > goodEnough
            ? Descend(sample, deviance, toBeat, goodEnough)
            : deviance;

    private double Descend(Sample sample, double deviance, double toBeat, double goodEnough)
    {
        Projection.Expand(gradient, curvature, drift);
        correction.AsSpan().Clear();
        double radius = FirstRadius;

        // The quadratic model's relative error in the last step, which predicts the gain left after the next.
        double mismatch = FirstMismatch;
        int trusted = 0;
        for (int round = 0; round < MostSteps && trusted < MostTrustedSteps && radius > LeastRadius; round++)
        {
            double scale = deviance + sample.Baseline;
            double gain = Propose(radius);
            double length = gain > tolerance * scale ? Move() : 0;
            if (length == 0 || (length < ShortStep * radius && deviance - (GreatestDepth * gain) > toBeat))
            {
                break;
            }

            if (length < UncheckedLength && gain * mismatch * (searched == 1 ? mismatch : 1) < tolerance * scale)
            {
                Projection.Predictor.Values.CopyTo(Values);
                return deviance - gain;
            }

            double next = Projection.Evaluate(sample, deviance + (ImplausibleRise * scale), LinearSlack * gain);
            double noise = (RelativeNoise * scale) + (RoundingNoise * sample.Rounding);
            trusted += gain < noise ? 1 : 0;
            double achieved = gain < noise && next < deviance + noise ? 1 : (deviance - next) / gain;
            mismatch = gain < noise ? 1 : Math.Clamp(Math.Abs(1 - achieved), LeastMismatch, 1);
            radius = NextRadius(radius, length, achieved);
            if (next <= goodEnough)
            {
                Projection.Predictor.Values.CopyTo(Values);
                return next;
            }

            if (achieved > AcceptedRatio)
            {
                deviance = next;
                Accept();
            }
        }

        return deviance;
    }

    /// <returns>The predicted fall in the deviance, for the best step within the radius and the bounds.</returns>
    private double Propose(double radius)
    {
        for (int attempt = 0; attempt <= MostDecays && !IsCorrectionSafe(); attempt++)
        {
            for (int i = 0; i < correction.Length; i++)
            {
                correction[i] = attempt < MostDecays ? CorrectionDecay * correction[i] : 0;
            }
        }

        quadratic.Reset(searched, 0);
        WriteHessian(quadratic.Matrix);
        for (int a = 0; a < searched; a++)
        {
            quadratic.Set(a, gradient[a], -Math.Min(radius, position[a]), Math.Min(radius, 1 - position[a]));
        }

        return 2 * quadratic.Solve(Damping);
    }

    private bool IsCorrectionSafe()
    {
        WriteHessian(total);
        return searched == 1 ? total[0] > 0 : Cholesky.Factor(total, searched);
    }

    /// <summary>G + C.</summary>
    private void WriteHessian(Span<double> matrix)
    {
        for (int i = 0; i < matrix.Length; i++)
        {
            matrix[i] = curvature[i] + correction[i];
        }
    }

    /// <summary>Takes the step, with the linear parameters following to first order.</summary>
    /// <returns>The step's largest absolute component.</returns>
    private double Move()
    {
        double length = 0;
        for (int a = 0; a < searched; a++)
        {
            step[a] = quadratic[a];
            length = Math.Max(length, Math.Abs(step[a]));
            double target = step[a] >= 1 - position[a] ? 1 : position[a] + step[a];
            Projection.Predictor.Set(space.Searched[a], space.Axes[a].Value(target));
        }

        int[] linear = space.Linear;
        for (int j = 0; j < linear.Length; j++)
        {
            double value = Values[linear[j]];
            for (int a = 0; a < searched; a++)
            {
                value += drift[(a * linear.Length) + j] * step[a];
            }

            Projection.Predictor.Set(linear[j], value);
        }

        return length;
    }

    /// <summary>
    /// Keeps the step d, and updates C by r rᵀ / rᵀd, where r = g − g′ − (G′ + C) d is the change of the gradient that
    /// the new curvature leaves unexplained (Nocedal and Wright 2006, section 6.2).
    /// </summary>
    private void Accept()
    {
        Projection.Predictor.Values.CopyTo(Values);
        for (int a = 0; a < searched; a++)
        {
            position[a] = step[a] >= 1 - position[a] ? 1 : position[a] + step[a];
            unexplained[a] = gradient[a];
        }

        Projection.Expand(gradient, curvature, drift);
        double along = 0;
        double spread = 0;
        for (int a = 0; a < searched; a++)
        {
            unexplained[a] -= gradient[a];
            for (int b = 0; b < searched; b++)
            {
                unexplained[a] -= (curvature[(a * searched) + b] + correction[(a * searched) + b]) * step[b];
            }

            along += unexplained[a] * step[a];
            spread += Math.Abs(unexplained[a] * step[a]);
        }

        for (int a = 0; a < searched && Math.Abs(along) > LeastDenominator * spread; a++)
        {
            for (int b = 0; b < searched; b++)
            {
                correction[(a * searched) + b] += unexplained[a] * unexplained[b] / along;
            }
        }
    }
}
