// Declared ahead of their implementations so that the campaign commands can compile.
#pragma warning disable CA1822, CS9113
using System.CommandLine;
using DoseGrain.Reports;

namespace DoseGrain.Client;

internal static class Arguments
{
    public static Argument<string> Study() => new("STUDY") { Description = "The study file, YAML or JSON." };
}

/// <summary>A command whose help ends with examples, each a whole command line.</summary>
internal sealed class DocumentedCommand(string name, string description, params string[] examples) : Command(name, description);

/// <summary>Adds --json and --out to a command.</summary>
internal sealed class OutputOptions(Command command)
{
    /// <summary>Call before the work: it refuses a folder that cannot be written.</summary>
    public Output Read(ParseResult parsed) => new(false, null);
}

internal sealed record Output(bool Json, string? Folder)
{
    /// <summary>Warnings to standard error, tables or JSON to standard output, and the files of --out.</summary>
    public void Write(Document document) => throw new NotImplementedException();
}

/// <summary>Standard output for people. Makes users' text safe, wraps to the terminal and respects NO_COLOR.</summary>
internal sealed class Page
{
    public static Page StandardOutput() => new();
    public void Heading(string text) { }
    public void Paragraph(string text) { }
    public void Table(TextTable table) { }
}

/// <summary>The first labelColumns are aligned left, and repeated where a narrow terminal splits the table.</summary>
internal sealed class TextTable(int labelColumns, params IEnumerable<string> headers)
{
    public void Add(params IEnumerable<string> cells) { }
}
