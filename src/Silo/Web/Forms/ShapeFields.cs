using System.Globalization;
using System.Text.Json.Nodes;
using DoseGrain.Reports.Html;
using DoseGrain.Silo.Web.Editing;
using static System.FormattableString;

namespace DoseGrain.Silo.Web.Forms;

/// <summary>The candidate shapes, each with the parameters that give its form.</summary>
internal sealed class ShapeFields(StudyForm form)
{
    /// <summary>In the order in which "Add a shape" takes them.</summary>
    private static readonly Shape[] Shapes =
    [
        new("emax", "Emax", new Parameter("ed50", "ED50", 0.2)),
        new("linear", "Linear"),
        new("sigmoid-emax", "Sigmoid Emax", new("ed50", "ED50", 0.4), new("hill", "Hill", 3, IsDose: false)),
        new("quadratic", "Quadratic", new Parameter("peak", "Peak dose", 0.7)),
        new("exponential", "Exponential", new Parameter("delta", "Delta", 0.4)),
        new("logistic", "Logistic", new("ed50", "ED50", 0.5), new("delta", "Delta", 0.1)),
        new("log-linear", "Log-linear", new Parameter("offset", "Offset", 0.01)),
        new(
            "beta",
            "Beta",
            new("delta1", "δ1", 1, IsDose: false),
            new("delta2", "δ2", 1, IsDose: false),
            new("scale", "Scale", 1.2)),
    ];

    private StudyText Study => form.Study;

    private StudyKey[] Candidates => Study.Items("candidates");

    public Markup Render() => StudyForm.Section(
        "Candidate shapes",
        $"""
        {Markup.Each(Candidates.Index(), each => Row(each.Item, Invariant($"shape {each.Index + 1}")))}
        <p class="wide">{form.Button("add shape", "Add a shape", Add)}</p>
        """);

    private static Shape? Find(string? type) => Shapes.FirstOrDefault(shape => shape.Type == type);

    private Markup Row(StudyKey candidate, string row)
    {
        StudyKey model = candidate.Under("model");
        string? type = Study.Word(model.Under("type"));
        var curve = new Field(model.Under("type"), "Curve") { Row = row, Edit = other => Change(candidate, other) };
        return $"""
            <div class="row wide shape" data-key="{row}">
            {form.Text(new(candidate.Under("name"), "Name") { Row = row, Empty = type })}
            {form.Select(curve, Shapes.Select(shape => new Choice(shape.Type, shape.Label)))}
            {Markup.Each(
                Find(type)?.Parameters ?? [],
                parameter => form.Number(new(model.Under(parameter.Key), parameter.Label) { Row = row }))}
            {form.Button($"remove {row}", "×", () => Study.Remove(candidate), $"Remove {row}")}
            </div>
            """;
    }

    private StudyText Add()
    {
        string?[] used = [.. Candidates.Select(candidate => Study.Word(candidate.Under("model").Under("type")))];
        Shape shape = Shapes.FirstOrDefault(each => !used.Contains(each.Type), Shapes[0]);
        return Study.Append("candidates", new JsonObject
        {
            ["name"] = UnusedName.Among(Study, "candidates", shape.Type),
            ["model"] = Model(shape, effectOf: Candidates.Length > 0 ? "candidates.0.model" : "model"),
        });
    }

    /// <summary>A name that only gives the old curve's type follows the new one.</summary>
    private StudyText Change(StudyKey candidate, string type)
    {
        (StudyKey model, StudyKey name) = (candidate.Under("model"), candidate.Under("name"));
        string? old = Study.Word(model.Under("type"));
        if (Find(type) is not { } shape || type == old)
        {
            return Study;
        }

        StudyText changed = Study.Set(model, Model(shape, effectOf: model));
        return Study.Word(name) is not { } given || given.TrimEnd([.. " 0123456789"]) == old
            ? changed.Set(name, UnusedName.Among(Study, "candidates", type))
            : changed;
    }

    /// <summary>A curve of this shape, with as much of an effect as another states in clinical terms.</summary>
    private JsonObject Model(Shape shape, StudyKey effectOf)
    {
        double top = ArmFields.TopDose(Study) ?? 1;
        var model = new JsonObject { ["type"] = shape.Type };
        foreach (Parameter parameter in shape.Parameters)
        {
            double value = parameter.IsDose ? parameter.First * top : parameter.First;
            model[parameter.Key] = Typed.Number(value.ToString("G3", CultureInfo.InvariantCulture));
        }

        foreach (string term in OutcomeFields.Terms.Where(term => Study.Word(effectOf.Under(term)) is not null))
        {
            model[term] = Typed.Number(Study.Word(effectOf.Under(term))!);
        }

        return model;
    }

    private sealed record Shape(string Type, string Label, params Parameter[] Parameters);

    /// <param name="First">The value to start from; for a dose, as a share of the highest dose.</param>
    private sealed record Parameter(string Key, string Label, double First, bool IsDose = true);
}
