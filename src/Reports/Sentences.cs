using DoseGrain.Statistics;

namespace DoseGrain.Reports;

/// <summary>The claims about a design that the terminal and the report make in the same words.</summary>
internal static class Sentences
{
    public static string Proof(Certificate certificate, Design design)
    {
        string bound = Wording.PercentAtLeast(certificate.EfficiencyBound)
            + (design.Patients is null ? "" : " before rounding to whole patients");
        return certificate.Certified
            ? $"It is proved optimal: its efficiency is at least {bound}."
            : $"It is not proved optimal: its efficiency is only known to be at least {bound}.";
    }

    /// <summary>What an interim's stage rests on.</summary>
    public static string Basis(Scenario scenario, InterimResult interim)
    {
        if (double.IsNaN(interim.Certificate.EfficiencyBound))
        {
            return "The study fixes the doses of this stage.";
        }

        string curve = (interim.FallbackUsed, scenario.Robust) switch
        {
            (true, _) => "The fallback was used: the fit was of no use, so the stage follows the planning values.",
            (_, null) => "The stage was chosen at the fitted curve, without the fallback.",
            _ => "The stage was chosen over the possible curves in the light of the data, without the fallback.",
        };
        return $"{curve} Given the patients so far, it is the best for {scenario.Criterion.Aim}. "
            + Proof(interim.Certificate, interim.Design);
    }
}
