using System.CommandLine;
using System.CommandLine.Help;

namespace DoseGrain.Client;

internal static class Program
{
    /// <returns>The exit status.</returns>
    public static async Task<int> RunAsync(string[] args)
    {
        try
        {
            // A word that starts with @ is a name like any other, not a file of further words.
            var syntax = new ParserConfiguration { ResponseFileTokenReplacer = null };
            ParseResult parsed = Root().Parse(args.Length > 0 ? args : ["--help"], syntax);

            // The commands that must leave cleanly handle Ctrl-C and SIGTERM themselves.
            var invocation = new InvocationConfiguration
            {
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
                Output = Streams.Current.Out,
            };
            return parsed.Errors.Count > 0 ? Failures.ReportUsage(parsed) : await parsed.InvokeAsync(invocation);
        }
        catch (Exception failure)
        {
            return Failures.Report(failure);
        }
    }

    public static RootCommand Root()
    {
        var root = new RootCommand("Optimal and adaptive dose-finding designs: plan, simulate and run them.")
        {
            InitCommand.Create(),
            DesignCommand.Create(),
            RunCommand.Run(),
            RunCommand.Optimize(),
            RunCommand.Stress(),
            ProtocolCommand.Create(),
            ArchiveCommands.Status(),
            ArchiveCommands.Results(),
            ArchiveCommands.Cancel(),
            ArchiveCommands.Delete(),
            ServeCommand.Create(),
            SecretsCommand.Create(),
            ReplayCommand.Create(),
            ExportCommand.Create(),
            DataCommands.Fit(),
            DataCommands.Interim(),
            VerifyCommand.Create(),
            ParseCommand.Create(),
            SchemaCommand.Create(),
        };
        HelpOption help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
        return root;
    }

    private static async Task<int> Main(string[] args)
    {
        using var console = new Utf8Console();
        return await RunAsync(args);
    }
}
