using System.CommandLine;
using DoseGrain.Grains.Interfaces;
using DoseGrain.Reports;
using DoseGrain.Silo;
using DoseGrain.Studies;

namespace DoseGrain.Client;

internal sealed class RunCommand(Study study, HostSettings settings, Output output, CancellationToken interrupted)
{
    private static readonly TimeSpan LookPeriod = TimeSpan.FromMilliseconds(500);

    public static Command Create()
    {
        Argument<string> file = Arguments.Study();
        var detach = new Option<bool>("--detach") { Description = "Print the ID, and leave the rest to the cluster." };
        var command = new DocumentedCommand(
            "run",
            "Solve and simulate every scenario of a study. Running it again resumes it, or gives its results.",
            "dosegrain run study.yaml --out report",
            "dosegrain run study.yaml --cluster 127.0.0.1:6379 --detach")
        {
            file,
            detach,
        };
        var outputs = new OutputOptions(command);
        HostOption.AddAll(command, [HostOption.Workers, .. HostOption.OfClients]);
        command.SetAction(async (parsed, _) =>
        {
            Study study = Study.Load(parsed.GetRequiredValue(file));
            using var interruption = new Interruption();
            var run = new RunCommand(study, new HostSettings(parsed), outputs.Read(parsed), interruption.Token);
            await (parsed.GetValue(detach) ? run.DetachAsync() : run.CompleteAsync());
        });
        return command;
    }

    private static Exception Explain(CampaignStatus end) => end.Failure switch
    {
        { BadInput: true } failure => new InputException(failure.Message),
        { } failure => new CampaignException($"Campaign {end.Campaign} failed. {failure.Message}"),
        null => new CampaignException(
            $"Campaign {end.Campaign} was cancelled. 'dosegrain results {end.Campaign}' gives its results so far, "
            + "and running the study again resumes it."),
    };

    private async Task DetachAsync()
    {
        if (settings.Redis() is null)
        {
            throw new InputException(
                "--detach needs --cluster: without one, the campaign runs in this process. "
                + "Leave it out, or submit the study to 'dosegrain serve'.");
        }

        if (output.Folder is not null)
        {
            throw new InputException("--detach leaves before there are results. Give --out to 'dosegrain results'.");
        }

        Submission submission = await Connection.RunAsync(settings, study, SubmitAsync, interrupted);
        foreach (string warning in study.Warnings)
        {
            Messages.Warning(warning);
        }

        if (output.Json)
        {
            StatusView.WriteJson(submission);
        }
        else
        {
            Console.WriteLine(submission.Campaign);
        }
    }

    private Task<Submission> SubmitAsync(Campaigns campaigns) => campaigns.SubmitAsync(study).WaitAsync(interrupted);

    private async Task CompleteAsync() =>
        output.Write(await Connection.RunAsync(settings, study, ResultsAsync, interrupted));

    private async Task<CampaignDocument> ResultsAsync(Campaigns campaigns)
    {
        Submission submission = await SubmitAsync(campaigns);
        CampaignStatus start = await campaigns.StatusAsync(submission.Campaign);
        Messages.Note(StatusView.Opening(start, submission.Existed));
        CampaignStatus end = await FollowAsync(campaigns, start);
        return end.State == CampaignState.Completed
            ? await campaigns.ResultsAsync(end.Campaign, study).WaitAsync(interrupted)
            : throw Explain(end);
    }

    private async Task<CampaignStatus> FollowAsync(Campaigns campaigns, CampaignStatus status)
    {
        using var progress = new ProgressView();
        while (status.State is CampaignState.Running or CampaignState.Interrupted)
        {
            try
            {
                status = await campaigns.WaitAsync(status.Campaign, LookPeriod).WaitAsync(interrupted);
                progress.Show(status);
            }
            catch (OutageException outage)
            {
                progress.Show($"{outage.Message} Waiting for it.");
            }
            catch (OperationCanceledException) when (interrupted.IsCancellationRequested)
            {
                throw new CampaignException(settings.Redis() is null
                    ? $"Interrupted. Campaign {status.Campaign} is stored, and the same command resumes it."
                    : $"Interrupted. Campaign {status.Campaign} goes on in the cluster; 'dosegrain cancel' stops it.");
            }
        }

        return status;
    }
}
