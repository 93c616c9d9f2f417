using System.CommandLine;
using DoseGrain.Reports;
using DoseGrain.Studies;

namespace DoseGrain.Client;

internal static class DesignCommand
{
    public static Command Create()
    {
        Argument<string> file = Arguments.Study();
        var command = new DocumentedCommand(
            "design",
            "Find the optimal design at the planning values. Ignores simulation and vary.",
            "dosegrain design study.yaml",
            "dosegrain design study.yaml --json",
            "dosegrain design study.yaml --out plan")
        {
            file,
        };
        var outputs = new OutputOptions(command);
        command.SetAction(parsed =>
        {
            Study study = Study.LoadDesign(parsed.GetRequiredValue(file));
            outputs.Read(parsed).Write(DesignDocument.Solve(study));
        });
        return command;
    }
}
