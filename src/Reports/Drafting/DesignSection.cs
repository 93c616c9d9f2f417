using DoseGrain.Reports.Manuscripts;
using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Tables;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Drafting.DraftTerms;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Drafting;

/// <summary>The trial's arms, its stages and its randomisation.</summary>
internal static class DesignSection
{
    public static IEnumerable<Block?> Of(ProtocolDraft draft)
    {
        Scenario trial = draft.Trial;
        int stages = draft.Outline.Stages.Count;
        TableBlock arms = ArmTable(draft);
        TableBlock? byStage = stages > 1 ? StageTable(draft) : null;
        return
        [
            new HeadingBlock("Design and randomisation"),
            new ParagraphBlock(
                "This is a randomised, parallel-group dose-finding trial"
                    + (stages > 1 ? $" in {Count(stages)} stages." : "."),
                $"It will enrol {Count(draft.Outline.Patients, "patient")}"
                    + (InterimSection.MayStop(trial) ? ", unless it stops early." : "."),
                Control(draft),
                draft.Regimens is [_, ..] regimens
                    ? $"Doses are totals for the day, given in the regimens {List(regimens)}, which share the control."
                    : null,
                Optimality(draft),
                new TableReference(arms, trial.Arms.Count > 0 ? "lists the arms." : "lists the doses."),
                new Gap("treatments", "the treatments, the unit of the doses, and the duration of treatment.")),
            arms,
            new ParagraphBlock(
                HasOneRatio(trial)
                    ? $"Patients will be randomised to these arms in the ratio {Ratio(trial, null)}"
                        + (trial.ClosesArms ? ", for as long as no arm is closed." : ".")
                    : byStage is null ? "Patients will be randomised to the doses in these numbers."
                    : "Within each stage, patients will be randomised by that stage's allocation.",
                byStage is null ? null : new TableReference(byStage, "gives the stages."),
                new Gap(
                    "randomisation and blinding",
                    "the method of randomisation, any strata, who holds the list, and who is blinded. DoseGrain writes "
                        + "lists of permuted blocks; keep their sizes out of the protocol.")),
            byStage,
        ];
    }

    private static bool HasOneRatio(Scenario trial) =>
        trial is { Arms.Count: > 0, Adapts: false } && trial.Stages.All(stage => stage.Ratios is null);

    private static string Ratio(Scenario trial, Stage? stage) =>
        string.Join(':', stage?.Ratios ?? trial.Arms.Select(arm => arm.Ratio));

    private static string Control(ProtocolDraft draft)
    {
        Scenario trial = draft.Trial;
        string[] comparators =
            [.. trial.TrialArms.Where(arm => arm.Dose is null).Select(arm => Phrases.Quoted(arm.Name))];
        return Phrases.Join(
            trial.TrialArms.FirstOrDefault(arm => arm.IsControl) is { } control
                ? $"The control is the arm {Phrases.Quoted(control.Name)}."
                : $"The lowest dose on offer, {Stated(trial.Doses.Min)}, is the control.",
            draft.HasControlArm ? null : "No patient is planned on it, so effects over it rest on the fitted curve.",
            comparators switch
            {
                [] => null,
                [var one] => $"The arm {one} is an active comparator.",
                _ => $"The arms {List(comparators)} are active comparators.",
            })!;
    }

    /// <summary>Where a study with doses leaves its first stage to the solver.</summary>
    private static string? Optimality(ProtocolDraft draft) =>
        draft.Trial is { Arms.Count: 0, Stages: [] or [{ Doses: null }, ..] } trial
            ? Phrases.Join(
                $"The {(trial.Stages.Count > 1 ? "first stage's " : "")}doses and their shares are those of the "
                    + $"{(draft.Design.Plan.Certificate.Certified ? "optimal design" : "best design that was found")} "
                    + $"for {Assumptions.Purpose(trial)}. It could use {Assumptions.Describe(trial.Doses)}.",
                DesignText.Infinity(draft.Outline.Stages[0]))
            : null;

    private static TableBlock ArmTable(ProtocolDraft draft)
    {
        Scenario trial = draft.Trial;
        ArmLabel[] arms = draft.Arms;
        string[] texts = ArmLabel.Texts(arms, 6);

        // The power of an adaptive trial with arms is computed at the arms' ratios, and not at the solver's shares.
        bool atRatios = trial is { Arms.Count: > 0, Adapts: true };
        int Patients(int i) => atRatios
            ? draft.Design.Plan.Trial!.Arms[i].Patients!.Value
            : draft.Outline.Stages.Sum(stage => stage.PatientsOn(arms[i]));
        Cell[] Row(TrialArm? arm, int i) =>
        [
            arm?.Name,
            arm is null ? texts[i] : arm.Dose is { } dose ? Stated(dose) : "",
            double.IsNaN(arms[i].Dose) ? "comparator" : arms[i].Dose == trial.Doses.Min ? "control" : "active dose",
            arm?.Regimen,
            arm is not null && trial.Stages.All(stage => stage.Ratios is null) ? Count(arm.Ratio) : "",
            ShareBounds(trial, arms[i]),
            Count(Patients(i)),
        ];
        Header[] headers =
        [
            new("Arm", false), new("Dose", trial.Arms.Count > 0), new("Role", false), new("Regimen", false),
            new("Ratio", true), new("Allowed share where optimised", true), new("Patients", true),
        ];
        return new TableBlock(new Grid(
            trial.Arms.Count > 0 ? "Arms and planned patients" : "Doses and planned patients",
            headers,
            [.. arms.Select((_, i) => Row(trial.TrialArms.ElementAtOrDefault(i), i))])
        {
            Keys = 2,
            Note = atRatios ? "The patients are those of a trial that keeps to the planned ratios throughout."
                : trial.Adapts ? "The patients are those of a trial whose interim data agree with the planning values."
                : trial.ClosesArms ? "The patients are those of a trial in which no arm is closed."
                : null,
        });
    }

    private static string ShareBounds(Scenario trial, ArmLabel arm) =>
        trial.Doses is { Levels: { } levels, MinShare: { } least, MaxShare: { } most }
        && (trial.Stages.Count == 0 || trial.Stages.Any(stage => stage.Doses is null))
        && levels.ToList().IndexOf(arm.Dose) is >= 0 and int level
            ? Phrases.Span([least[level], most[level]], Level)
            : "";

    private static TableBlock StageTable(ProtocolDraft draft)
    {
        Scenario trial = draft.Trial;
        string Rule(int stage) =>
            draft.IsChosenAtInterim(stage) ? "chosen at the interim"
            : (trial.Arms.Count > 0 ? $"ratio {Ratio(trial, trial.Stages[stage])}" : "fixed")
                + (trial.ClosesArms && stage > 0 ? ", less any closed doses" : "");
        Cell[] Row(Design stage, int i) =>
            [Count(i + 1), Count(stage.Patients!.Sum()), Rule(i), Allocation(draft.Arms, stage)];
        string unit = trial.Arms.Count > 0 ? "Arms" : "Doses";
        return new TableBlock(new Grid(
            "Stages",
            [new("Stage", false), new("Patients", true), new("Allocation", false), new($"{unit} (patients)", false)],
            [.. draft.Outline.Stages.Select(Row)])
        {
            Keys = 1,
            Note = Phrases.Join(
                trial.Adapts ? "A stage that an interim chooses is shown as optimal at the planning values." : null,
                trial.Stages.Any(stage => stage.Completers is not null) && trial.Accrual?.LeavesOutcomesPending == true
                    ? "The stages' sizes are the expected ones, since they depend on the pace of enrolment."
                    : null,
                "DoseGrain's lists and data files count the stages from 0."),
        });
    }

    /// <summary>A stage's arms with their patients, in the order and with the digits of the table of arms.</summary>
    private static string Allocation(ArmLabel[] arms, Design stage) => string.Join(
        "\u00a0· ",
        from arm in arms.Zip(ArmLabel.Texts(arms, 6), (label, text) => (Text: text, Patients: stage.PatientsOn(label)))
        where arm.Patients > 0
        select $"{arm.Text}\u00a0({Count(arm.Patients)})");
}
