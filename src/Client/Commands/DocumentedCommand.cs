using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace DoseGrain.Client;

/// <summary>A command whose help ends with examples, each a whole command line.</summary>
internal sealed class DocumentedCommand(string name, string description, params string[] examples)
    : Command(name, description)
{
    public IReadOnlyList<string> Examples => examples;
}

/// <summary>The usual help, followed by the command's examples or the first of each subcommand's.</summary>
internal sealed class HelpWithExamples(HelpAction usual) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        int status = usual.Invoke(parseResult);
        Command command = parseResult.CommandResult.Command;
        IEnumerable<string> examples = (command as DocumentedCommand)?.Examples
            ?? command.Subcommands.OfType<DocumentedCommand>().SelectMany(child => child.Examples.Take(1));
        TextWriter output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (string example in examples)
        {
            output.WriteLine($"  {example}");
        }

        return status;
    }
}
