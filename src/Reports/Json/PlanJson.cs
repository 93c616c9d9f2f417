using System.Text.Json;
using DoseGrain.Statistics;

namespace DoseGrain.Reports.Json;

internal static class PlanJson
{
    public static void Plan(this Utf8JsonWriter json, Plan plan)
    {
        json.Object("design", plan.Design, json.Design);
        json.Object("overall", plan.Overall, json.Design);
        json.Number("value", plan.Value);
        json.Object("certificate", plan.Certificate, json.Certificate);
        json.Map("targets", plan.Targets, json.Dose);
        json.Map("standardErrors", plan.StandardErrors, json.Number);
        json.List("parts", plan.Parts, json.Part);
        json.Named("compare", plan.Compare, json.Comparison);
        json.Object("constraints", plan.Constraints, cost =>
        {
            json.Object("againstFreeShares", cost.AgainstFreeShares, json.Comparison);
            json.Object("againstFreeDoses", cost.AgainstFreeDoses, json.Comparison);
        });
        json.Object("sampleSize", plan.SampleSize, size =>
        {
            json.Number("patients", size.Patients);
            json.Number("standardError", size.StandardError);
            json.WriteString("target", size.Target);
        });
    }

    public static void Design(this Utf8JsonWriter json, Design design)
    {
        json.Doses(design.Doses);
        json.Numbers("weights", design.Weights);
        if (design.Patients is { } patients)
        {
            json.Raw("patients", $"[{string.Join(", ", patients)}]");
        }
    }

    public static void Certificate(this Utf8JsonWriter json, Certificate certificate)
    {
        json.Number("efficiencyBound", certificate.EfficiencyBound);
        json.WriteBoolean("certified", certificate.Certified);
    }

    public static void Comparison(this Utf8JsonWriter json, Comparison comparison)
    {
        json.Members(Fields.Comparison, comparison);
        json.List("parts", comparison.Parts, json.Part);
    }

    private static void Part(this Utf8JsonWriter json, Part part)
    {
        json.WriteString("name", part.Name);
        json.Number("efficiency", part.Efficiency);
    }
}
