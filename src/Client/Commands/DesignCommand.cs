using System.CommandLine;
using DoseGrain.Reports;
using DoseGrain.Reports.Randomisation;
using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Client;

internal static class DesignCommand
{
    public static Command Create()
    {
        Argument<string> file = Arguments.Study();
        var command = new DocumentedCommand(
            "design",
            "Give the trial's power and sample size, or find the optimal design for a study with doses.",
            "dosegrain design study.yaml",
            "dosegrain design study.yaml --json",
            "dosegrain design study.yaml --out plan",
            "dosegrain design study.yaml --randomise list.csv --block 6,12 --stratum Europe --stratum Asia")
        {
            file,
        };
        var outputs = new OutputOptions(command);
        var lists = new RandomisationOptions(command, "the first stage");
        command.SetAction(parsed =>
        {
            Study study = Study.LoadDesign(parsed.GetRequiredValue(file));
            RandomisationList? list = lists.Read(parsed);
            Output output = outputs.Read(parsed);
            Document design = Solve(study);
            output.Write(RandomisationOptions.Write(list, design, size => Planner.Block(study.Design, size)));
        });
        return command;
    }

    private static DesignDocument Solve(Study study)
    {
        using var progress = new WorkProgress(
            "Solving the design", bound => $"it is at least {Math.Floor(1000 * bound) / 10:F1}% efficient");
        Plan plan = study.Located(null, () => Planner.PlanWatched(study.Design, progress, CancellationToken.None));
        return new DesignDocument(study, plan);
    }
}
