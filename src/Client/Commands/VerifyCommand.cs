using System.CommandLine;

namespace DoseGrain.Client;

internal static class VerifyCommand
{
    public static Command Create()
    {
        var all = new Option<bool>("--all") { Description = "List every value, not only misprints and disagreements." };
        var command = new DocumentedCommand(
            "verify",
            "Recompute the papers' tables and reference analyses on this machine, and print a record.",
            "dosegrain verify",
            "dosegrain verify --out installation")
        {
            all,
        };
        var outputs = new OutputOptions(command, "the installation record, as report.html and results.json,");
        command.SetAction(parsed =>
        {
            Output output = outputs.Read(parsed);
            Finding[] findings =
                [.. ReferenceCase.OfPapers().Concat(ReferenceCase.OfAnalyses()).SelectMany(each => each.Recompute())];
            var record = new VerificationRecord(findings, DateTime.UtcNow);
            if (output.Json)
            {
                Streams.Current.Out.WriteLine(record.ToJson());
            }
            else
            {
                record.Show(Page.StandardOutput(), parsed.GetValue(all));
            }

            if (output.Folder is { } folder)
            {
                Messages.Note($"Wrote {string.Join(", ", RecordFiles.Write(folder, record))} to {folder}.");
            }

            return record.Passed ? 0 : Failures.Failed;
        });
        return command;
    }
}
