namespace DoseGrain.Studies;

/// <summary>The keys of the kinds of departure from the planning assumptions that a stress test tries.</summary>
public static class Departure
{
    /// <summary>The trial as it was planned, with which the other departures are compared.</summary>
    public const string None = "none";

    /// <summary>Every arm's mean shifts during the trial.</summary>
    public const string Drift = "drift";

    /// <summary>The arms of a normal outcome have unequal variances.</summary>
    public const string Variance = "variance";

    /// <summary>The errors of a normal outcome are skewed or heavy-tailed.</summary>
    public const string Errors = "errors";

    /// <summary>The standard deviation, or the control's rate, is not the planned one.</summary>
    public const string Nuisance = "nuisance";

    /// <summary>Counts vary more than was planned.</summary>
    public const string Dispersion = "dispersion";

    /// <summary>The control's mean is not that of the historical controls.</summary>
    public const string Control = "control";

    public const string Dropout = "dropout";

    /// <summary>Patients arrive more slowly than was planned.</summary>
    public const string Enrolment = "enrolment";

    /// <summary>The true curve is unlike every candidate.</summary>
    public const string Shapes = "shapes";
}
