using System.Text.Json.Nodes;
using DoseGrain.Reports;
using DoseGrain.Reports.Html;
using DoseGrain.Silo.Web.Editing;

namespace DoseGrain.Silo.Web.Forms;

/// <summary>Lists the keys that a form has no control for, so that none of them changes the answer unseen.</summary>
internal static class OtherKeys
{
    private const int MostListed = 40;
    private const int LongestValue = 60;

    /// <summary>Call after every control of the form has been drawn.</summary>
    public static Markup Render(StudyForm form)
    {
        StudyKey[] keys = [.. form.Study.Entries(StudyKey.Root).SelectMany(key => Unshown(form, key))];
        return Markup.If(
            keys.Length > 0,
            $"""
            <aside id="other-keys" class="warnings">
            <p><b>Also in the study file.</b> The form has no field for these keys, and they still apply.</p>
            <ul>{Markup.Each(keys.Take(MostListed), key => Item(form, key))}</ul>
            {Prose.Omitted(keys.Length, MostListed, "keys")}
            </aside>
            """);
    }

    /// <summary>A value in one line, as YAML writes it in brackets.</summary>
    public static string InOneLine(JsonNode? value) => value switch
    {
        JsonObject keys => $"{{{string.Join(", ", keys.Select(each => $"{each.Key}: {InOneLine(each.Value)}"))}}}",
        JsonArray list => $"[{string.Join(", ", list.Select(InOneLine))}]",
        _ => value?.ToString() ?? "null",
    };

    private static IEnumerable<StudyKey> Unshown(StudyForm form, StudyKey key) =>
        form.Study[key] is null || form.Shown.Any(shown => shown.Contains(key)) ? []
        : form.Shown.Any(key.Contains) && form.Study[key] is not JsonValue
            ? form.Study.Entries(key).Concat(form.Study.Items(key)).SelectMany(inner => Unshown(form, inner))
            : [key];

    private static Markup Item(StudyForm form, StudyKey key) =>
        $"""
        <li data-key="{key.ToString()}">
        <button type="button" class="link" data-line="{form.Study.LineOf(key)}" title="Show it in the study file">
        <code><b>{key.ToString()}:</b> {Typeset.Shorten(InOneLine(form.Study[key]), LongestValue)}</code></button>
        {form.Button($"remove other {key}", "×", () => form.With(key, null), $"Remove {key}")}</li>
        """;
}
