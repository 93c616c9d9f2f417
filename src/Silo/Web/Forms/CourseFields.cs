using System.Text.Json.Nodes;
using DoseGrain.Reports.Html;
using DoseGrain.Silo.Web.Editing;

namespace DoseGrain.Silo.Web.Forms;

/// <summary>How the trial runs: its visits, its enrolment, its dropout and its interim analysis.</summary>
internal sealed class CourseFields(StudyForm form)
{
    private StudyText Study => form.Study;

    private bool HasVisits => Study["visits"] is not null;

    public static bool HasInterim(StudyText study) =>
        study.Items("stages").Length > 1 || study.Number("stages.0.repeat") > 1;

    public Markup Render() => $"{Visits()}{Enrolment()}{Interim()}";

    private Markup Visits() => StudyForm.Section(
        "Visits",
        $"""
        {form.Tick(new("visits", "The outcome is measured at several visits"), HasVisits, SetVisits)}
        {(HasVisits ? VisitFields() : Markup.Empty)}
        """);

    private Markup VisitFields() =>
        $"""
        {form.Numbers(new("visits.times", "Times of the visits"))}
        {form.Numbers(new("visits.onset", "Share of effect at each") { Empty = "as the time" })}
        {(Study["visits.correlation.ar"] is null
            ? form.Number(new("visits.correlation", "Correlation"))
            : form.Number(new("visits.correlation.ar", "Correlation of neighbours")))}
        {form.Flag(new("visits.baseline", "It is also measured at baseline"))}
        """;

    /// <summary>The keys that mean something only with visits go with them.</summary>
    private StudyText SetVisits(bool on) => on
        ? Study.Set("visits", new JsonObject { ["times"] = new JsonArray(4, 8, 12), ["correlation"] = 0.5 })
        : Study.RemoveAll("visits", "simulation.dropoutOdds", "fit.analysis", "fit.covariance");

    private Markup Enrolment() => StudyForm.Section(
        "Enrolment and dropout",
        $"""
        {form.Number(new("simulation.dropout", "Share who drop out"))}
        {form.Number(new("accrual.rate", "Accrual rate") { Empty = "no calendar" })}
        {(Study["accrual"] is null || HasVisits
            ? Markup.Empty
            : form.Number(new("accrual.followUp", "Time to the outcome")))}
        """);

    private Markup Interim()
    {
        bool hasInterim = HasInterim(Study);

        // A second stage that only takes the rest of the patients is what the tick box stands for.
        form.Shows(Study["stages.1"] is JsonObject { Count: 0 } ? ["stages.1"] : []);
        return StudyForm.Section(
            "Interim analysis",
            $"""
            {form.Tick(new("stages", "Hold an interim analysis"), hasInterim, SetInterim)}
            {(hasInterim ? InterimRules() : Markup.Empty)}
            """);
    }

    private Markup InterimRules() =>
        $"""
        {Timing()}
        {form.Number(new("test.futility.below", "Futile below this power") { Empty = "never stop" })}
        {(Study["arms"] is null || Study["stages.1"] is null
            ? Markup.Empty
            : form.Flag(new("stages.1.adapt", "Let the interim choose the doses' shares")))}
        """;

    /// <summary>The first stage ends by one of three keys. Filling in one of them removes the others.</summary>
    private Markup Timing()
    {
        (StudyKey Key, string Label)[] ways =
        [
            ("stages.0.share", "After this share of patients"),
            ("stages.0.patients", "Or after so many patients"),
            ("stages.0.completers", "Or so many completers"),
        ];
        StudyText Choose(StudyKey key, string typed) => form.With(key, Typed.Number(typed))
            .RemoveAll(ways.Select(way => way.Key).Where(other => other != key));
        return Markup.Each(
            ways.SkipLast(HasVisits ? 0 : 1),
            way => form.Number(new(way.Key, way.Label) { Edit = typed => Choose(way.Key, typed) }));
    }

    private StudyText SetInterim(bool on) => on
        ? Study.Set("stages", new JsonArray(new JsonObject { ["share"] = 0.5 }, new JsonObject()))
        : Study.RemoveAll("stages", "test.futility", "decision.early", "decision.drop");
}
