using System.CommandLine.Parsing;
using System.Diagnostics;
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
    public void The_studies_of_the_reference_page_are_valid()
    {
        string[] studies =
            [.. Blocks("study-file.md").Where(block => block.Language == "yaml").Select(block => block.Text)];

        Assert.NotEmpty(studies);
        Assert.All(studies, text => Assert.Empty(Study.Parse(text, "study-file.md").Warnings));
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
        ProcessStartInfo start = Cli.StartInfo(Words(line));
        start.WorkingDirectory = folder.Root;
        start.Environment["DOSEGRAIN_STORE"] = folder.PathOf("store");
        start.Environment.Remove("COLUMNS");
        return (await ChildProcess.RunAsync(start)).Succeeded().Output;
    }

    [GeneratedRegex(@"^```(?<language>\w+)\n(?<text>.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    /// <summary>A key, which has a description, or the first word of a choice.</summary>
    [GeneratedRegex("""
        "(?<word>[^"]+)": \{\s*"description"|"enum": \[\s*"(?<word>[^"]+)"
        """)]
    private static partial Regex SchemaWord();
}
