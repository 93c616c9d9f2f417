using System.Text.Json;
using System.Text.Json.Nodes;
using DoseGrain.Reports.Html;
using DoseGrain.Silo.Web.Editing;
using DoseGrain.Studies.Data;

namespace DoseGrain.Silo.Web.Forms;

/// <summary>Controls for a key with several values: a button to remove each, and one to add another.</summary>
internal sealed class ListFields(StudyForm form)
{
    /// <summary>For a list of words, such as columns.</summary>
    /// <param name="choices">Null to have the word typed.</param>
    public Markup Words(Field field, IEnumerable<Choice>? choices)
    {
        string[] words = form.Study.Words(field.Key);
        return $"""
            <ul class="entries wide">{Markup.Each(words, word => Entry(field.Key, word, word))}</ul>
            {form.Picker(field, choices?.Where(choice => !words.Contains(choice.Value)), word => Add(field.Key, word))}
            """;
    }

    /// <summary>For values by column, as filters are.</summary>
    public Markup Cells(Field field, IReadOnlyList<FileColumn> columns)
    {
        static string Label(string column, string value) => $"{column} = {(value == "" ? "(empty)" : value)}";
        IEnumerable<Choice> choices =
            from column in columns
            from value in column.Values.Except(form.Study.Words(field.Key.Under(column.Name)))
            select new Choice(JsonSerializer.Serialize(new[] { column.Name, value }), Label(column.Name, value))
            {
                Group = column.Name,
            };
        StudyText AddCell(string chosen) => JsonSerializer.Deserialize<string[]>(chosen) is [var column, var value]
            ? Add(field.Key.Under(column), value)
            : form.Study;
        Markup Entries(StudyKey key) =>
            Markup.Each(form.Study.Words(key), value => Entry(key, value, Label(key.Last, value)));
        return $"""
            <ul class="entries wide">{Markup.Each(form.Study.Entries(field.Key), Entries)}</ul>
            {form.Picker(field, choices, AddCell)}
            """;
    }

    private StudyText Add(StudyKey key, string word) => Write(key, form.Study.Words(key).Union([word]));

    private StudyText Write(StudyKey key, IEnumerable<string> words) =>
        form.With(key, words.Select(Typed.Choice).ToArray() switch
        {
            [] => null,
            [var only] => only,
            var several => new JsonArray(several),
        });

    private Markup Entry(StudyKey key, string word, string label)
    {
        form.Shows(key);
        StudyText Remove() => Write(key, form.Study.Words(key).Except([word]));
        return $"<li>{label} {form.Button($"remove {key} {word}", "×", Remove, $"Remove {label}")}</li>";
    }
}
