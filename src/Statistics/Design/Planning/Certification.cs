namespace DoseGrain.Statistics;

/// <summary>The bound at which a design counts as optimal.</summary>
internal static class Certification
{
    public const string BoundsMissed =
        "Whole patients cannot keep to the share bounds exactly; each bound is missed by less than one patient.";

    public static double Threshold(Scenario scenario) =>
        scenario.Robust?.Method == RobustMethod.Maximin ? 0.999 : 0.99999;

    public static Certificate Of(Scenario scenario, double bound, List<string> warnings)
    {
        bool certified = bound >= Threshold(scenario);
        if (!certified)
        {
            warnings.Add(
                Invariant($"The design is not certified as optimal: its efficiency is at least {bound:0.######}. ")
                + "The usual cause is a curve so flat or so steep on these doses that rounding limits the proof.");
        }

        return new Certificate(bound, certified);
    }
}
