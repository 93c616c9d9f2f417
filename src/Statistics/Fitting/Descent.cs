namespace DoseGrain.Statistics;

/// <summary>
/// Descends a profile to its nearest minimum within the bounds. Gauss–Newton steps in a trust region are corrected by
/// symmetric rank-one updates, since noisy data leave residuals too large to ignore.
/// </summary>
/// <param name="tolerance">The share of the deviance that a further step may still promise.</param>
internal sealed class Descent(FitSpace space, Family family, double tolerance, Penalty[] penalties)
{
    /// <summary>
    /// A minimum is taken to lie no deeper than this many times what a short step towards it promises.
    /// </summary>
    private const double Hopeless = 100;

    private readonly int size = space.Searched.Length;
    private readonly BoxQuadratic quadratic = new(space.Searched.Length);
    private readonly double[] position = new double[space.Searched.Length];
    private readonly double[] step = new double[space.Searched.Length];
    private readonly double[] gradient = new double[space.Searched.Length];
    private readonly double[] surprise = new double[space.Searched.Length];
    private readonly double[] curvature = new double[space.Searched.Length * space.Searched.Length];
    private readonly double[] correction = new double[space.Searched.Length * space.Searched.Length];
    private readonly double[] total = new double[space.Searched.Length * space.Searched.Length];
    private readonly double[] drift = new double[space.Searched.Length * space.Linear.Length];

    public VariableProjection Projection { get; } = new(space, family, tolerance, penalties);

    /// <summary>All parameters where the last run ended.</summary>
    public double[] Values { get; } = new double[space.Model.Values.Length];

    /// <param name="start">All parameters; the linear ones do not matter.</param>
    /// <param name="toBeat">The descent gives up once it is plainly settling above this deviance.</param>
    /// <returns>The deviance reached.</returns>
    public double Run(Sample sample, ReadOnlySpan<double> start, double toBeat)
    {
        Place(start);
        Projection.Restart(sample);
        return Finish(sample, toBeat);
    }

    /// <summary>Like <see cref="Run"/>, from a fit whose linear parameters are a good start too.</summary>
    public double Continue(Sample sample, ReadOnlySpan<double> start)
    {
        Place(start);
        return Finish(sample, double.PositiveInfinity);
    }

    /// <inheritdoc cref="VariableProjection.Expand"/>
    public void Expand(Sample sample, ReadOnlySpan<double> at, Span<double> slope, Span<double> bend)
    {
        Projection.Predictor.Set(at);
        _ = Projection.Evaluate(sample);
        Projection.Expand(slope, bend, drift);
    }

    private void Place(ReadOnlySpan<double> start)
    {
        Predictor predictor = Projection.Predictor;
        predictor.Set(start);
        for (int a = 0; a < size; a++)
        {
            Axis axis = space.Axes[a];
            position[a] = axis.Position(start[space.Searched[a]]);
            predictor.Set(space.Searched[a], Math.Clamp(start[space.Searched[a]], axis.Low, axis.High));
        }
    }

    private double Finish(Sample sample, double toBeat)
    {
        double deviance = Projection.Evaluate(sample);
        Projection.Predictor.Values.CopyTo(Values);
        return size > 0 && double.IsFinite(deviance) ? Descend(sample, deviance, toBeat) : deviance;
    }

    private double Descend(Sample sample, double deviance, double toBeat)
    {
        Projection.Expand(gradient, curvature, drift);
        correction.AsSpan().Clear();
        double radius = 0.1;

        // How far the quadratic was off in the last step, which tells what the next will leave undone.
        double mismatch = 0.3;
        for (int round = 0, trusted = 0; round < 200 && trusted < 4 && radius > 1e-14; round++)
        {
            double scale = deviance + sample.Baseline;
            double gain = Propose(radius);
            double length = gain > tolerance * scale ? Move() : 0;
            if (length == 0 || (length < 0.2 * radius && deviance - (Hopeless * gain) > toBeat))
            {
                break;
            }

            if (length < 1e-3 && gain * mismatch * (size == 1 ? mismatch : 1) < tolerance * scale)
            {
                Projection.Predictor.Values.CopyTo(Values);
                return deviance - gain;
            }

            double next = Projection.Evaluate(sample, plausible: deviance + (0.1 * scale), slack: 0.2 * gain);
            double noise = (1e-14 * scale) + (0.01 * sample.Rounding);
            trusted += gain < noise ? 1 : 0;
            double achieved = gain < noise && next < deviance + noise ? 1 : (deviance - next) / gain;
            mismatch = gain < noise ? 1 : Math.Clamp(Math.Abs(1 - achieved), 0.01, 1);
            radius = achieved > 0.6 ? Math.Max(radius, 2.5 * length) : achieved > 0.1 ? radius : 0.3 * length;
            if (achieved > 1e-4)
            {
                deviance = next;
                Accept();
            }
        }

        return deviance;
    }

    private double Propose(double radius)
    {
        for (int attempt = 0; !IsCorrectionSafe(); attempt++)
        {
            for (int i = 0; i < correction.Length; i++)
            {
                correction[i] = attempt < 3 ? 0.7 * correction[i] : 0;
            }

            if (attempt == 3)
            {
                break;
            }
        }

        quadratic.Reset(size, 0);
        for (int a = 0; a < size; a++)
        {
            Span<double> row = quadratic.Row(a);
            for (int b = 0; b < row.Length; b++)
            {
                row[b] = curvature[(a * size) + b] + correction[(a * size) + b];
            }

            quadratic.Set(a, gradient[a], -Math.Min(radius, position[a]), Math.Min(radius, 1 - position[a]));
        }

        return 2 * quadratic.Solve(damping: 1e-13);
    }

    private bool IsCorrectionSafe()
    {
        for (int i = 0; i < total.Length; i++)
        {
            total[i] = curvature[i] + correction[i];
        }

        return size == 1 ? total[0] > 0 : Cholesky.Factor(total, size);
    }

    /// <returns>The longest side of the step.</returns>
    private double Move()
    {
        double length = 0;
        for (int a = 0; a < size; a++)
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
            for (int a = 0; a < size; a++)
            {
                value += drift[(a * linear.Length) + j] * step[a];
            }

            Projection.Predictor.Set(linear[j], value);
        }

        return length;
    }

    private void Accept()
    {
        Projection.Predictor.Values.CopyTo(Values);
        for (int a = 0; a < size; a++)
        {
            position[a] = step[a] >= 1 - position[a] ? 1 : position[a] + step[a];
            surprise[a] = gradient[a];
        }

        Projection.Expand(gradient, curvature, drift);
        double along = 0;
        double spread = 0;
        for (int a = 0; a < size; a++)
        {
            surprise[a] -= gradient[a];
            for (int b = 0; b < size; b++)
            {
                surprise[a] -= (curvature[(a * size) + b] + correction[(a * size) + b]) * step[b];
            }

            along += surprise[a] * step[a];
            spread += Math.Abs(surprise[a] * step[a]);
        }

        for (int a = 0; a < size && Math.Abs(along) > 1e-3 * spread; a++)
        {
            for (int b = 0; b < size; b++)
            {
                correction[(a * size) + b] += surprise[a] * surprise[b] / along;
            }
        }
    }
}
