using DoseGrain.Reports;
using DoseGrain.Reports.Charts;
using DoseGrain.Reports.Decisions;
using DoseGrain.Reports.Html;
using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Tables;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Silo.Web.Pages;

/// <summary>
/// The editor's answer to a study. The sample size and the power curve stand first. The page shows its buttons for a
/// search and a stress test where this has their notes.
/// </summary>
internal static class PlanPreview
{
    /// <summary>About the width of the answer's column in a small window, so that text keeps its size.</summary>
    private const double ChartWidth = 460;
    private const double ChartHeight = 190;

    private const string StressNote = "Its stress test shows where the type I error fails or the power collapses.";

    /// <param name="ofTime">The warning that the study's campaign would take long, if it would.</param>
    /// <exception cref="StudyException">The study has no design.</exception>
    public static Markup Render(Study study, string[] ofTime, CancellationToken cancellation)
    {
        // The first scenario, since a sweep may supply what the study itself leaves out.
        StudyScenario first = study.ScenarioAt(0);
        Scenario scenario = first.Scenario;
        Plan plan = study.Located(first.Index, () => Planner.Plan(scenario, cancellation));
        Markup warnings =
            Prose.Warnings([.. study.Warnings.Union(plan.Warnings).Union(DosesNotOnOffer.In(scenario)), .. ofTime]);
        Markup answer = Prose.Answer(PlanSentences.Opening(scenario, plan));
        NamedTest[] tests = plan.TestsOwnFirst();
        Markup opening = tests.Length == 0
            ? Markup.Of($"{answer}{warnings}")
            : $"{Headline(scenario, tests[0].Test)}{Power(scenario, tests)}{warnings}{Shapes(scenario, plan)}{answer}";
        return PageWording.Of(Markup.Of(
            $"""
            {Settings(study, first)}
            {opening}
            {Prose.Paragraph(Size(study))}
            {(study.HasSearch ? SearchNote(study) : Markup.Empty)}
            {Markup.If(scenario.Test is not null, $"<p id=\"has-test\">{StressNote}</p>")}
            <h2>{study.Name}</h2>
            {DesignFigures.Planned(scenario, plan)}
            {GridMarkup.Render(DesignTables.Show(plan))}
            {DecisionSections.Prior(scenario, plan)}
            {GridMarkup.Render(PlanTables.All.Show(new Subject<Plan>(study, first.Index, plan), Detail.Full))}
            """));
    }

    /// <summary>Where large-sample theory is rough, the plan's simulated figures are the ones to show.</summary>
    private static Markup Headline(Scenario scenario, DesignTest test)
    {
        TestSettings settings = scenario.Test!;
        string source = test.Simulated is null ? "" : ", in simulated trials";
        PowerSampleSize? size = test.Simulated is { } simulated ? simulated.SampleSize : test.SampleSize;
        double? power = settings.PowerOf == PowerSummary.Min
            ? test.Simulated?.MinPower ?? test.MinPower
            : test.Simulated?.MeanPower ?? test.MeanPower;
        string outcomes =
            scenario is { ExpectedDropout: > 0, PowerAllowsForDropout: false } ? ", if none drops out" : "";
        (string Label, string? Value)[] tiles =
        [
            ($"Patients for {TestText.Wanted(settings, test)}{source}", size is null ? null : Number(size.Patients)),
            ("To enrol, with dropout", size?.Enrolled > size?.Patients ? Number(size!.Enrolled!.Value) : null),
            (
                $"{Capitalise(TestText.Kind(settings, test))} with {Count(scenario.TotalPatients ?? 0, "patient")}"
                    + outcomes + source,
                scenario.TotalPatients is null || power is null ? null : Percent(power.Value)),
        ];
        return $"""
            <div id="headline" class="tiles" role="status">
            {Markup.Each(tiles.Where(tile => tile.Value is not null), tile => Layout.Tile(tile.Label, tile.Value!))}
            </div>
            {Prose.Paragraph(PowerSentences.InterimCaveat(scenario))}
            """;
    }

    private static Markup Power(Scenario scenario, NamedTest[] tests)
    {
        string theory = tests[0].Test.Simulated is null ? "" : "By large-sample theory. ";
        string lines = tests[0].Test.HasSeveralCurves() ? "Solid: mean. Dashed: least." : "";
        return PowerChart.Draw(tests, scenario.Test!.Power, ChartHeight, ChartWidth)
            .Render("Power against patients.", theory + lines);
    }

    private static Markup Shapes(Scenario scenario, Plan plan)
    {
        NamedModel[] models = [.. scenario.CandidateCurves().Select(each => new NamedModel(each.Name, each.Model))];
        var chart = new CurveChart(DesignFigures.Scale(scenario, plan)) { AreEqual = true, Width = ChartWidth };
        string caption = models.Length > Palette.Size ? $"Only the first {Count(Palette.Size)} are drawn." : "";
        return models.Length == 0
            ? Markup.Empty
            : $"{DesignFigures.Curves(scenario, chart, models, "The candidate shapes", caption)}";
    }

    /// <summary>The truths that arms imply do not change the plan, and are left out.</summary>
    private static Markup Settings(Study study, StudyScenario first)
    {
        string settings = List(first.Settings
            .SkipLast(study.HasImpliedTruths ? 1 : 0)
            .Select(each => $"{each.Path} = {Shorten(each.Label)}"));
        return Prose.Paragraph(settings.Length > 0 ? $"This is for the first scenario, with {settings}." : null);
    }

    /// <summary>A fault under optimize does not keep the study itself from running.</summary>
    private static Markup SearchNote(Study study)
    {
        try
        {
            string trials = Count(new Search(study).Trials, "simulated trial");
            return $"<p id=\"has-search\">Its search for the best protocol takes up to {trials}.</p>";
        }
        catch (StudyException fault)
        {
            return StudyPane.Fault(fault);
        }
    }

    private static string Size(Study study)
    {
        Scenario first = study.ScenarioAt(0).Scenario;
        string scenarios = $"Its campaign has {Count(study.ScenarioCount, "scenario")}";
        return first.Simulation is { } simulation
            ? $"{scenarios}{(study.ScenarioCount > 1 ? ", the first" : "")} "
                + $"with {(Blocks.Of(first).StopsEarly ? "up to " : "")}{Count(simulation.Trials, "simulated trial")}."
            : $"{scenarios}, without simulated trials.";
    }
}
