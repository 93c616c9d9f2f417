using System.CommandLine;
using DoseGrain.Grains.Interfaces;
using DoseGrain.Reports;
using DoseGrain.Silo;
using DoseGrain.Silo.Web.Pages;
using DoseGrain.Studies;

namespace DoseGrain.Client;

/// <summary>The commands that submit a campaign and wait for it.</summary>
internal sealed class RunCommand(Job job, HostSettings settings, CancellationToken interrupted)
{
    public static Command Run() => Create(
        new DocumentedCommand(
            "run",
            "Solve and simulate every scenario of a study. Running it again resumes it, or gives its results.",
            "dosegrain run study.yaml --out report",
            "dosegrain run study.yaml --cluster 127.0.0.1:6379 --detach"),
        "results.json, CSV tables and report.html",
        Job.Running);

    public static Command Optimize() => Create(
        new DocumentedCommand(
            "optimize",
            "Search by simulation for the best protocol among those that the study's optimize key allows.",
            "dosegrain optimize study.yaml --out best",
            "dosegrain optimize study.yaml --cluster 127.0.0.1:6379 --detach"),
        "best-study.yaml, results.json, CSV tables and report.html",
        Job.Searching);

    public static Command Stress() => Create(
        new DocumentedCommand(
            "stress",
            "Show where the type I error fails or the power collapses: under drift, unequal variances, skew and more.",
            "dosegrain stress study.yaml --out stress",
            "dosegrain stress study.yaml --cluster 127.0.0.1:6379 --detach"),
        "results.json, CSV tables and report.html",
        Job.Stressing);

    private static Command Create(Command command, string files, Func<Study, Job> jobOf)
    {
        Argument<string> file = Arguments.Study();
        var detach = new Option<bool>("--detach") { Description = "Print the ID, and leave the rest to the cluster." };
        command.Add(file);
        command.Add(detach);
        var outputs = new OutputOptions(command, files);
        HostOption.AddAll(command, [HostOption.Workers, .. HostOption.OfClients]);
        command.SetAction(async (parsed, _) =>
        {
            Job job = jobOf(Study.Load(parsed.GetRequiredValue(file)));
            using var interruption = new Interruption();
            var run = new RunCommand(job, new HostSettings(parsed), interruption.Token);
            Output output = outputs.Read(parsed);
            await (parsed.GetValue(detach) ? run.DetachAsync(output) : run.CompleteAsync(output));
        });
        return command;
    }

    /// <summary>Refuses --detach where nothing would go on after the command has left.</summary>
    public static void RequireCluster(HostSettings settings)
    {
        if (settings.Redis() is null)
        {
            throw new InputException(
                "--detach needs --cluster: without one, the campaign runs in this process. "
                + "Leave it out, or submit the study to 'dosegrain serve'.");
        }
    }

    private async Task DetachAsync(Output output)
    {
        RequireCluster(settings);
        if (output.Folder is not null)
        {
            throw new InputException("--detach leaves before there are results. Give --out to 'dosegrain results'.");
        }

        Submission submission = await Connection.RunAsync(settings, job.Study, SubmitAsync, interrupted);
        Messages.Warnings(job.Study.Warnings);
        if (output.Json)
        {
            StatusView.WriteJson(submission);
        }
        else
        {
            Streams.Current.Out.WriteLine(submission.Campaign);
        }
    }

    public async Task<Submission> SubmitAsync(Campaigns campaigns)
    {
        Submission submission = await job.SubmitAsync(campaigns).WaitAsync(interrupted);
        if (!submission.Existed)
        {
            Messages.Warnings(await LongRun.WarningsAsync(job.Time(), campaigns.CountWorkersAsync));
        }

        return submission;
    }

    private async Task CompleteAsync(Output output) =>
        output.Write(await Connection.RunAsync(settings, job.Study, ResultsAsync, interrupted));

    public async Task<Document> ResultsAsync(Campaigns campaigns)
    {
        Submission submission = await SubmitAsync(campaigns);
        try
        {
            return await new CampaignFollower(campaigns, job, interrupted).ResultsAsync(submission);
        }
        catch (OperationCanceledException) when (interrupted.IsCancellationRequested)
        {
            throw new CampaignException(settings.Redis() is null
                ? $"Interrupted. Campaign {submission.Campaign} is stored, and the same command resumes it."
                : $"Interrupted. Campaign {submission.Campaign} goes on in the cluster; 'dosegrain cancel' stops it.");
        }
    }
}
