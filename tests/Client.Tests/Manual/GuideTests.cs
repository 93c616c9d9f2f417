using System.Text.Json.Nodes;
using DoseGrain.Tests.Support;

namespace DoseGrain.Client.Tests;

/// <summary>The commands of each guide run, print what the guide shows, and give the figures that it quotes.</summary>
public sealed class GuideTests
{
    /// <summary>These take seconds for commands that other tests cover, so only a thorough run follows them.</summary>
    private static readonly string[] SlowPages = ["docs/guides/search.md", "docs/validation.md"];

    public static TheoryData<string> OtherPages =>
        ["docs/guides/borrowing.md", .. SlowPages.Where(page => Effort.IsThorough(page))];

    [Fact]
    public async Task The_README_has_its_sample_size_and_its_gain_from_adapting()
    {
        using var guide = new GuideRun("README.md");

        await guide.FollowAsync();

        JsonNode results = guide.Results("adaptive");
        (double, double)[] Errors(string strategy) =>
            [.. Enumerable.Range(0, 4).Select(scenario => Rmse(results, scenario, strategy))];
        guide.AssertQuotes("without the interim | # | # | # | # |", Errors("no-look"));
        guide.AssertQuotes("| With the interim | # | # | # | # |", Errors("trial"));
    }

    [Fact]
    public async Task The_fixed_trial_goes_from_its_question_to_its_documents()
    {
        using var guide = new GuideRun("docs/guides/fixed-trial.md");

        await guide.FollowAsync();

        JsonNode results = guide.Results("simulation");
        guide.AssertQuotes(
            "The power is # if the Emax curve is true, and # if the line is. The type I error is #",
            [.. Enumerable.Range(0, 3).Select(scenario => Measure(results, scenario, "trial", "rejected"))]);
    }

    [Fact]
    public async Task The_trial_with_visits_goes_from_its_question_to_its_documents()
    {
        using var guide = new GuideRun("docs/guides/visits-and-futility.md");

        await guide.FollowAsync();

        JsonNode results = guide.Results("simulation");
        (double, double)[] Both(int scenario, string name) =>
            [Measure(results, scenario, "trial", name), Measure(results, scenario, "no-look", name)];
        guide.AssertQuotes("Power under the Emax curve | # | #", Both(0, "rejected"));
        guide.AssertQuotes("go under the Emax curve | # | #", Both(0, "go"));
        guide.AssertQuotes("go if the drug does nothing | # | #", Both(2, "go"));
        guide.AssertQuotes("sample size if the drug does nothing | # | #", Both(2, "patients"));
        guide.AssertQuotes("only # of the trials end in a go with", Measure(results, 0, "trial", "rightDose"));
    }

    [Fact]
    public async Task The_adaptive_binary_trial_goes_from_its_question_to_its_documents()
    {
        using var guide = new GuideRun("docs/guides/adaptive-binary.md");

        await guide.FollowAsync();

        JsonNode results = guide.Results("simulation");
        guide.AssertQuotes("9.1 mg | # mg | # mg", Rmse(results, 0, "trial"), Rmse(results, 0, "no-look"));
        guide.AssertQuotes("37.5 mg | # mg | # mg", Rmse(results, 1, "trial"), Rmse(results, 1, "no-look"));
    }

    [Theory]
    [MemberData(nameof(OtherPages))]
    public async Task The_commands_of_a_page_run_and_print_what_it_shows(string page)
    {
        using var guide = new GuideRun(page);

        await guide.FollowAsync();
    }

    private static (double, double) Measure(JsonNode results, int scenario, string strategy, string name)
    {
        JsonNode measure = results["scenarios"]![scenario]!["strategies"]![strategy]!["measures"]![name]!;
        return ((double)measure["value"]!, (double)measure["mcse"]!);
    }

    private static (double, double) Rmse(JsonNode results, int scenario, string strategy)
    {
        JsonNode ed50 = results["scenarios"]![scenario]!["strategies"]![strategy]!["estimates"]!["edp50"]!;
        return ((double)ed50["rmse"]!, (double)ed50["rmseMcse"]!);
    }
}
