using DoseGrain.Reports.Html;

namespace DoseGrain.Silo.Web.Forms;

/// <summary>The form for planning the usual trial.</summary>
internal static class PlanForm
{
    public static Markup Render(StudyForm form)
    {
        var outcome = new OutcomeFields(form);
        Markup fields = $"""
            <div class="fields single">{form.Text(new("name", "Name of the study"))}</div>
            {new ArmFields(form, outcome.EffectScale).Render()}
            {outcome.Render()}
            {new ShapeFields(form).Render()}
            {Test(form)}
            {new CourseFields(form).Render()}
            {new DecisionFields(form, outcome.EffectScale).Render()}
            {Simulation(form)}
            """;

        // The page that analyses data has the fields of this key, and it has no part in a design.
        form.Shows("data");
        return $"{OtherKeys.Render(form)}{fields}";
    }

    private static Markup Test(StudyForm form) => StudyForm.Section(
        "Level and power",
        $"""
        {form.Number(new("test.alpha", "Type I error") { Empty = form.Study["test"] is null ? "no test" : null })}
        {form.Select(new("test.sides", "Sides"), new Choice("1", "One-sided"), new Choice("2", "Two-sided"))}
        {form.Number(new("test.power", "Power wanted") { Empty = "such as 0.8" })}
        {form.Select(
            new("test.powerOf", "Over the shapes"), new Choice("mean", "Mean power"), new Choice("min", "Least power"))}
        {form.Number(new("patients", "Patients, if fixed") { Empty = "from the power" })}
        """);

    private static Markup Simulation(StudyForm form) => StudyForm.Section(
        "Simulation",
        $"""
        {form.Number(new("simulation.trials", "Trials to simulate"))}
        {form.Number(new("simulation.seed", "Seed"))}
        """);
}
