using System.Text.RegularExpressions;
using DoseGrain.Tests.Support;

namespace DoseGrain.Client.Tests;

/// <summary>A Markdown page of the manual, by its path from the repository's root.</summary>
internal sealed partial class ManualPage(string name)
{
    public static IEnumerable<ManualPage> All =>
        Directory.EnumerateFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Repository.Root, path).Replace('\\', '/'))
            .Append("README.md")
            .Select(path => new ManualPage(path));

    public string Name => name;

    public string Text { get; } = File.ReadAllText(Repository.PathOf(name)).ReplaceLineEndings("\n");

    /// <summary>The fenced blocks. One has a file's name if the sentence before it ends with "`NAME`:".</summary>
    public IEnumerable<(string Language, string Text, string FileName)> Blocks => Fence().Matches(Text).Select(
        match => (match.Groups["language"].Value, match.Groups["text"].Value, match.Groups["file"].Value));

    /// <summary>The links within the repository. The path is from its root, and the anchor may be empty.</summary>
    public IEnumerable<(string Path, string Anchor)> Links => Link().Matches(Prose).Select(match =>
    {
        string target = match.Groups["path"].Value;
        string path = target.Length == 0 ? name : Path.Combine(Path.GetDirectoryName(name)!, target);
        return (Path.GetRelativePath(Repository.Root, Repository.PathOf(path)).Replace('\\', '/'),
            match.Groups["anchor"].Value);
    });

    /// <summary>The headings' anchors, as GitHub forms them.</summary>
    public IEnumerable<string> Anchors => Heading().Matches(Prose).Select(
        match => Punctuation().Replace(match.Groups["title"].Value, "").Replace(' ', '-').ToLowerInvariant());

    private string Prose => Fence().Replace(Text, "");

    /// <summary>The text with every run of white space as one space, so that line breaks do not matter.</summary>
    public static string Unwrap(string text) => Spaces().Replace(text, " ").Trim();

    [GeneratedRegex(
        @"(`(?<file>[\w-]+\.(yaml|csv))`:\n\n)?^```(?<language>\w*)\n(?<text>.*?)^```",
        RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"\]\((?!https?:)(?<path>[^)#]*)(#(?<anchor>[^)]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex("^#+ (?<title>.+)$", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w\- ]")]
    private static partial Regex Punctuation();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
