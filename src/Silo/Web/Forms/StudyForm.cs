using System.Text.Json.Nodes;
using DoseGrain.Reports.Html;
using DoseGrain.Silo.Web.Editing;
using DoseGrain.Studies;

namespace DoseGrain.Silo.Web.Forms;

/// <summary>
/// Draws the controls of a form on a study, and notes what each control does and which keys are shown. A form has no
/// state of its own: to apply an edit, it is drawn for the study's present text and the control is looked up by name.
/// </summary>
internal sealed class StudyForm(StudyText study)
{
    /// <summary>These sections mean something even with nothing in them, so clearing a field leaves them.</summary>
    private static readonly string[] KeptWhenEmpty = ["test", "simulation", "visits", "decision"];

    private readonly Dictionary<string, Edit> edits = [];
    private readonly List<StudyKey> shown = [];

    public StudyText Study => study;

    public IReadOnlyList<StudyKey> Shown => shown;

    public static Markup Section(string title, Markup content) =>
        $"<fieldset data-key=\"{title}\"><legend>{title}</legend><div class=\"fields\">{content}</div></fieldset>";

    public static Markup Note(Markup text) => $"<p class=\"quiet wide\">{text}</p>";

    /// <exception cref="InputException">The form has no such control, or the text cannot take the change.</exception>
    public StudyText Apply(string name, string value) => edits.TryGetValue(name, out Edit? edit)
        ? edit(value)
        : throw new InputException("The study no longer has the field that you changed.");

    /// <summary>Counts keys as shown that have no control of their own.</summary>
    public void Shows(params IEnumerable<StudyKey> keys) => shown.AddRange(keys);

    /// <summary>Sets a key or, for null, removes the key and any section that is then empty.</summary>
    public StudyText With(StudyKey key, JsonNode? value)
    {
        StudyText changed = study.Set(key, value);
        for (StudyKey section = key.Parent; value is null && MayGo(section); section = section.Parent)
        {
            changed = changed.RemoveIfEmpty(section);
        }

        return changed;
    }

    public Markup Text(Field field) => Input(field, study.Word(field.Key), Typed.Text);

    public Markup Number(Field field) => Input(field, study.Word(field.Key), Typed.Number);

    public Markup Numbers(Field field) => Input(
        field,
        study[field.Key] is JsonArray list && list.All(item => item is JsonValue) ? string.Join(", ", list) : null,
        Typed.Numbers);

    /// <summary>A value that the field cannot hold, such as a list in place of a number, is left to the file.</summary>
    public Markup Input(Field field, string? value, Func<string, JsonNode?> read)
    {
        bool fits = value is not null || study[field.Key] is null or JsonObject { Count: 0 };
        Markup attributes = fits
            ? Register(field, typed => With(field.Key, read(typed)))
            : $"disabled placeholder=\"see the file\"";
        return Labelled(field, $"<input {attributes} value=\"{value}\" spellcheck=\"false\">");
    }

    /// <param name="choices">One with an empty value removes the key. The study's own value is always on offer.</param>
    public Markup Select(Field field, params IEnumerable<Choice> choices)
    {
        Choice[] offered = [.. choices];
        if (study[field.Key] is JsonArray or JsonObject { Count: > 0 })
        {
            return Input(field, null, Typed.Text);
        }

        string value = study.Word(field.Key) ?? SchemaHelp.Of(field.Key, study).Default ?? "";
        Choice[] own = offered.Any(choice => choice.Value == value) ? [] : [Choice.Of(value)];
        Markup attributes = Register(field, chosen => With(field.Key, chosen == "" ? null : Typed.Choice(chosen)));
        return Labelled(field, $"<select {attributes}>{Options([.. offered, .. own], value)}</select>");
    }

    /// <summary>A tick box for a key that is true or false.</summary>
    public Markup Flag(Field field)
    {
        shown.Add(field.Key);
        return Tick(field, study.Word(field.Key) == "true", on => With(field.Key, on ? true : null));
    }

    /// <summary>A tick box that adds or removes a part of the study, whose keys have controls of their own.</summary>
    public Markup Tick(Field field, bool isOn, Func<bool, StudyText> change)
    {
        edits[field.Name] = value => (value == "true") == isOn ? study : change(!isOn);
        return $"""
            <label class="tick wide" data-key="{field.Name}">
            <input type="checkbox" {Described(field)}{Markup.If(isOn, $" checked")}> {field.Label}</label>
            """;
    }

    /// <param name="spoken">The button's name for those who hear the page, if its label does not say enough.</param>
    public Markup Button(string name, string label, Func<StudyText> change, string? spoken = null)
    {
        edits[name] = _ => change();
        return $"<button type=\"button\" name=\"{name}\" aria-label=\"{spoken ?? label}\">{label}</button>";
    }

    /// <summary>
    /// A list, or without choices a field to type in, and a button that adds what it holds. The list alone does
    /// nothing, so the arrow keys can pass through it.
    /// </summary>
    public Markup Picker(Field field, IEnumerable<Choice>? choices, Edit add)
    {
        edits[field.Name] = value => value.Trim().Length == 0 ? study : add(value);
        Markup source = choices is null
            ? Markup.Of($"<input {Help(field)} spellcheck=\"false\">")
            : $"<select {Help(field)}>{Options([new("", "Choose…"), .. choices], "")}</select>";
        return $"""
            <div class="picker wide" data-key="{field.Name}">{Labelled(field, source)}
            <button type="button" name="{field.Name}" aria-label="Add to {field.Label}">Add</button></div>
            """;
    }

    private static Markup Labelled(Field field, Markup control) =>
        $"""
        <label class="field" data-key="{field.Name}" data-label="{field.Label}">
        <span>{field.Label}</span>{control}</label>
        """;

    private static Markup Options(Choice[] choices, string value) =>
        Markup.Each(choices.GroupBy(choice => choice.Group), group =>
        {
            Markup options = Markup.Each(group, choice =>
                $"""
                <option value="{choice.Value}"{Markup.If(choice.Value == value, $" selected")}>{choice.Label}</option>
                """);
            return group.Key is null ? options : $"<optgroup label=\"{group.Key}\">{options}</optgroup>";
        });

    private bool MayGo(StudyKey section) => section.Steps.Count > 0
        && study[section.Parent] is JsonObject
        && !KeptWhenEmpty.Contains(section.ToString());

    private Markup Register(Field field, Edit setKey)
    {
        shown.Add(field.Key);
        edits[field.Name] = field.Edit ?? setKey;
        return $"{Described(field)} placeholder=\"{field.Empty ?? SchemaHelp.Of(field.Key, study).Default}\"";
    }

    private Markup Described(Field field) => $"name=\"{field.Name}\" {Help(field)}";

    private Markup Help(Field field)
    {
        string label = field.Row is null ? field.Label : $"{field.Label} of {field.Row}";
        string help = SchemaHelp.Of(field.Key, study).Description ?? field.Label;
        return $"aria-label=\"{label}\" title=\"{help} ({field.Key.ToString()})\"";
    }
}
