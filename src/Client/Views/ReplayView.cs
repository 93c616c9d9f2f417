using DoseGrain.Reports;
using DoseGrain.Reports.Decisions;
using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Tables;
using DoseGrain.Statistics;
using static System.FormattableString;
using static DoseGrain.Reports.Wording;

namespace DoseGrain.Client;

/// <summary>One simulated trial, step by step.</summary>
internal static class ReplayView
{
    public static void Show(Page page, ReplayDocument replay)
    {
        Subject<ReplayDocument> at = replay.Subject;
        IEnumerable<string> settings =
            replay.Scenario.Settings.Select(setting => $", {setting.Path} = {setting.Label}");
        page.Paragraph(Invariant($"Simulated trial {replay.Trial} of scenario {replay.Scenario.Index}")
            + $"{string.Concat(settings)}.");
        foreach (TrialReplay trial in replay.Strategies)
        {
            foreach ((int number, StageReplay stage) in trial.Stages.Index())
            {
                page.Heading(trial.Stages.Count > 1 ? Invariant($"{trial.Strategy}, stage {number}") : trial.Strategy);
                Show(page, at.With(stage));
            }

            page.Heading($"{trial.Strategy}, final analysis");
            Conclusion(page, at.With(trial));
            page.Tables(FitTables.Fit.Show(at.With(trial.Fit), Detail.Brief));
            string? counted =
                trial.Outcomes.Count > 0 ? $"Counted: {string.Join(", ", trial.Outcomes.Select(Words))}." : null;
            string? efficiency = double.IsNaN(trial.Efficiency)
                ? null
                : $"The trial's large-sample efficiency is {Percent(trial.Efficiency, 2)}.";
            page.Paragraphs(Phrases.Join(efficiency, counted));
        }

        page.Tables(FitTables.Replay.Show(at, Detail.Brief));
    }

    private static void Conclusion(Page page, Subject<TrialReplay> at)
    {
        TrialReplay trial = at.Result;
        if (trial.EarlyDecision is { EndsTrial: true } early)
        {
            page.Paragraph(DecisionSentences.AtLook(at.Scenario, early));
            return;
        }

        if (trial is { Stop: null, Fit.Decision: { } final })
        {
            DecisionSettings rules = at.Scenario.Decision!;
            page.Paragraph($"{DecisionSentences.Final(rules, final)} {DecisionSentences.Reason(rules, final)}");
        }

        if (trial.Stop is null)
        {
            page.Tables(PosteriorTables.All.Show(PosteriorFindings.Of(at.With(trial.Fit)), Detail.Brief));
        }

        if (trial.Stop is { } stop)
        {
            string decision = TestSentences.Futility(at.Scenario.Test!.Futility!, stop);
            page.Paragraph($"{decision} It ends here, without a test.");
        }
        else if (trial.Fit.Test is { } test)
        {
            string decision = TestSentences.Decision(at.Scenario.Test!, test);
            page.Paragraph(Phrases.Join(decision, TestSentences.Basis(at.Scenario, test))!);
            page.Tables(TestTables.Test.Show(at.With<TestResult?>(test), Detail.Brief));
        }
    }

    private static void Show(Page page, Subject<StageReplay> at)
    {
        StageReplay stage = at.Result;
        if (stage.Futility is { } prospects)
        {
            page.Paragraph(TestSentences.Futility(at.Scenario.Test!.Futility!, prospects));
        }

        if (stage.Decision is { } decision)
        {
            page.Paragraph(DecisionSentences.AtLook(at.Scenario, decision));
        }

        if (stage.Interim is { } interim)
        {
            page.Tables(FitTables.Fit.Show(at.With(interim), Detail.Brief));
        }

        string fallback = stage.FallbackUsed ? "The fallback chose this stage at the planning values. " : "";
        string doses = $"{fallback}Doses (patients): {DesignText.Brief(stage.Design)}.";
        page.Paragraph(Phrases.Join(doses, CalendarText.Describe(stage))!);
        page.Tables(FitTables.Data.Show(at.With(stage.Data), Detail.Brief));
    }
}
