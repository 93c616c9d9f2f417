using DoseGrain.Reports.Decisions;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Sentences.Phrases;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Sentences;

/// <summary>What is said of a plan. One for the team's own trial is left to <see cref="TrialSentences"/>.</summary>
internal static class PlanSentences
{
    private const int MostAlternatives = 4;

    public static Passage Opening(DesignDocument document)
    {
        Scenario scenario = document.Study.Design;
        Passage opening = Opening(scenario, document.Plan);
        return opening with
        {
            Notices = [.. Given(ListSentences.Notice(scenario, document.List?.Block)), .. opening.Notices],
            Paragraphs = [.. opening.Paragraphs, ListSentences.Describe(scenario, document.List, withPatients: true)],
        };
    }

    /// <summary>The design, and what the compared ones would need.</summary>
    public static Passage Opening(Scenario scenario, Plan plan)
    {
        Passage answer = Answer(scenario, plan);
        return answer with
        {
            Notices = Given(scenario.PoolingCaution),
            Paragraphs = [.. answer.Paragraphs, Alternatives(scenario, plan)],
        };
    }

    public static Passage Answer(Scenario scenario, Plan plan) =>
        PriorSentences.AddedTo(DesignAnswer(scenario, plan), scenario, plan);

    private static Passage DesignAnswer(Scenario scenario, Plan plan)
    {
        if (plan.Trial is not null)
        {
            return TrialSentences.Answer(scenario, plan);
        }

        string given = plan.Overall is null
            ? "This is the best design"
            : "The second step is the best, given the first,";
        return new Passage(
            Instruction(scenario, plan),
            Join(
                $"{given} for {Assumptions.Purpose(scenario)}.",
                Proof(plan.Certificate, plan.Design),
                plan.Overall is null ? null
                    : scenario.Allocation is null ? "The interim will choose it again, in the light of the data."
                    : "The interim will not keep to it, but choose the step by looking ahead.",
                StagesFollow(scenario) ? "The stages after it treat the remaining patients." : null,
                DesignText.Infinity(plan.Design),
                SampleSize(plan.SampleSize)),
            PowerSentences.Of(scenario, plan));
    }

    public static string Proof(Certificate certificate, Design design)
    {
        string bound = Wording.PercentAtLeast(certificate.EfficiencyBound)
            + (design.Patients is null ? "" : " before rounding to whole patients");
        return certificate.Certified
            ? $"It is proved optimal: its efficiency is at least {bound}."
            : $"It is not proved optimal: its efficiency is only known to be at least {bound}.";
    }

    private static string? Alternatives(Scenario scenario, Plan plan)
    {
        if (plan.HasArms() && plan.Optimal is null)
        {
            return null;
        }

        string against = scenario.Stages.Count > 1 || plan.Trial is not null ? "the best one-stage design" : "it";
        string aim = scenario.Test is null ? "" : " for the criterion,";
        IEnumerable<string> sentences = plan.Compare.Take(MostAlternatives).Select((pair, i) =>
            (i == 0 ? $"To match {against}{aim} by large-sample theory, the design" : "The design")
            + $" {Quoted(pair.Key)} {DesignText.Needs(pair.Value, scenario.TotalPatients)}.");
        return Join([.. sentences, plan.Compare.Count > MostAlternatives ? "The table below has the others." : null]);
    }

    private static string Instruction(Scenario scenario, Plan plan)
    {
        string chosen = DesignText.Allocation(plan.Design);
        if (plan.Overall is null)
        {
            return $"{(StagesFollow(scenario) ? "First treat" : "Treat")} {chosen}.";
        }

        string? before = DesignText.Earlier(plan) is { } earlier
            ? DesignText.Allocation(earlier)
            : Assumptions.Describe([.. scenario.StatedStages.TakeWhile(stage => stage.Doses is not null)], rule: null);
        return $"First treat {before}. Then treat {chosen}.";
    }

    private static bool StagesFollow(Scenario scenario) =>
        scenario.Stages.SkipLast(1).Any(stage => stage.Doses is null);

    public static string? SampleSize(SampleSize? size) => size is null
        ? null
        : $"A standard error of {Number(size.StandardError)} for the {Target(size.Target)} takes "
            + $"{Number(size.Patients)} patients.";
}
