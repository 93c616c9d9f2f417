namespace DoseGrain.Statistics;

/// <summary>Which parameters of a built-in curve set its level, the size of its effect, and its shape.</summary>
internal sealed class ParameterRoles
{
    public ParameterRoles(Curve curve)
    {
        IsPolynomial = curve is PolynomialCurve or ProbitCurve;
        Parameter[] varying = [.. curve.Parameters.Skip(1).Where(parameter => !parameter.Constant)];
        Level = curve.Parameters[0].Name;
        Size = [.. varying.Take(IsPolynomial ? varying.Length : 1).Select(parameter => parameter.Name)];
        Shape = [.. varying.Skip(Size.Length).Select(parameter => parameter.Name)];
        Turns = !curve.IsMonotone;
    }

    /// <summary>The one for which <c>placebo</c> stands.</summary>
    public string Level { get; }

    /// <summary>Those for which <c>maxEffect</c> stands, in a parabola together with <c>peak</c>.</summary>
    public string[] Size { get; }

    /// <summary>Those for which the points of <c>reaches</c> stand, and in a beta curve <c>peak</c>.</summary>
    public string[] Shape { get; }

    public bool Turns { get; }

    /// <summary>Whether it is a line or a parabola, if need be under Φ.</summary>
    public bool IsPolynomial { get; }

    public bool IsParabola => IsPolynomial && Turns;
}
