using System.Globalization;
using System.Text.RegularExpressions;
using DoseGrain.Reports;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using DoseGrain.Tests.Support;
using static DoseGrain.Client.Tests.Verdicts;

namespace DoseGrain.Client.Tests;

/// <summary>Studies that invite a misleading verdict. Each test finds the truth apart from the verdict.</summary>
public sealed class VerdictTrapTests
{
    [Fact]
    public void A_two_dose_design_is_not_called_best_from_the_guess_alone()
    {
        CampaignDocument campaign = Outputs.Simulate(Trap("guess"));

        Assert.EndsWith(
            "Only the planning guess was simulated, so this says nothing about any other curve.", Headline(campaign));
        Assert.Contains("as in vary: {simulation.truth: [linear, emax, umbrella]}.", Said(campaign));
        Assert.DoesNotContain("best", Said(campaign));
        Assert.Contains(campaign.Warnings, warning => warning.Contains("too few doses to fit emax and umbrella"));
    }

    [Fact]
    public void A_design_that_lacks_more_estimates_still_wins_with_the_worst_error_for_each()
    {
        string study = Trap("guess-emax");
        CampaignDocument campaign = Outputs.Simulate(study);

        (double planned, double equal) = (RmseOfEveryTrial(study, "planned"), RmseOfEveryTrial(study, "equal"));

        Assert.Equal(61, planned, 1.0);
        Assert.Equal(46, equal, 1.0);
        Assert.Equal(planned, Number(Headline(campaign), "with an RMSE of (#)"), 0.05);
        Assert.Equal(equal, Number(Said(campaign), "'equal' does better: it .*? RMSE of (#)"), 0.05);
        Assert.Contains("It has 50 patients at each of doses 0, 10, 25, 50, 100 and 150.", Said(campaign));
        Assert.Contains("hold the truth in only 0% of trials under 'planned'", Said(campaign));
        Assert.Equal("clear", (string?)Outputs.Json(campaign)["scenarios"]![0]!["rankings"]![0]!["standing"]);
    }

    [Fact]
    public void A_design_that_wins_under_one_truth_is_not_named_where_it_loses_over_all()
    {
        CampaignDocument campaign = Outputs.Simulate(Trap("scan"));
        double Mean(string strategy) => campaign.Scenarios.Average(scenario =>
        {
            StrategyResult result = scenario.Simulation!.Strategies[strategy];
            EstimateSummary med = result.Estimates["med"];
            double worst = Math.Max(med.Truth, 150 - med.Truth);
            double squares = (med.Count * med.Rmse * med.Rmse) + ((result.Trials - med.Count) * worst * worst);
            return Math.Sqrt(squares / result.Trials);
        });
        string[] order = [.. campaign.Scenarios[0].Simulation!.Strategies.Keys.OrderBy(Mean)];
        string findings = string.Join(' ', campaign.Verdict!.Findings);

        Assert.Equal(Mean("adaptive"), Number(Headline(campaign), "RMSE of (#) on average over 9 truths"), 0.05);
        Assert.Contains("at worst (with true ed50 = 100 and true maxEffect = 0.33)", Headline(campaign));
        Assert.Contains($"The best of them, “{order.First(name => name != "adaptive")}”,", findings);
        Assert.All(order[^5..], loser => Assert.DoesNotContain($"“{loser}”", findings));
        Assert.Equal(
            order.Where(name => name != "adaptive").Prepend("adaptive"),
            campaign.Verdict.Passage.Table!.Rows.Select(row => row[0].Text));
    }

    [Fact]
    public void A_futility_look_is_credited_with_its_patients_and_compared_at_the_same_mean_size()
    {
        string study = Trap("futility");
        CampaignDocument campaign = Outputs.Simulate(study);
        string said = Said(campaign);
        double size = Number(said, "At the same mean size of (#) patients");

        string smaller = study.Replace("patients: 300", $"patients: {size}").Replace("[0.4, 0]", "[0.4]");
        double power = Power(smaller, "equal");

        Assert.Equal(118, Number(said, "if the drug fails, saving (#) of 300 patients"), 2.0);
        Assert.Equal(100 * power, Number(said, "without the look would have a power of about (#)%"), 1.5);
        Assert.Equal(100 * power, Number(Headline(campaign), "has a power of (#)%"), 1.5);
        Assert.DoesNotMatch("not pay|does better", said);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_sample_size_under_a_futility_rule_has_its_power_on_other_random_numbers()
    {
        string study = Trap("size");
        string said = Said(Outputs.Simulate(study));
        double patients = Number(said, "For a power of 80% it takes (#) patients");

        string again = study.Replace("patients: 300", $"patients: {patients}").Replace("seed: 3", "seed: 4");
        double power = Power(again.Replace("power: 0.8, ", ""), "adaptive");

        Assert.InRange(patients, 850, 1150);
        Assert.InRange(Number(said, @"patients \(Monte Carlo standard error (#)\)"), 25, 120);
        Assert.Contains("patients confirms that, with a power of 80.", said);
        Assert.Equal(0.8, power, 0.015);
    }

    [Fact]
    public void A_power_that_a_futility_rule_puts_out_of_reach_gets_no_sample_size()
    {
        CampaignDocument campaign = Outputs.Simulate(
            Trap("size").Replace("power: 0.8", "power: 0.99").Replace("trials: 10000", "trials: 1000"));

        Assert.Contains("A power of 99% is out of reach: no sample size that was simulated gave more", Said(campaign));
        Assert.Contains("The futility rule stops too many trials with an effect", Said(campaign));
        Assert.DoesNotContain("it takes", Said(campaign));
        Assert.Matches(@"adaptive +calibrated .* out of reach", Outputs.Terminal(campaign));
    }

    private static string Trap(string name) =>
        File.ReadAllText(Repository.PathOf($"tests/Client.Tests/Traps/{name}.yaml"));

    private static double Power(string study, string strategy) =>
        Outputs.Simulate(study).Scenarios[0].Simulation!.Strategies[strategy].Measures["rejected"].Value;

    /// <param name="pattern">A regular expression in which # stands for a number.</param>
    private static double Number(string text, string pattern)
    {
        Match found = Regex.Match(text, pattern.Replace("#", @"\d[\d,]*(?:\.\d+)?"));
        Assert.True(found.Success, $"'{pattern}' is not in: {text}");
        return double.Parse(found.Groups[1].Value, CultureInfo.InvariantCulture);
    }

    /// <summary>From the single trials, for the true MED of an Emax curve with ed50 25 that gains 0.6 by 150.</summary>
    private static double RmseOfEveryTrial(string study, string strategy)
    {
        const double Truth = 18.75;
        Simulator simulator = Study.Parse(study, "study.yaml").SimulatorAt(0);
        return Math.Sqrt(simulator.Rows(0, 3000)
            .Where(row => row.Strategy == strategy)
            .Select(row => row.Estimates[^1].Value)
            .Average(med => Math.Pow((double.IsNaN(med) ? 150 : med) - Truth, 2)));
    }
}
