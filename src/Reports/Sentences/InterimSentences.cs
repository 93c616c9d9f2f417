using DoseGrain.Reports.Decisions;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Sentences.Phrases;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Sentences;

/// <summary>What is said of the next stage of a running trial.</summary>
internal static class InterimSentences
{
    public static Passage Opening(InterimDocument document)
    {
        Scenario scenario = document.Study.Design;
        InterimResult interim = document.Interim;
        bool isFull = document.IsEnrolmentComplete;
        string next =
            isFull ? "follow its patients to the end." : $"treat {DesignText.Allocation(document.NextStage)}.";
        string? futility = interim.Futility is { } prospects && scenario.Test?.Futility is { } rule
            ? TestSentences.Futility(rule, prospects)
            : null;
        bool stops = interim.Futility is { Stop: true };
        var passage = new Passage(
            stops ? futility! : $"{(isFull ? "The trial is fully enrolled, so" : "In the next stage,")} {next}",
            stops ? $"The rule is non-binding. If the trial goes on all the same, {next}" : futility,
            isFull ? null : Join(
                $"This is stage {Count(interim.Stage)}, counted from 0.",
                interim.LookAhead is { } forecast
                    ? LookAheadForecast(forecast)
                    : Join(Basis(scenario, interim), Gain(interim)),
                DesignText.Infinity(interim.Design)),
            Join(ListSentences.Describe(scenario, document.List, withPatients: false), Listed(document)),
            Join(
                FitSentences.Status(scenario, interim.Fit),
                TargetSentences.OutOfRange(scenario, interim.Fit),
                TargetSentences.WithinRange(scenario, interim.Fit),
                VisitText.Pending(scenario, document.Data, interim.Fit, atInterim: true)),
            VisitText.Fitted(scenario, interim.Fit.Visits, atInterim: true),
            document.Data.Reading?.Sentence)
        {
            Notices = Given(ListSentences.Notice(scenario, document.List?.Block), scenario.PoolingCaution),
        };
        return DecisionSentences.Lead(scenario, interim, next, passage);
    }

    /// <summary>Where the counts of the headline come from, if there is a list.</summary>
    private static string? Listed(InterimDocument document) => document.List switch
    {
        null => null,
        { IsCounted: true, Block.Patients: var patients } =>
            $"The patients above are the first {Count(patients)} of that list.",
        _ => "The patients above follow those ratios. Unfinished blocks in the strata will change them a little.",
    };

    private static string LookAheadForecast(LookAheadResult forecast) =>
        "The look-ahead rule chose it, and has no certificate. If the truth is one of the candidates, the rule expects "
        + $"a final effect error of about {Number(forecast.ExpectedError, 2)}, against "
        + $"{Number(forecast.ExpectedErrorIfEven, 2)} with the patients to come spread evenly.";

    private static string Basis(Scenario scenario, InterimResult interim)
    {
        if (double.IsNaN(interim.Certificate.EfficiencyBound))
        {
            return $"The study fixes the {(scenario.Arms.Count > 0 ? "ratios" : "doses")} of this stage.";
        }

        string curve = (interim.FallbackUsed, scenario.Robust) switch
        {
            (true, _) => "The fallback was used: the fit was of no use, so the stage follows the planning values.",
            (_, null) => "The stage was chosen at the fitted curve, without the fallback.",
            _ => "The stage was chosen over the possible curves in the light of the data, without the fallback.",
        };
        string kept = scenario.Arms.Count > 0 ? " and the planned shares of the control and any comparators" : "";
        return $"{curve} Given the patients so far{kept}, it is the best for {scenario.Criterion.Aim}. "
            + PlanSentences.Proof(interim.Certificate, interim.Design);
    }

    private static string? Gain(InterimResult interim)
    {
        Comparison unchanged = interim.Unchanged;
        if (interim.Design.Arms is not null && double.IsNaN(interim.Certificate.EfficiencyBound))
        {
            return null;
        }

        string efficiency = unchanged.Efficiency > 0 ? $"is {Percent(unchanged.Efficiency)} as efficient, and " : "";
        return $"By large-sample theory, carrying on with the allocation so far {efficiency}"
            + $"{DesignText.Needs(unchanged, interim.Overall.Patients?.Sum())}.";
    }
}
