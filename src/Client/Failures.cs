using System.CommandLine;
using System.CommandLine.Parsing;
using DoseGrain.Grains.Interfaces;
using DoseGrain.Silo;
using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Client;

/// <summary>Turns whatever a command throws into one plain message and an exit status.</summary>
internal static class Failures
{
    public const int Failed = 1;
    public const int BadInput = 2;

    public static int Report(Exception failure)
    {
        if (failure is AggregateException or TypeInitializationException && failure.InnerException is { } first)
        {
            return Report(first);
        }

        string message = failure switch
        {
            OperationCanceledException => "Interrupted.",
            OutOfMemoryException => "There is not enough memory.",
            InputException or InvalidScenarioException or CampaignException => failure.Message,
            IOException { InnerException: IOException or UnauthorizedAccessException } => failure.Message,
            IOException or UnauthorizedAccessException => $"A file is out of reach. {failure.Message}",
            _ => $"{Causes.Explain(failure)} Nothing stored is lost, and the command can be run again.",
        };
        Messages.Error(message, Fault.Of(failure));
        return failure is InputException or InvalidScenarioException or RefusedException ? BadInput : Failed;
    }

    /// <summary>Says what is wrong with the command line.</summary>
    public static int ReportUsage(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        IEnumerable<string> known =
        [
            .. command.Subcommands.Select(child => child.Name),
            .. command.Options.Select(option => option.Name),
        ];
        if (parsed.UnmatchedTokens is [var word, ..])
        {
            // A misspelt option may have been taken for a file's name, which leaves the file unmatched.
            word = parsed.Tokens.Select(token => token.Value)
                .FirstOrDefault(token => token is ['-', '-', _, ..] && !known.Contains(token), word);
            Messages.Error($"{Suggestion.Quote(word)} is not known here. {Suggestion.Question(word, known)}".TrimEnd());
        }
        else if (parsed.Errors[0].SymbolResult is ArgumentResult { Tokens.Count: 0, Parent: CommandResult } absent)
        {
            Messages.Error($"{absent.Argument.Name} is missing. {absent.Argument.Description}");
        }
        else
        {
            Messages.Error(parsed.Errors[0].Message);
        }

        Messages.Note($"See dosegrain {(command is RootCommand ? "" : command.Name + " ")}--help.");
        return BadInput;
    }
}
