using DoseGrain.Reports;
using DoseGrain.Statistics;
using static System.FormattableString;
using static DoseGrain.Reports.Wording;

namespace DoseGrain.Client;

/// <summary>One simulated trial, step by step.</summary>
internal static class ReplayView
{
    public static void Show(Page page, ReplayDocument replay)
    {
        IEnumerable<string> settings =
            replay.Scenario.Settings.Select(setting => $", {setting.Path} = {setting.Label}");
        page.Paragraph(Invariant($"Simulated trial {replay.Trial} of scenario {replay.Scenario.Index}")
            + $"{string.Concat(settings)}.");
        foreach (TrialReplay trial in replay.Strategies)
        {
            foreach ((int number, StageReplay stage) in trial.Stages.Index())
            {
                page.Heading(trial.Stages.Count > 1 ? Invariant($"{trial.Strategy}, stage {number}") : trial.Strategy);
                Show(page, stage, replay.Scenario.Scenario.Model.Responses);
            }

            page.Heading($"{trial.Strategy}, final analysis");
            FitView.Show(page, trial.Fit);
            string counted =
                trial.Outcomes.Count > 0 ? $" Counted: {string.Join(", ", trial.Outcomes.Select(Words))}." : "";
            page.Paragraph($"The trial's efficiency under the truth is {Percent(trial.Efficiency, 2)}.{counted}");
        }
    }

    private static void Show(Page page, StageReplay stage, IReadOnlyList<string> responses)
    {
        if (stage.Interim is { } interim)
        {
            FitView.Show(page, interim);
        }

        string fallback = stage.FallbackUsed ? "The fallback chose this stage at the planning values. " : "";
        page.Paragraph($"{fallback}Doses (patients): {DesignText.Brief(stage.Design)}. The data so far:");
        page.Table(FitView.Groups(stage.Data, responses));
    }
}
