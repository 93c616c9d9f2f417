namespace DoseGrain.Statistics;

/// <summary>
/// Fits a curve locally with one quantity held at a value, and with the nuisance parameters estimated anew. The loss is
/// the deviance or, where the fit alternates with the nuisance parameters, −2 ln L up to a constant. It allocates no
/// memory.
/// </summary>
internal sealed class ConstrainedFit
{
    /// <summary>A share of the deviance that leaves a limit good to about six digits.</summary>
    private const double Tolerance = 1e-11;

    /// <summary>
    /// The first penalty at the unconstrained fit, as a multiple of the <see cref="Allowance"/>. The first descent then
    /// misses the value by about 1/300 of the distance. A stiffer penalty would make the descent creep along the curved
    /// constraint.
    /// </summary>
    private const double FirstStiffness = 300;

    /// <summary>The stiffness grows by this factor whenever the shortfall has not shrunk by it.</summary>
    private const double Stiffening = 10;

    /// <summary>
    /// A shortfall below this share of the first distance counts as converged, and the loss is corrected to first
    /// order.
    /// </summary>
    private const double ShortfallTolerance = 1e-5;

    /// <summary>A fit that keeps this share of its shortfall under a stiffer penalty is held by a bound.</summary>
    private const double StalledShare = 0.99;

    private const int MostRounds = 8;

    /// <summary>The nuisance parameters have settled once a round gains under this share of the allowance.</summary>
    private const double AlternationTolerance = 1e-7;
    private const int MostAlternations = 50;

    private readonly Estimator estimator;
    private readonly Constraint constraint;
    private readonly ProbabilityRange? range;
    private readonly Descent descent;
    private readonly double[] best;
    private CurveFit free = null!;
    private bool isConfined;

    public ConstrainedFit(Estimator estimator)
    {
        this.estimator = estimator;
        Bounds = estimator.Space.Widest();
        best = new double[Bounds.Model.Values.Length];
        constraint = new Constraint(best.Length) { IsActive = true };
        range = ProbabilityRange.For(Bounds, estimator.Family);
        descent = new Descent(Bounds, estimator.Family, Tolerance, range is null ? [constraint] : [range, constraint]);
    }

    /// <summary>After <see cref="Confine"/>: the parameters' bounds that apply to this fit.</summary>
    public FitSpace Bounds { get; }

    /// <summary>The parameters of the fit without a constraint.</summary>
    public ReadOnlySpan<double> Best => best;

    public double BestLoss { get; private set; }

    /// <summary>
    /// The rise in the loss that is just significant at the confidence level. Tolerances are relative to it.
    /// </summary>
    public double Allowance { get; private set; }

    /// <summary>The parameters where the last run ended, whether it reached its value or not.</summary>
    public ReadOnlySpan<double> Values => descent.Values;

    /// <summary>The loss at <see cref="Values"/>.</summary>
    public double Loss { get; private set; }

    /// <summary>The penalty of a curve whose quantity is exactly at the value.</summary>
    private double PenaltyAtValue => constraint.Stiffness * Math.Pow(constraint.Stretch(0), 2);

    /// <summary>Starts on a fit without a constraint, which has not failed.</summary>
    /// <param name="critical">The t or normal quantile of the confidence level.</param>
    public void Begin(CurveFit fit, double critical)
    {
        free = fit;
        _ = fit.Family();
        fit.Values.CopyTo(best, 0);
        isConfined = false;
        double degrees = free.DegreesOfFreedom;
        bool alternates = estimator.Likelihood.Alternates;

        // For one normal response, RSS ≤ RSS₀ + t² s² is n ln(RSS / RSS₀) ≤ n ln(1 + t² / ν). Several responses use the
        // same form.
        Allowance = alternates && double.IsFinite(degrees)
            ? free.Sample.Patients * Math.Log(1 + (critical * critical / degrees))
            : critical * critical * free.Dispersion;
        BestLoss = free.Deviance;
        if (alternates)
        {
            // The likelihood's workspace may hold another trial of the batch.
            _ = estimator.Likelihood.Start(free.Sample);
            BestLoss = Reestimate(best);
        }
    }

    /// <summary>Finds the bounds that apply, once for each fit. Call this before <see cref="Run"/>.</summary>
    public void Confine()
    {
        if (!isConfined)
        {
            Bounds.ConfineLike(estimator.IntervalBoundsOf(free));
            isConfined = true;
        }
    }

    /// <summary>The loss of a curve, where the nuisance parameters depend on it.</summary>
    public double LossAt(ReadOnlySpan<double> values)
    {
        double loss = Reestimate(values);
        _ = Reestimate(best);
        return loss;
    }

    /// <summary>The least loss near a start, with a quantity at a value.</summary>
    /// <param name="start">Parameters; empty for those of <see cref="Best"/>.</param>
    /// <param name="enough">
    /// The search may stop as soon as the loss is known to lie below or above this interval.
    /// </param>
    /// <param name="isFar">
    /// Whether only the searched parameters of the start are given, and the quantity may end beyond the value.
    /// </param>
    /// <param name="mayGiveUp">
    /// Whether a descent may stop once it seems to converge above the interval. With several nonlinear parameters that
    /// is unsafe: a flat stretch of the profile can lead on to another part of the region.
    /// </param>
    /// <returns>Infinity if the value cannot be reached.</returns>
    public double Run(Aim aim, ReadOnlySpan<double> start, Interval enough, bool isFar = false, bool mayGiveUp = false)
    {
        constraint.Aim = aim;
        double distance = constraint.Shortfall(best);
        if (!(distance > 0))
        {
            best.CopyTo(descent.Values, 0);
            return Loss = distance <= 0 ? BestLoss : double.PositiveInfinity;
        }

        // The distance from a nearby start is a better scale than that from a best fit which may be very far away.
        distance = !isFar && !start.IsEmpty && constraint.Shortfall(start) is > 0 and double rest ? rest : distance;

        // This shift carries a fit past the value, unless its loss rises by twice the allowance on the way.
        constraint.Shift = 2 * distance / FirstStiffness;
        constraint.Stiffness = FirstStiffness * Allowance / (distance * distance);
        constraint.IsOneSided = isFar;

        // Where the nuisance parameters alternate, the descent's deviance is not the loss, and decides nothing.
        bool decides = !estimator.Likelihood.Alternates;
        double goodEnough = decides ? enough.Low : double.NegativeInfinity;
        double toBeat = decides && mayGiveUp ? enough.High + PenaltyAtValue : double.PositiveInfinity;
        double deviance = isFar
            ? descent.Run(free.Sample, start, toBeat)
            : descent.Continue(free.Sample, start.IsEmpty ? best : start, toBeat, goodEnough);
        double loss = Converge(deviance, distance, enough);
        if (estimator.Likelihood.Alternates)
        {
            _ = Reestimate(best);
        }

        return loss;
    }

    /// <summary>Whether these parameters lie at a bound, or give a probability of 0 or 1.</summary>
    public bool IsHeld(ReadOnlySpan<double> values) =>
        (range is not null && !double.IsNaN(range.TouchingDose(free.Sample, values))) || Bounds.IsAtBound(values);

    /// <summary>The method of multipliers: each round shifts the penalty by the previous round's shortfall.</summary>
    private double Converge(double deviance, double distance, Interval enough)
    {
        double previous = double.PositiveInfinity;
        for (int round = 0; round < MostRounds; round++)
        {
            double shortfall = Settle(round == 0 ? deviance : descent.Continue(free.Sample, descent.Values));
            double stretch = constraint.Stretch(shortfall);
            bool isDecided = (shortfall <= 0 && Loss <= enough.Low) || (shortfall >= 0 && Loss > enough.High);
            if (isDecided || !double.IsFinite(Loss))
            {
                return Loss;
            }

            // No curve nearby has a lower penalised loss, so none that reaches the value has a loss below this.
            double bound = Loss + (constraint.Stiffness * stretch * stretch) - PenaltyAtValue;
            if (bound > enough.High)
            {
                return bound;
            }

            if (Math.Abs(shortfall) <= ShortfallTolerance * distance || stretch == 0)
            {
                return Loss + (2 * constraint.Stiffness * stretch * shortfall);
            }

            if (previous > 0 && shortfall > StalledShare * previous)
            {
                break;
            }

            double factor = Stiffening * Math.Abs(shortfall) > Math.Abs(previous) ? Stiffening : 1;
            constraint.Stiffness *= factor;
            constraint.Shift = stretch / factor;
            previous = shortfall;
        }

        return constraint.Shortfall(Values) <= 0 ? Loss : double.PositiveInfinity;
    }

    /// <summary>
    /// Finishes a descent: keeps probabilities within 0 and 1, re-estimates any nuisance parameters, and sets the loss.
    /// </summary>
    /// <returns>The shortfall.</returns>
    private double Settle(double deviance)
    {
        double previous = double.PositiveInfinity;
        for (int round = 1; ; round++)
        {
            deviance = range?.Enforce(descent, free.Sample, deviance) ?? deviance;
            double shortfall = constraint.Shortfall(Values);
            double square = constraint.Stiffness * Math.Pow(constraint.Stretch(shortfall), 2);
            bool usable = double.IsFinite(deviance + square) && Bounds.Model.IsRegular(Values, Bounds.Doses);
            bool alternates = usable && estimator.Likelihood.Alternates;
            Loss = !usable ? double.PositiveInfinity : alternates ? Reestimate(Values) : deviance - square;
            if (!alternates || !(previous - (Loss + square) > AlternationTolerance * Allowance)
                || round == MostAlternations)
            {
                return shortfall;
            }

            previous = Loss + square;
            deviance = descent.Continue(free.Sample, descent.Values);
        }
    }

    private double Reestimate(ReadOnlySpan<double> values) =>
        free.Sample.Patients * estimator.Reestimate(free, values) is var loss && double.IsFinite(loss)
            ? loss
            : double.PositiveInfinity;
}

/// <summary>A value at which a quantity is to be held.</summary>
/// <param name="Side">+1 if greater values count as reaching it too, and −1 if smaller ones do.</param>
internal readonly record struct Aim(Quantity Quantity, double Value, int Side);
