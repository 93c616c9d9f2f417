namespace DoseGrain.Statistics;

/// <summary>What a formula does with a nonlinear parameter, as far as that bears on its bounds.</summary>
[Flags]
internal enum ParameterRole
{
    None = 0,

    /// <summary>It is added to the dose or subtracted from it.</summary>
    Shift = 1,

    /// <summary>It divides the dose, or is divided by it.</summary>
    Scale = 2,

    /// <summary>It multiplies the dose.</summary>
    Rate = 4,

    /// <summary>It stands in the exponent of something that is no constant.</summary>
    Exponent = 8,

    /// <summary>It reaches a divisor, a logarithm or a root, so that its other sign may be meaningless.</summary>
    Singular = 16,
}
