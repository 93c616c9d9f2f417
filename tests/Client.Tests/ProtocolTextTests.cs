using DoseGrain.Reports.Drafting;
using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Client.Tests;

/// <summary>The draft's sentences and tables say what the engine does for the study at hand.</summary>
public sealed class ProtocolTextTests
{
    private const string Arms = """
        arms: [{name: Placebo, dose: 0, ratio: 2}, {dose: 25}, {dose: 100}]
        candidates:
          - {name: emax, model: {type: emax, ed50: 20, maxEffect: 0.5}}
          - {name: linear, model: {type: linear, maxEffect: 0.5}}

        """;

    private const string Sized = Arms + "patients: 200\n";
    private const string Adaptive = Sized + "stages: [{share: 0.36}, {adapt: true}]\n";

    [Fact]
    public void A_trial_with_a_comparator_has_the_numbers_of_its_design()
    {
        ProtocolDraft draft = Drafts.Unsimulated(Examples.All.Single(example => example.Name == "arms").Text);

        Assert.Equal(
            [
                "Placebo | 0 | control | 2 | 90",
                "Low | 12.5 | active dose | 1 | 45",
                "Middle | 25 | active dose | 1 | 45",
                "High | 100 | active dose | 2 | 90",
                "Comparator | comparator | 1 | 45",
            ],
            draft.Rows("Arms and planned patients"));
        Assert.Equal("Placebo | -0.769 | -0.536", draft.Rows("Optimal contrasts")[0]);
        Assert.Equal(["emax | 78.9%", "linear | 82.1%"], draft.Rows("Power with 280 patients"));
        Assert.EndsWith("| 0.5 | ed50 from 0.1 to 150", draft.Rows("Candidate curves")[0], StringComparison.Ordinal);
        Says(draft, "The trial will enrol 315 patients. A total of 280 patients with an outcome is the smallest");
        Says(draft, "of 280 patients with an outcome, the critical value is 2.136");
        Says(draft, "Its test.method has no effect");
        Says(draft, "No interim analysis is planned.");
        Assert.Contains(draft.Manuscript.Gaps, gap => gap.Topic == "direction of benefit");
    }

    [Theory]
    [InlineData(Sized, "No hypothesis about the presence", "significance level")]
    [InlineData(Sized + "test: {sides: 2, alpha: 0.1}", "two-sided, at a significance level of 10%", "one-sided")]
    [InlineData(Sized + "test: {variance: byArm}", "Satterthwaite degrees of freedom", "pooled over all arms")]
    [InlineData(Sized + "test: {contrasts: {trend: [-1, 0, 1]}}", "There is one contrast", "MCP-Mod")]
    [InlineData(Sized + "test: {}\nresponse: {type: binary}", "from 152,344 trials", "critical value is")]
    [InlineData(
        Sized + "test: {method: pooled}\nresponse: {type: count, size: 2}", "normal distribution in large", "Poisson")]
    [InlineData(
        Sized + "response: {type: binary}\nfit: {missing: nonResponder}", "count as a non-responder", "be left out")]
    [InlineData(Sized + "fit: {covariates: [age], factors: [site]}", "“age” and “site” (a factor)", "of variance")]
    [InlineData(
        Sized + "visits: {times: [4, 8], baseline: true, correlation: 0.5}\nfit: {analysis: completers}",
        "analysis of covariance, with the arm as a factor and the baseline value",
        "MMRM")]
    [InlineData(Adaptive + "test: {}", "planned share of the stage, 50.0%", "non-binding")]
    [InlineData(Adaptive + "test: {method: combination}", "planned shares: 0.6000 and 0.8000", "(1 + b)")]
    [InlineData(Adaptive + "test: {method: pooled}", "type I error can exceed the level", "(1 + b)")]
    [InlineData(Adaptive + "fit: {stages: pooled}", "assumes that the outcome does not drift", "stage as a factor")]
    [InlineData(Sized + "test: {futility: {below: 0.1}}", "No interim analysis is planned", "will stop")]
    [InlineData(
        Sized + "stages: [{share: 0.3}, {share: 0.3}, {}]\ntest: {futility: {below: 0.125}}",
        "2 interim analyses, at the end of stages 1 and 2, when 60 and 120 patients have been enrolled",
        "Adaptation")]
    [InlineData(
        Sized + "stages: [{share: 0.5}, {}]\ndecision: {minimum: 0.123456, target: 0.5, drop: {effect: 0, below: 0.2}}",
        "probability that Δ exceeds 0.123456 is at least 80%",
        "Early decision")]
    [InlineData(
        "doses: {levels: [0, 1, 2]}\nmodel: {type: linear, maxEffect: 1}\ncriterion: {type: d}\ntest: {}\n"
            + "stages: [{patients: 40, doses: [1, 2]}]",
        "No patient is planned on it",
        "compared with the control")]
    [InlineData(Adaptive + "test: {}", "A dose may get no further patients", "has no effect, since")]
    [InlineData(
        Sized + "response: {type: binary}\ncriterion: {type: med, delta: 0.1, scale: probability}",
        "(the MED). For that aim, a dose's effect is its difference in response rates against the control.",
        "share one fit")]
    [InlineData(Sized + "response: {type: binary}\nfit: {missing: nonResponder}", "non-responder", "favourable")]
    [InlineData(
        Sized + "visits: {times: [4, 8], correlation: 0.5}\nfit: {covariance: [unstructured, ar1]}",
        "this one will be used: AR(1).",
        "in turn")]
    [InlineData(Sized + "test: {power: 0.99}", "below the target of 99%", "smallest total")]
    public void The_text_follows_the_study(string study, string present, string absent)
    {
        ProtocolDraft draft = Drafts.Unsimulated(study);

        Says(draft, present);
        Assert.DoesNotContain(absent, draft.Prose(), StringComparison.Ordinal);
    }

    [Fact]
    public void Where_lower_is_better_the_contrasts_and_the_words_both_turn()
    {
        ProtocolDraft draft = Drafts.Unsimulated(Sized.Replace("0.5", "-0.5") + "benefit: lower\ntest: {}");

        Says(draft, "A lower mean is a benefit.");
        Says(draft, "positive if the drug lowers the mean");
        Assert.StartsWith("Placebo | 0.", draft.Rows("Optimal contrasts")[0], StringComparison.Ordinal);
    }

    [Fact]
    public void Imputing_non_response_where_that_is_the_good_outcome_is_called_so()
    {
        ProtocolDraft draft = Drafts.Simulated("""
            arms: [{dose: 0}, {dose: 10}, {dose: 50}]
            response: {type: binary}
            model: {type: linear, placeboRate: 0.6, maxRate: 0.3}
            patients: 240
            test: {method: pooled}
            fit: {missing: nonResponder}
            simulation: {trials: 100}
            """);

        Says(draft, "(non-responder imputation). In this trial, that is the favourable outcome.");
        Says(draft, "by up to 40%”. With fit.missing: nonResponder, unequal dropout passes for an effect.");
        Assert.Contains(draft.Warnings, text => text.Contains("every dropout as a success", StringComparison.Ordinal));
    }

    [Fact]
    public void Advice_stands_in_the_notes_for_the_team_and_its_findings_also_in_the_report()
    {
        ProtocolDraft draft = Drafts.Simulated("""
            arms: [{dose: 0}, {dose: 25}, {dose: 100, ratio: 4}]
            model: {type: linear, maxEffect: 0.6}
            patients: 180
            test: {}
            simulation: {trials: 400}
            """);

        string[] parts = draft.Prose().Split("[To be completed: the trial's primary objective");
        Assert.All(
            ["Set test.variance", "Raise simulation.trials", "is plausible", "Simulate other curves"],
            text => Assert.Equal([true, false], parts.Select(part => part.Contains(text, StringComparison.Ordinal))));
        Assert.All(parts, part => Assert.Contains("Unequal variances: the type I", part, StringComparison.Ordinal));
    }

    [Fact]
    public void With_a_decision_the_sample_size_still_has_the_simulated_power()
    {
        ProtocolDraft draft = Drafts.Simulated(Sized + """
            test: {}
            decision: {minimum: 0.2, target: 0.4}
            simulation: {trials: 20}
            """);

        Assert.Matches("evaluates the whole procedure.* Apart from its decision, the trial has a power", draft.Prose());
    }

    [Fact]
    public void A_study_with_doses_enrols_the_patients_that_its_simulation_does()
    {
        const string Text = """
            doses: {levels: [0, 25, 100]}
            model: {type: linear, maxEffect: 0.5}
            criterion: {type: d}
            test: {power: 0.8}
            simulation: {dropout: 0.2}
            """;
        ProtocolDraft draft = Drafts.Unsimulated(Text);

        // A t test of half an SD needs 64 patients in each arm, which is 80% of 80.
        Assert.Equal(["0 | control | 80", "100 | active dose | 80"], draft.Rows("Doses and planned patients"));
        Says(draft, "A total of 128 patients with an outcome");
        Assert.Equal(160, Planner.Sized(draft.Study.ScenarioAt(0).Scenario).TotalPatients);
    }

    [Fact]
    public void With_few_events_the_simulated_power_stands_beside_the_computed_one()
    {
        ProtocolDraft draft = Drafts.Simulated("""
            arms: [{dose: 0}, {dose: 10}, {dose: 50}]
            response: {type: binary}
            model: {type: emax, ed50: 10, placeboRate: 0.05, maxRate: 0.4}
            patients: 81
            test: {trials: 2000}
            simulation: {trials: 10}
            """);

        Assert.Matches(@"^emax \| 80\.1% \| 8[456]\.\d% \(0\.3\d\)$", Assert.Single(draft.Rows("Power with 81")));
        Says(draft, "Their calibrated test is left out here.");
    }

    [Theory]
    [InlineData(Arms, "patients")]
    [InlineData(Sized + "vary: {patients: [100, 200]}", "vary.patients")]
    [InlineData(Arms + "test: {power: 0.8}\nvary: {simulation.dropout: [0, 0.2]}", "vary.simulation.dropout")]
    [InlineData(Adaptive + "simulation: {strategies: [no-look]}", "simulation.strategies")]
    public void A_study_that_states_no_single_trial_is_refused(string study, string key) =>
        Assert.Equal(key, Assert.Throws<StudyException>(() => new DraftRequest(Study.Parse(study, "study.yaml"))).Key);

    private static void Says(ProtocolDraft draft, string words) =>
        Assert.Contains(words, draft.Prose(), StringComparison.Ordinal);
}
