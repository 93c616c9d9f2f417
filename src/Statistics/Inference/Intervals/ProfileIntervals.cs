namespace DoseGrain.Statistics;

/// <summary>
/// An analysis's profile-likelihood intervals. A parameter's interval comes from its own curve. With candidates, the
/// interval of a target or an effect spans the estimate and every candidate's profile set, with each likelihood ratio
/// taken against the best of all fits. That allows for the choice of the curve, however that is made.
/// </summary>
internal sealed class ProfileIntervals
{
    /// <summary>Without a standard error, the first step is this share of the estimate.</summary>
    private const double StepWithoutError = 0.1;

    /// <summary>An effect below this share of the largest is searched on the scale of that share.</summary>
    private const double SmallEffect = 0.05;

    private readonly ProfileLikelihood[] profiles;

    /// <summary>The curves that targets and effects can come from.</summary>
    private readonly ProfileLikelihood[] targetCurves;
    private readonly ProfileLikelihood main;
    private readonly ConfidenceLevel level;
    private readonly double control;
    private double sharedThreshold;
    private Model? knownTruth;

    /// <param name="candidates">
    /// The estimators of the candidates that have a prior weight above 0; empty without candidates.
    /// </param>
    public ProfileIntervals(IntervalPlan plan, Estimator model, Estimator[] candidates, IEnumerable<Estimator> all)
    {
        profiles = [.. all.Select(estimator => new ProfileLikelihood(estimator, plan))];
        main = ProfileOf(model);
        targetCurves = candidates.Length > 0 ? [.. candidates.Distinct().Select(ProfileOf)] : [main];
        level = new ConfidenceLevel(plan.Level);
        control = plan.Doses.Control;
    }

    /// <summary>Loads one trial's fits. The result is valid until the next call.</summary>
    /// <param name="fits">One for each of its estimators, in their order.</param>
    /// <param name="truth">The curve that gave the data, where <see cref="Holds"/> is to be asked.</param>
    public ProfileIntervals At(CurveFit[] fits, Model? truth = null)
    {
        bool isNew = truth is not null && truth != knownTruth;
        knownTruth = truth ?? knownTruth;
        for (int i = 0; i < profiles.Length; i++)
        {
            ProfileLikelihood profile = profiles[i];
            profile.Witness = isNew ? TruthWitness.For(profile.Estimator, truth!) : profile.Witness;
            profile.Begin(fits[i], level);
            if (truth is not null && profile.Exists)
            {
                profile.Witness?.Begin(fits[i].Sample, profile.Fit);
            }
        }

        ProfileLikelihood? best = null;
        foreach (ProfileLikelihood profile in targetCurves)
        {
            best = profile.Exists && !(best?.Fit.BestLoss <= profile.Fit.BestLoss) ? profile : best;
        }

        sharedThreshold = best?.Threshold ?? double.NaN;
        return this;
    }

    /// <summary>
    /// Whether an estimand's interval holds its true value. This is faster than finding the limits, and allocates no
    /// memory.
    /// </summary>
    /// <param name="estimand">An index among the model's free parameters, followed by the targets.</param>
    /// <returns>Null where there is no interval.</returns>
    public bool? Holds(int estimand, double estimate, double value)
    {
        int target = estimand - main.Parameters.Length;
        int side = value < estimate ? -1 : 1;
        if (double.IsNaN(estimate + value) || (target < 0 ? !main.Exists : double.IsNaN(sharedThreshold)))
        {
            return null;
        }

        if (target < 0)
        {
            return main.Covers(new Aim(main.Parameters[estimand], value, side));
        }

        bool holds = value == estimate;
        foreach (ProfileLikelihood profile in targetCurves)
        {
            holds = holds || profile.IsSeenToReach(new Aim(profile.Targets[target], value, side), sharedThreshold);
        }

        foreach (ProfileLikelihood profile in targetCurves)
        {
            holds = holds || profile.Reaches(new Aim(profile.Targets[target], value, side), sharedThreshold, []);
        }

        return holds;
    }

    /// <summary>Replaces the limits of an estimand's Wald interval.</summary>
    public Estimate Of(int estimand, Estimate wald) => estimand < main.Parameters.Length
        ? Parameter(main.Estimator, estimand, wald)
        : Hull(targetCurves, profile => profile.Targets[estimand - main.Parameters.Length], sharedThreshold, wald);

    /// <summary>
    /// For a target that the fitted curve does not reach: the least dose that the data still allow it to be. Its
    /// value stays missing, and its interval runs past the range.
    /// </summary>
    public Estimate Unreached(int target)
    {
        if (double.IsNaN(sharedThreshold) || main.Targets[target] is not CrossingQuantity crossing)
        {
            return Estimate.Missing;
        }

        Interval range = crossing.Range;
        Limit lower = targetCurves.Where(curve => curve.Exists).OrderBy(curve => curve.Fit.BestLoss).Aggregate(
            new Limit(range.High, IntervalEnd.PastRange),
            (sofar, curve) => new LimitSearch(curve, curve.Targets[target], -1, sharedThreshold)
                .Extend(sofar, StepWithoutError * (range.High - range.Low)));
        return Estimate.Missing with
        {
            Lower = lower.Value,
            LowerEnd = lower.End,
            UpperEnd = IntervalEnd.PastRange,
        };
    }

    /// <summary>The interval of a parameter of one curve.</summary>
    public Estimate Parameter(Estimator curve, int index, Estimate wald) =>
        Own(ProfileOf(curve), profile => profile.Parameters[index], wald);

    /// <summary>The interval of a target, if one curve is taken to be the right one.</summary>
    public Estimate Target(Estimator curve, int index, Estimate wald) =>
        Own(ProfileOf(curve), profile => profile.Targets[index], wald);

    /// <param name="largest">The response's largest absolute effect on the fitted curve.</param>
    public Estimate Effect(int response, double dose, Estimate wald, double largest) => Hull(
        targetCurves,
        profile =>
            new EffectQuantity(profile.Curve, response, dose, control) { LeastMagnitude = SmallEffect * largest },
        sharedThreshold,
        wald);

    private static Estimate Own(ProfileLikelihood profile, Func<ProfileLikelihood, Quantity> quantity, Estimate wald) =>
        Hull([profile], quantity, profile.Exists ? profile.Threshold : double.NaN, wald);

    private static Estimate Hull(
        ProfileLikelihood[] curves,
        Func<ProfileLikelihood, Quantity> quantity,
        double threshold,
        Estimate wald)
    {
        if (double.IsNaN(wald.Value + threshold))
        {
            return wald;
        }

        double reach = wald.Upper - wald.Value;
        double step = reach > 0 ? reach : StepWithoutError * (wald.Value == 0 ? 1 : Math.Abs(wald.Value));
        Limit Reach(int side) => curves.Where(curve => curve.Exists).OrderBy(curve => curve.Fit.BestLoss).Aggregate(
            new Limit(wald.Value),
            (sofar, curve) => new LimitSearch(curve, quantity(curve), side, threshold).Extend(sofar, step));
        (Limit lower, Limit upper) = (Reach(-1), Reach(1));
        return wald with { Lower = lower.Value, Upper = upper.Value, LowerEnd = lower.End, UpperEnd = upper.End };
    }

    private ProfileLikelihood ProfileOf(Estimator estimator) => profiles.First(one => one.Estimator == estimator);
}
