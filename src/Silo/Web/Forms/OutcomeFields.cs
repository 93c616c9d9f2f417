using System.Text.Json.Nodes;
using DoseGrain.Reports.Html;
using DoseGrain.Silo.Web.Editing;
using static DoseGrain.Statistics.ClinicalTerms;

namespace DoseGrain.Silo.Web.Forms;

/// <summary>The kind of outcome, and the effect that all the candidate shapes share.</summary>
internal sealed class OutcomeFields(StudyForm form)
{
    /// <summary>The keys of a model that give its effect, and not its shape.</summary>
    public static IReadOnlyList<string> Terms { get; } = [MaxEffect, Placebo, PlaceboRate, MaxRate];

    /// <summary>What to add to the label of an effect, which is on the link's scale.</summary>
    public string EffectScale => (Type, Study.Word("response.link") ?? "logit") switch
    {
        ("binary", "logit") => " (log odds ratio)",
        ("binary", var link) => $" ({link} scale)",
        ("count", _) => " (log rate ratio)",
        _ => "",
    };

    private StudyText Study => form.Study;

    private string Type => Study.Word("response.type") ?? "normal";

    /// <summary>The candidates' models that are whole ones with clinical terms.</summary>
    private StudyKey[] Models =>
    [
        .. Study.Items("candidates")
            .Select(candidate => candidate.Under("model"))
            .Where(model => Study.Word(model.Under("type")) is not (null or "formula" or "multi")),
    ];

    /// <summary>An effect to start from, for a kind of outcome.</summary>
    public static JsonObject FirstEffect(string? type) => type switch
    {
        "binary" => new() { [PlaceboRate] = 0.2, [MaxRate] = 0.4 },
        "count" => new() { [PlaceboRate] = 2, [MaxRate] = 1.4 },
        _ => new() { [MaxEffect] = 0.5 },
    };

    public Markup Render() => StudyForm.Section(
        "Outcome and effect",
        $"""
        {form.Select(
            new("response.type", "Outcome") { Edit = ChangeType },
            new Choice("normal", "Continuous"),
            new Choice("binary", "Binary"),
            new Choice("count", "Count"))}
        {EffectFields()}
        {form.Select(
            new("benefit", "Better outcomes are"),
            new Choice("", "Not stated"),
            new Choice("higher", "Higher"),
            new Choice("lower", "Lower"))}
        """);

    private Markup EffectFields() => Type switch
    {
        "binary" => $"{Effect(PlaceboRate, "Rate on control")}{Effect(MaxRate, "Rate at best dose")}",
        "count" => $"""
            {Effect(PlaceboRate, "Count on control")}{Effect(MaxRate, "Count at best dose")}
            {form.Number(new("response.size", "Neg. binomial size") { Empty = "Poisson" })}
            """,
        _ => Markup.Of($"{Effect(MaxEffect, "Largest effect")}{form.Number(new("response.sd", "SD"))}"),
    };

    /// <summary>Sets a term in every candidate. Values that differ from the first are listed as other keys.</summary>
    private Markup Effect(string term, string label)
    {
        StudyKey[] keys = [.. Models.Select(model => model.Under(term))];
        if (keys.Length == 0)
        {
            return Markup.Empty;
        }

        bool agree = keys.Select(Study.Word).Distinct().Count() == 1;
        form.Shows(agree ? keys : []);
        var field = new Field(keys[0], label)
        {
            Edit = typed => keys.Aggregate(Study, (study, key) => study.Set(key, Typed.Number(typed))),
        };
        Markup input = form.Number(field);
        return agree ? input : $"{input}{StudyForm.Note($"This is the first shape's. A change sets it for all.")}";
    }

    /// <summary>An effect for one kind of outcome means nothing for another, so it starts afresh.</summary>
    private StudyText ChangeType(string type)
    {
        if (type == Type)
        {
            return Study;
        }

        StudyText study = Study.Set("response.type", type).RemoveAll("response.sd", "response.link", "response.size");
        foreach (StudyKey model in Models.Where(model => Terms.Any(term => Study[model.Under(term)] is not null)))
        {
            study = FirstEffect(type).Aggregate(
                study.RemoveAll(Terms.Select(model.Under)),
                (some, term) => some.Set(model.Under(term.Key), term.Value!.DeepClone()));
        }

        return study;
    }
}
