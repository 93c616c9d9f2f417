using System.CommandLine.Parsing;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using DoseGrain.Studies;
using DoseGrain.Tests.Support;

namespace DoseGrain.Client.Tests;

public sealed partial class ManualTests
{
    /// <summary>
    /// A page's <c>sh</c> blocks run in one folder. A <c>text</c> block is part of what the last one printed.
    /// </summary>
    [Theory]
    [InlineData("tutorial.md")]
    [InlineData("papers.md")]
    [InlineData("commands.md")]
    [InlineData("testing.md")]
    [InlineData("randomisation.md")]
    [InlineData("interim-records.md")]
    [InlineData("decisions.md")]
    public async Task The_commands_of_a_page_run_and_print_what_it_shows(string page)
    {
        using var folder = new TempFolder();
        string printed = "";
        foreach ((string language, string text) in Blocks(page))
        {
            if (language == "sh")
            {
                printed = "";
                foreach (string line in text.TrimEnd().Split('\n'))
                {
                    printed += await RunAsync(line, folder);
                }
            }
            else if (language == "text")
            {
                Assert.Contains(text, printed.ReplaceLineEndings("\n"), StringComparison.Ordinal);
            }
        }
    }

    [Fact]
    public async Task The_first_study_of_the_README_gives_the_answers_below_it()
    {
        using var folder = new TempFolder();
        string text = Blocks("../README.md").First(block => block.Language == "yaml").Text;

        JsonNode trial = (await HostedCli.JsonAsync("design", folder.Write("study.yaml", text)))["trial"]!;

        Assert.Equal(280, (int)trial["test"]!["sampleSize"]!["patients"]!);
        Assert.Equal(315, (int)trial["test"]!["sampleSize"]!["enrolled"]!);
        Assert.Equal([90, 45, 45, 90, 45], trial["arms"]!.AsArray().Select(arm => (int)arm!["patients"]!));
        Assert.Equal(0.79, (double)trial["test"]!["power"]!["emax"]!, 0.005);
        Assert.Equal(0.82, (double)trial["test"]!["power"]!["linear"]!, 0.005);
    }

    [Fact]
    public void The_studies_of_the_reference_page_are_valid()
    {
        string[] studies =
            [.. Blocks("study-file.md").Where(block => block.Language == "yaml").Select(block => block.Text)];

        Assert.NotEmpty(studies);

        // The look-ahead rule always warns of its bias.
        Assert.All(studies, text => Assert.Equal(
            text.Contains("look-ahead", StringComparison.Ordinal) ? ["The look-ahead rule draws the estimates"] : [],
            Study.Parse(text, "study-file.md").Warnings.Select(warning => warning.Split(" towards ")[0])));
    }

    [Fact]
    public void The_reference_page_names_every_key_and_type()
    {
        string page = Read("study-file.md");

        Assert.All(
            SchemaWord().Matches(StudySchema.ToJson()).Select(match => match.Groups["word"].Value).Distinct(),
            word => Assert.Matches($@"(?<![\w-]){Regex.Escape(word)}(?![\w-])", page));
    }

    [Fact]
    public void Every_command_has_examples_that_parse() => Assert.All(Program.Root().Subcommands, command =>
    {
        IReadOnlyList<string> examples = Assert.IsType<DocumentedCommand>(command).Examples;
        Assert.NotEmpty(examples);
        Assert.All(examples, example => Assert.Empty(Program.Root().Parse(Words(example)).Errors));
        Assert.Contains($"`{command.Name}", Read("commands.md"), StringComparison.Ordinal);
    });

    private static string Read(string page) => File.ReadAllText(Repository.PathOf($"docs/{page}"));

    private static IEnumerable<(string Language, string Text)> Blocks(string page) =>
        Fence().Matches(Read(page)).Select(match => (match.Groups["language"].Value, match.Groups["text"].Value));

    private static string[] Words(string line) => [.. CommandLineParser.SplitCommandLine(line.Split(" > ")[0]).Skip(1)];

    private static async Task<string> RunAsync(string line, TempFolder folder)
    {
        string[] words = Words(line);
        bool stores = Program.Root().Parse(words).CommandResult.Command.Options.Any(each => each.Name == "--store");
        string[] store = stores ? ["--store", folder.PathOf("store")] : [];
        return (await HostedCli.RunInAsync(folder.Root, [.. words, .. store])).Succeeded().Output;
    }

    [GeneratedRegex(@"^```(?<language>\w+)\n(?<text>.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    /// <summary>A key, which has a description, or the first word of a choice.</summary>
    [GeneratedRegex("""
        "(?<word>[^"]+)": \{\s*"description"|"enum": \[\s*"(?<word>[^"]+)"
        """)]
    private static partial Regex SchemaWord();
}
