using System.Text.Json;
using DoseGrain.Reports.Html;
using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Reports.Json;

internal static class CampaignJson
{
    private static readonly Field<Spread>[] Spread = Fields.Spread;
    private static readonly Field<EstimateSummary>[] Performance = Fields.Performance;

    public static void Campaign(this Utf8JsonWriter json, CampaignDocument campaign)
    {
        json.WriteString("campaign", campaign.Campaign);
        json.WriteBoolean("complete", campaign.Complete);
        json.Object("verdict", campaign.Verdict, verdict =>
        {
            json.WriteString("headline", Typeset.Plain(verdict.Headline));
            json.Words("findings", verdict.Findings.Select(Typeset.Plain));
            json.Words("cautions", verdict.Cautions.Select(Typeset.Plain));
        });
        json.List("scenarios", campaign.Scenarios, json.Scenario);
        json.Object("timing", campaign.Timing, timing =>
        {
            json.Number("seconds", timing.Seconds);
            json.Number("trialsPerSecond", timing.TrialsPerSecond);
        });
    }

    public static void Replay(this Utf8JsonWriter json, ReplayDocument replay)
    {
        json.WriteNumber("scenario", replay.Scenario.Index);
        json.WriteNumber("trial", replay.Trial);
        json.Settings(replay.Scenario.Settings);
        json.Named("strategies", replay.Strategies.Select(trial => KeyValuePair.Create(trial.Strategy, trial)), trial =>
        {
            json.List("stages", trial.Stages, stage =>
            {
                json.Object("interim", stage.Interim, json.Fit);
                json.WriteBoolean("fallbackUsed", stage.FallbackUsed);
                json.Object("design", stage.Design, json.Design);
                json.Groups(stage.Data, replay.Scenario.Scenario.Model.Responses);
            });
            json.Object("fit", trial.Fit, json.Fit);
            json.Number("efficiency", trial.Efficiency);
            json.Words("outcomes", trial.Outcomes);
        });
    }

    private static void Settings(this Utf8JsonWriter json, IReadOnlyList<Setting> settings) =>
        json.Map("settings", settings.Select(setting => KeyValuePair.Create(setting.Path, setting.Json)), json.Raw);

    private static void Scenario(this Utf8JsonWriter json, ScenarioResult scenario)
    {
        json.WriteNumber("index", scenario.Index);
        json.Settings(scenario.Settings);
        json.Object("plan", scenario.Plan, plan =>
        {
            json.Plan(plan);
            json.Words("warnings", plan.Warnings);
        });
        json.Named("strategies", scenario.Strategies, json.Strategy);
        json.Words("warnings", scenario.Warnings);
    }

    private static void Strategy(this Utf8JsonWriter json, StrategyResult strategy)
    {
        json.WriteNumber("trials", strategy.Trials);
        json.Object("efficiency", strategy.Efficiency, efficiency => json.Members(Spread, efficiency));
        json.Named("estimates", strategy.Estimates, summary => json.Members(Performance, summary));
        json.Object("allocation", strategy.Allocation, allocation =>
        {
            json.Doses(allocation.Doses);
            json.Numbers("patients", allocation.Patients);
            json.Numbers("patientsMcse", allocation.PatientsMcse);
            json.WriteBoolean("binned", allocation.Binned);
        });
        json.Map("outcomes", strategy.Outcomes, json.WriteNumber);
        json.Named("selection", strategy.Selection, json.Rate);
        json.Object("discrimination", strategy.Discrimination, test =>
        {
            json.WriteString("truth", test.Truth);
            json.Object("rejection", test.Rejection, json.Rate);
            json.Object("modelPicked", test.ModelPicked, json.Rate);
            json.Object("truthPicked", test.TruthPicked, json.Rate);
        });
    }

    private static void Rate(this Utf8JsonWriter json, Rate rate) => json.Members(Fields.Rate, rate);
}
