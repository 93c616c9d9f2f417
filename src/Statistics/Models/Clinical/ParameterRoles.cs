namespace DoseGrain.Statistics;

/// <summary>Which parameters of a built-in curve set its intercept, its effect and its shape.</summary>
internal sealed class ParameterRoles
{
    public ParameterRoles(Curve curve)
    {
        bool isPolynomial = curve is PolynomialCurve or ProbitCurve;
        Parameter[] varying = [.. curve.Parameters.Skip(1).Where(parameter => !parameter.Constant)];
        Intercept = curve.Parameters[0].Name;
        Effect = [.. varying.Take(isPolynomial ? varying.Length : 1).Select(parameter => parameter.Name)];
        Shape = [.. varying.Skip(Effect.Length).Select(parameter => parameter.Name)];
        Turns = !curve.IsMonotone;
        IsParabola = isPolynomial && Turns;
    }

    /// <summary>The parameter that <c>placebo</c> replaces.</summary>
    public string Intercept { get; }

    /// <summary>The parameters that <c>maxEffect</c> replaces, in a parabola together with <c>peak</c>.</summary>
    public string[] Effect { get; }

    /// <summary>The parameters that <c>reaches</c> replaces, and in a beta curve <c>peak</c>.</summary>
    public string[] Shape { get; }

    public bool Turns { get; }

    /// <summary>Whether the curve, or a probit curve's predictor, is a parabola.</summary>
    public bool IsParabola { get; }
}
