using System.Text.Json.Nodes;
using DoseGrain.Reports.Html;
using DoseGrain.Silo.Web.Editing;

namespace DoseGrain.Silo.Web.Forms;

/// <summary>The rule for going on with the drug or stopping, and the dose to take forward.</summary>
/// <param name="effectScale">What to add to the label of an effect, to name its scale.</param>
internal sealed class DecisionFields(StudyForm form, string effectScale)
{
    private const string Early = "decision.early";

    private StudyText Study => form.Study;

    public Markup Render()
    {
        bool decides = Study["decision"] is not null;
        return StudyForm.Section(
            "Decision",
            $"""
            {form.Tick(new("decision", "Decide go or stop by the posterior"), decides, SetDecision)}
            {(decides ? Rules() : Markup.Empty)}
            {(decides && CourseFields.HasInterim(Study) ? InterimRules() : Markup.Empty)}
            """);
    }

    private Markup Rules() =>
        $"""
        <div class="row wide">{form.Number(new("decision.minimum", $"Least worthwhile effect{effectScale}"))}
        {form.Number(new("decision.go", "Go if its chance is at least"))}</div>
        <div class="row wide">{form.Number(new("decision.target", $"Effect hoped for{effectScale}"))}
        {form.Number(new("decision.stop", "Stop if its chance is at most"))}</div>
        <div class="row wide">
        {form.Number(new("decision.dose.effect", "Take forward the least dose with an effect of") { Empty = "none" })}
        {form.Number(new("decision.dose.probability", "If that chance is at least"))}</div>
        """;

    private Markup InterimRules()
    {
        form.Shows(Early);
        return $"""
            {EndsEarly("stop", "A stop at the interim ends the trial")}
            {EndsEarly("go", "A go at the interim ends the trial")}
            <div class="row wide">
            {form.Number(new("decision.drop.effect", "Keep doses with an effect of") { Empty = "keep all" })}
            {form.Number(new("decision.drop.below", "Unless that chance is below"))}</div>
            """;
    }

    private Markup EndsEarly(string outcome, string label)
    {
        string[] early = Study.Words(Early);
        StudyText Change(bool on) => (on ? early.Append(outcome) : early.Except([outcome])).ToArray() switch
        {
            [] => Study.Remove(Early),
            var some => Study.Set(Early, new JsonArray([.. some.Select(word => (JsonNode)word)])),
        };
        return form.Tick(new(Early, label) { Name = $"{Early} {outcome}" }, early.Contains(outcome), Change);
    }

    /// <summary>The two effects get no values to start from: they are the team's to state.</summary>
    private StudyText SetDecision(bool on) => Study.Set("decision", on ? new JsonObject() : null);
}
