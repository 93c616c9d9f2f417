using System.CommandLine;
using DoseGrain.Reports;
using DoseGrain.Reports.Drafting;
using DoseGrain.Silo;
using DoseGrain.Studies;

namespace DoseGrain.Client;

/// <summary>Runs a study's simulation and its stress test, and drafts the protocol from their results.</summary>
internal sealed class ProtocolCommand(DraftRequest request, HostSettings settings, CancellationToken interrupted)
{
    private readonly Job[] jobs =
    [
        .. request.IsSimulated ? [Job.Running(request.Study)] : (Job[])[],
        .. request.Stress is { } stress ? [Job.Stressing(stress)] : (Job[])[],
    ];

    public static Command Create()
    {
        Argument<string> file = Arguments.Study();
        var detach = new Option<bool>("--detach")
        {
            Description = "Start the simulations in the cluster. The same command with --out then writes the files.",
        };
        var command = new DocumentedCommand(
            "protocol",
            "Draft the protocol's statistical section and the simulation report, for Word and as a page.",
            "dosegrain protocol study.yaml --out protocol",
            "dosegrain protocol study.yaml --cluster 127.0.0.1:6379 --detach")
        {
            file, detach,
        };
        const string Files = $"{DraftFiles.Word}, {DraftFiles.Page} and {OutputFolder.Results}";
        var outputs = new OutputOptions(command, Files, isMain: true);
        HostOption.AddAll(command, [HostOption.Workers, .. HostOption.OfClients]);
        command.SetAction(async (parsed, _) =>
        {
            var request = new DraftRequest(Study.Load(parsed.GetRequiredValue(file)));
            using var interruption = new Interruption();
            var protocol = new ProtocolCommand(request, new HostSettings(parsed), interruption.Token);
            Output output = outputs.Read(parsed);
            await (parsed.GetValue(detach) ? protocol.DetachAsync(output) : protocol.CompleteAsync(output));
        });
        return command;
    }

    private async Task DetachAsync(Output output)
    {
        RunCommand.RequireCluster(settings);
        if (output.Folder is not null)
        {
            throw new InputException("--detach leaves before there are results. Give --out later, without --detach.");
        }

        Submission[] submissions = await Connection.RunAsync(
            settings, request.Study, campaigns => EachAsync(run => run.SubmitAsync(campaigns)), interrupted);
        Messages.Warnings(request.Study.Warnings);
        if (output.Json)
        {
            StatusView.WriteJson(submissions);
        }
        else
        {
            Array.ForEach(submissions, submission => Streams.Current.Out.WriteLine(submission.Campaign));
        }
    }

    private async Task CompleteAsync(Output output)
    {
        if (output.Folder is null)
        {
            throw new InputException("--out: Name the folder for the documents, as in --out protocol.");
        }

        Document[] results = jobs.Length == 0 ? [] : await Connection.RunAsync(
            settings, request.Study, campaigns => EachAsync(run => run.ResultsAsync(campaigns)), interrupted);
        output.Write(new ProtocolDraft(
            request,
            results.OfType<CampaignDocument>().SingleOrDefault(),
            results.OfType<StressDocument>().SingleOrDefault(),
            interrupted));
    }

    /// <summary>One campaign after the other, so that each has the terminal's line of progress to itself.</summary>
    private async Task<T[]> EachAsync<T>(Func<RunCommand, Task<T>> step)
    {
        List<T> results = [];
        foreach (Job job in jobs)
        {
            results.Add(await step(new RunCommand(job, settings, interrupted)));
        }

        return [.. results];
    }
}
