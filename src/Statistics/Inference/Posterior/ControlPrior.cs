using MathNet.Numerics.Distributions;

namespace DoseGrain.Statistics;

/// <summary>One normal part of a mixture.</summary>
internal readonly record struct NormalPart(double Weight, double Mean, double Variance);

/// <summary>
/// The meta-analytic predictive prior of the control's mean. Earlier controls are y ~ N(m, se² + τ²), with m flat and τ
/// half-normal. Given τ a new control is normal, so a quadrature over τ makes the prior a normal mixture.
/// </summary>
internal sealed class ControlPrior
{
    /// <summary>
    /// The nodes lie at the midpoints of equal steps in the u of <see cref="TauAt"/>. The integrand is even and smooth
    /// in u, so the rule converges geometrically. This is the longest step.
    /// </summary>
    private const double LongestStep = 0.3;

    /// <summary>
    /// Far out, τ grows by this many scales of its prior for each unit of u. A control that conflicts with the history
    /// gives τ a posterior out there, with an SD of about half that scale.
    /// </summary>
    private const double FarSlope = 2;

    /// <summary>Earlier controls that are this many errors and heterogeneities apart have a mistake in them.</summary>
    private const double FarApart = 50;

    /// <summary>The step shrinks until a finer one changes the prior's variance by less than this share.</summary>
    private const double Tolerance = 1e-5;
    private const double StepFactor = 0.7;
    private const double ShortestStep = 0.002;

    /// <summary>Nodes are left out whose log weight is this far below the greatest.</summary>
    private const double NegligibleLog = 28;

    /// <summary>A part is left out whose density is everywhere below about this share of the vague part's.</summary>
    private const double NegligibleBesideVague = 1e-6;

    private readonly (double Mean, double Variance)[] history;

    public ControlPrior(Scenario scenario, HistoricalControls settings)
    {
        OutcomeModel outcomes = scenario.CreateOutcomes();
        history = [.. settings.History.Select(arm => EstimateOf(arm, outcomes))];
        Heterogeneity = settings.Heterogeneity ?? (Math.Sqrt(outcomes.UnitVariance(Given(0).Part.Mean, 0)) / 2);
        Require.That(
            history.Max(arm => arm.Mean - (FarApart * (Heterogeneity + Math.Sqrt(arm.Variance))))
                < history.Min(arm => arm.Mean + (FarApart * (Heterogeneity + Math.Sqrt(arm.Variance)))),
            "history",
            "The earlier controls lie far further apart than their errors and the heterogeneity allow.",
            "Give them all in the same units, and the heterogeneity in those units too.");
        Historical = Heterogeneity == 0 ? [Given(0).Part] : Converged();
        (Mean, Variance) = MomentsOf(Historical);
        PatientVariance = outcomes.UnitVariance(Mean, 0);
        Robust = settings.Robust;
        Parts =
        [
            .. Historical.Select(part => part with { Weight = part.Weight * (1 - Robust) })
                .Where(part => part.Variance > PatientVariance
                    || part.Weight * Math.Sqrt(PatientVariance / part.Variance) > NegligibleBesideVague * Robust)
                .Append(new NormalPart(Robust, Mean, PatientVariance))
                .Where(part => part.Weight > 0),
        ];
    }

    public double Heterogeneity { get; }

    /// <summary>The mixture without its vague part.</summary>
    public NormalPart[] Historical { get; }

    /// <summary>The whole mixture. The vague part, if it has any weight, is the last.</summary>
    public NormalPart[] Parts { get; }

    public double Robust { get; }

    /// <summary>Of the historical part.</summary>
    public double Mean { get; }

    /// <summary>Of the historical part.</summary>
    public double Variance { get; }

    /// <summary>The variance of one patient's outcome, on the link's scale, at the history's mean.</summary>
    public double PatientVariance { get; }

    /// <summary>The two-sided probability that the historical part gives a new control's estimate so far out.</summary>
    public double TailOf(double estimate, double variance)
    {
        double Beyond(int side) => Historical.Sum(part =>
            part.Weight * Normal.CDF(0, 1, side * (estimate - part.Mean) / Math.Sqrt(part.Variance + variance)));
        return Math.Min(2 * Math.Min(Beyond(1), Beyond(-1)), 1);
    }

    public double Draw(ref RandomStream random)
    {
        int index = 0;
        for (double rest = random.Uniform(); index < Parts.Length - 1 && (rest -= Parts[index].Weight) >= 0;)
        {
            index++;
        }

        return Parts[index].Mean + (Math.Sqrt(Parts[index].Variance) * random.Normal());
    }

    /// <summary>Responders get the estimate and variance that an arm of the trial itself would.</summary>
    private static (double Mean, double Variance) EstimateOf(HistoricalArm arm, OutcomeModel outcomes)
    {
        if (arm.Responders is not { } responders)
        {
            return (arm.Mean!.Value, (arm.Se * arm.Se) ?? (arm.Sd * arm.Sd / arm.Patients)!.Value);
        }

        int patients = arm.Patients!.Value;
        var (group, estimates) = (new SufficientStatistics(1), new ArmEstimates());
        group.Add(0, patients, patients, [(double)responders / patients]);
        outcomes.Estimate(group, 0, estimates);
        return (estimates.Means[0], estimates.Variances[0]);
    }

    private static (double Mean, double Variance) MomentsOf(NormalPart[] mixture)
    {
        double mean = mixture.Sum(part => part.Weight * part.Mean);
        return (mean, mixture.Sum(part => part.Weight * (part.Variance + Math.Pow(part.Mean - mean, 2))));
    }

    private NormalPart[] Converged()
    {
        NormalPart[] mixture = AtStep(LongestStep);
        for (double step = LongestStep * StepFactor; step > ShortestStep; step *= StepFactor)
        {
            NormalPart[] finer = AtStep(step);
            double change = (MomentsOf(mixture).Variance / MomentsOf(finer).Variance) - 1;
            if (mixture.Length > 2 && Math.Abs(change) < Tolerance)
            {
                break;
            }

            mixture = finer;
        }

        return mixture;
    }

    private NormalPart[] AtStep(double step)
    {
        double unit = Math.Min(Heterogeneity, Math.Sqrt(Given(0).Part.Variance));
        List<(NormalPart Part, double Log)> nodes = [];
        double greatest = double.NegativeInfinity;
        for (double u = step / 2; ; u += step)
        {
            (double tau, double slope) = TauAt(u, unit);
            (NormalPart part, double likelihood, double misfit) = Given(tau);
            double log = likelihood - (0.5 * Math.Pow(tau / Heterogeneity, 2)) + Math.Log(slope);

            // Beyond the prior's scale, a greater τ can gain no more than the misfit that is left.
            if (tau > Heterogeneity && !(log + misfit > greatest - NegligibleLog))
            {
                break;
            }

            nodes.Add((part, log));
            greatest = Math.Max(greatest, log);
        }

        _ = nodes.RemoveAll(node => node.Log < greatest - NegligibleLog);
        double sum = nodes.Sum(node => Math.Exp(node.Log - greatest));
        return [.. nodes.Select(node => node.Part with { Weight = Math.Exp(node.Log - greatest) / sum })];
    }

    /// <summary>
    /// τ grows in equal steps below the unit, then by equal factors, and far out in equal steps again.
    /// </summary>
    /// <returns>τ, and a multiple of its derivative in u.</returns>
    private (double Tau, double Slope) TauAt(double u, double unit)
    {
        const double BeforeOverflow = 300;
        double scale = FarSlope * Heterogeneity;
        double near = Math.Min(u, BeforeOverflow);
        double inner = unit / scale * Math.Sinh(near);
        return (scale * (Math.Asinh(inner) + u - near), Math.Cosh(near) / double.Hypot(1, inner));
    }

    /// <returns>
    /// A new control's distribution given τ, the history's log likelihood with m integrated out, and the part that the
    /// scatter of the history takes off that log likelihood.
    /// </returns>
    private (NormalPart Part, double LogLikelihood, double Misfit) Given(double tau)
    {
        double WeightOf((double, double Variance) arm) => 1 / (arm.Variance + (tau * tau));
        double precision = history.Sum(WeightOf);
        double mean = history.Sum(arm => WeightOf(arm) * arm.Mean) / precision;
        double misfit = 0.5 * history.Sum(arm => WeightOf(arm) * Math.Pow(arm.Mean - mean, 2));
        double log = (0.5 * (history.Sum(arm => Math.Log(WeightOf(arm))) - Math.Log(precision))) - misfit;
        return (new NormalPart(1, mean, (1 / precision) + (tau * tau)), log, misfit);
    }
}
