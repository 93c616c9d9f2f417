using System.Text.RegularExpressions;
using DoseGrain.Studies;
using DoseGrain.Tests.Support;

namespace DoseGrain.Client.Tests;

/// <summary>The manual is complete, and its links lead somewhere. <see cref="GuideTests"/> runs its commands.</summary>
public sealed partial class ManualTests
{
    private static readonly Dictionary<string, ManualPage> Pages = ManualPage.All.ToDictionary(page => page.Name);

    [Fact]
    public void Every_link_leads_to_a_file_and_to_one_of_its_headings() => Assert.Empty(
        from page in Pages.Values
        from link in page.Links
        where !File.Exists(Repository.PathOf(link.Path))
            || (link.Anchor.Length > 0 && !Pages[link.Path].Anchors.Contains(link.Anchor))
        select $"{page.Name} links to {link.Path}#{link.Anchor}");

    [Fact]
    public void The_contents_list_every_page() => Assert.Equal(
        ["README.md", "docs/README.md"],
        Pages.Keys.Except(Pages["docs/README.md"].Links.Select(link => link.Path)).Order(StringComparer.Ordinal));

    [Fact]
    public void The_studies_of_the_reference_are_valid()
    {
        string[] studies =
        [
            .. Pages.Values.Where(IsReference).SelectMany(page => page.Blocks)
                .Where(block => block.Language == "yaml").Select(block => block.Text),
        ];

        Assert.NotEmpty(studies);
        Assert.All(studies, text => Assert.Empty(Study.Parse(text, "study.yaml").Warnings));
    }

    [Fact]
    public void The_reference_names_every_key_and_type()
    {
        string[] pages = ["study-file", "data-files", "search"];

        AssertNames(
            pages.Select(page => Pages[$"docs/reference/{page}.md"]),
            SchemaWord().Matches(StudySchema.ToJson()).Select(match => match.Groups["word"].Value));
    }

    [Fact]
    public void The_reference_and_the_page_on_clusters_name_every_option() => AssertNames(
        Pages.Values.Where(IsReference).Append(Pages["docs/operations/cluster.md"]),
        Program.Root().Subcommands.SelectMany(command => command.Options).Select(option => option.Name));

    [Fact]
    public void Every_command_has_examples_that_parse() => Assert.All(Program.Root().Subcommands, command =>
    {
        IReadOnlyList<string> examples = Assert.IsType<DocumentedCommand>(command).Examples;
        Assert.NotEmpty(examples);
        Assert.All(examples, example => Assert.Empty(Program.Root().Parse(GuideRun.Arguments(example)).Errors));
        Assert.Contains($"`{command.Name}", Pages["docs/reference/commands.md"].Text, StringComparison.Ordinal);
    });

    private static bool IsReference(ManualPage page) =>
        page.Name.StartsWith("docs/reference/", StringComparison.Ordinal);

    private static void AssertNames(IEnumerable<ManualPage> pages, IEnumerable<string> words)
    {
        string text = string.Join('\n', pages.Select(page => page.Text));

        Assert.All(words.Distinct(), word => Assert.True(
            Regex.IsMatch(text, $@"(?<![\w-]){Regex.Escape(word)}(?![\w-])"), $"The manual lacks {word}."));
    }

    /// <summary>A key, which has a description, or the first word of a choice.</summary>
    [GeneratedRegex("""
        "(?<word>[^"]+)": \{\s*"description"|"enum": \[\s*"(?<word>[^"]+)"
        """)]
    private static partial Regex SchemaWord();
}
