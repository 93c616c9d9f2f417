using System.Text.Json.Nodes;
using DoseGrain.Reports.Html;
using DoseGrain.Silo.Web.Editing;
using static System.FormattableString;

namespace DoseGrain.Silo.Web.Forms;

/// <summary>The trial's arms, with their doses and ratios.</summary>
/// <param name="effectScale">What to add to the label of an effect, to name its scale.</param>
internal sealed class ArmFields(StudyForm form, string effectScale)
{
    private StudyText Study => form.Study;

    /// <summary>The highest dose of a study with arms or doses; null if it has no positive one.</summary>
    public static double? TopDose(StudyText study) => study.Items("arms").Select(arm => arm.Under("dose"))
        .Concat(study.Items("doses.levels"))
        .Append("doses.max")
        .Select(study.Number)
        .Where(dose => dose > 0)
        .Max();

    public Markup Render() => StudyForm.Section(
        "Arms",
        Study["arms"] is null && Study["doses"] is not null
            ? StudyForm.Note(
                $"""
                This study has <code>doses</code> on offer, from which the optimal design is chosen. To state the arms
                yourself, <a href="/new?example=usual">start from the usual trial</a>.
                """)
            : $"""
                {Markup.Each(Study.Items("arms").Index(), arm => Row(arm.Item, Invariant($"arm {arm.Index + 1}")))}
                <p class="wide">{form.Button("add dose", "Add a dose", AddDose)}
                {form.Button("add comparator", "Add a comparator", AddComparator)}</p>
                """);

    private Markup Row(StudyKey arm, string row)
    {
        bool isComparator = Study.Word(arm.Under("comparator")) == "true";
        form.Shows(isComparator ? [arm.Under("comparator")] : []);
        Field Of(string key, string label) => new(arm.Under(key), label) { Row = row };
        bool hasRegimens = Study.Items("arms").Any(each => Study[each.Under("regimen")] is not null);
        return $"""
            <div class="row wide {(isComparator ? "comparator" : "arm")}" data-key="{row}">
            {form.Text(Of("name", "Name") with { Empty = Study.Word(arm.Under("dose")) })}
            {form.Number(isComparator ? Of("effect", $"Effect{effectScale}") with { Empty = "0" } : Of("dose", "Dose"))}
            {(hasRegimens && !isComparator ? form.Text(Of("regimen", "Regimen")) : Markup.Empty)}
            {form.Number(Of("ratio", "Ratio"))}
            {form.Button($"remove {row}", "×", () => Study.Remove(arm), $"Remove {row}")}
            </div>
            """;
    }

    private StudyText AddDose()
    {
        double dose = Study.Items("arms").Length == 0 ? 0 : 2 * TopDose(Study) ?? 1;
        return Study.Append("arms", new JsonObject { ["dose"] = dose });
    }

    private StudyText AddComparator() => Study.Append(
        "arms",
        new JsonObject { ["name"] = UnusedName.Among(Study, "arms", "Comparator"), ["comparator"] = true });
}
