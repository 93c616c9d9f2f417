using MathNet.Numerics.Distributions;

namespace DoseGrain.Statistics;

/// <summary>Converts between a built-in curve's clinical terms and its parameters, given its shape.</summary>
/// <param name="values">Just enough parameters and clinical terms to determine the curve.</param>
internal sealed class ClinicalCurve(Curve curve, Dictionary<string, double> values, DoseRegion doses)
{
    /// <summary>An effect below this share of the mean is lost in rounding.</summary>
    private const double LeastEffect = 1e-13;

    private readonly ParameterRoles roles = new(curve);

    public double Placebo => curve.Mean(doses.Min, Parameters());

    public double MaxEffect => curve.Mean(BestDose, Parameters()) - Placebo;

    /// <summary>The dose at which the curve turns; NaN if it does not.</summary>
    public double Peak => values.TryGetValue(ClinicalTerms.Peak, out double peak) ? peak
        : !roles.Turns ? double.NaN
        : roles.IsParabola ? Vertex(values[roles.Effect[0]], values[roles.Effect[1]])
        : values["scale"] * values["delta1"] / (values["delta1"] + values["delta2"]);

    /// <summary>The dose of the largest effect: the peak where that lies inside the range, or else the top.</summary>
    private double BestDose => Peak > doses.Min && Peak < doses.Max ? Peak : doses.Max;

    private bool IsProbit => curve is ProbitCurve;

    /// <summary>The share of the largest effect that is reached up to a dose.</summary>
    public double ShareAt(double dose)
    {
        double[] theta = IsProbit && values.GetValueOrDefault(ClinicalTerms.MaxEffect) != 0 ? Parameters() : Unit();
        double low = curve.Mean(doses.Min, theta);
        return (curve.Mean(Math.Min(dose, BestDose), theta) - low) / (curve.Mean(BestDose, theta) - low);
    }

    public double[] Parameters()
    {
        double[] theta = Unit();
        bool hasIntercept = values.TryGetValue(roles.Intercept, out double intercept);
        double placebo = values.GetValueOrDefault(ClinicalTerms.Placebo);
        if (values.TryGetValue(ClinicalTerms.MaxEffect, out double effect))
        {
            double multiple = (IsProbit ? ProbitEffect(placebo, effect, hasIntercept) : effect) / UnitEffect(theta);
            for (int k = 1; k <= roles.Effect.Length; k++)
            {
                theta[k] *= multiple;
            }

            Shift(theta, hasIntercept ? intercept : Unlinked(placebo) - Predictor(theta, doses.Min));
            return theta;
        }

        for (int k = 1; k <= roles.Effect.Length; k++)
        {
            theta[k] = values[roles.Effect[k - 1]];
        }

        theta[0] = hasIntercept ? intercept : InterceptFor(theta, Unlinked(placebo));
        return theta;
    }

    /// <summary>A line is treated as a parabola whose vertex lies far below the doses.</summary>
    private double Vertex(double slope, double curvature) => curvature != 0 ? -slope / (2 * curvature)
        : slope != 0 ? -1e15 * (Math.Abs(doses.Min) + Math.Abs(doses.Max))
        : throw new InvalidScenarioException(ClinicalTerms.Peak, "A flat parabola has no shape.", "Give its peak.");

    /// <summary>The parameters of a curve of this shape with a level of 0 and some effect.</summary>
    private double[] Unit()
    {
        double[] theta = [.. curve.Parameters.Select(parameter => values.GetValueOrDefault(parameter.Name))];
        (theta[0], theta[1]) = (0, 1);
        if (roles.IsParabola)
        {
            (theta[1], theta[2]) = values.ContainsKey(ClinicalTerms.Peak) ? (2 * Peak, -1) : (1, 0);
        }
        else if (values.TryGetValue(ClinicalTerms.Peak, out double peak))
        {
            Require.That(
                peak > 0 && peak < values["scale"],
                ClinicalTerms.Peak,
                "A beta curve peaks between 0 and its scale.",
                "Give a dose between the two.");
            theta[3] = theta[2] * (values["scale"] - peak) / peak;
        }

        return theta;
    }

    private double UnitEffect(double[] unit)
    {
        curve.Check(unit, new Interval(doses.Min, doses.Max));
        double low = Predictor(unit, doses.Min);
        double effect = Predictor(unit, BestDose) - low;
        Require.That(
            double.IsFinite(BestDose) || Math.Abs(Predictor(unit, DoseLine.Remote) - low) > 0.9 * Math.Abs(effect),
            ClinicalTerms.MaxEffect,
            "The curve has no plateau, and so no largest effect on an endless range.",
            "Give a finite top dose.");
        Require.That(
            double.IsFinite(effect) && Math.Abs(effect) > LeastEffect * Math.Abs(low),
            ClinicalTerms.MaxEffect,
            "A curve of this shape is flat over the doses, so it cannot have this effect.",
            "Give the shape's parameters in the units of the doses.");
        return effect;
    }

    /// <summary>The effect on the scale of the polynomial under Φ.</summary>
    private double ProbitEffect(double placebo, double effect, bool hasIntercept)
    {
        Require.That(
            !hasIntercept,
            roles.Intercept,
            "In a probit curve, maxEffect goes with placebo.",
            "Give the probability at the lowest dose as placebo.");
        double low = Unlinked(placebo);
        Require.That(
            placebo + effect is > 0 and < 1,
            ClinicalTerms.MaxEffect,
            "The probit curve would leave the probabilities between 0 and 1.",
            "Give a smaller effect.");
        return Normal.InvCDF(0, 1, placebo + effect) - low;
    }

    private double Unlinked(double placebo)
    {
        Require.That(
            !IsProbit || placebo is > 0 and < 1,
            ClinicalTerms.Placebo,
            "A probit curve is a probability, and never 0 or 1.",
            "Give the probability at the lowest dose.");
        return IsProbit ? Normal.InvCDF(0, 1, placebo) : placebo;
    }

    /// <summary>The intercept that gives the wanted predictor at the lowest dose.</summary>
    private double InterceptFor(double[] theta, double wanted)
    {
        curve.Check(theta, new Interval(doses.Min, doses.Max));
        theta[0] = 0;
        double without = Predictor(theta, doses.Min);
        theta[0] = 1;
        return (wanted - without) / (roles.Effect is ["einf"] ? Predictor(theta, doses.Min) - without : 1);
    }

    private void Shift(double[] theta, double by)
    {
        theta[0] += by;
        theta[1] += roles.Effect is ["einf"] ? by : 0;
    }

    /// <summary>The mean, or in a probit curve the polynomial under Φ.</summary>
    private double Predictor(double[] theta, double dose) =>
        IsProbit ? theta.Reverse().Aggregate((sum, term) => (sum * dose) + term) : curve.Mean(dose, theta);
}
