using System.Diagnostics;
using System.Runtime.Versioning;
using DoseGrain.Reports.Files;
using DoseGrain.Tests.Support;

namespace DoseGrain.Client.Tests;

/// <summary>A randomisation list is its owner's alone, and no part of one is left without a word.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class PrivateFileTests : IDisposable
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private const string Study = """
        doses: {levels: [0, 1]}
        model: {type: linear, e0: 0, slope: 1}
        criterion: {type: d}
        patients: 100000
        """;

    private readonly TempFolder folder = new();

    private string[] Design => ["design", folder.Write("study.yaml", Study), "--randomise", folder.PathOf("list.csv")];

    private IEnumerable<string> Written => Directory.GetFiles(folder.Root).Where(path => !path.EndsWith(".yaml"));

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_list_and_its_seed_are_closed_to_other_users()
    {
        _ = (await HostedCli.RunAsync(Design)).Succeeded();

        Assert.Equal([OwnerOnly, OwnerOnly], Written.Select(File.GetUnixFileMode));
    }

    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public async Task A_signal_leaves_no_part_of_a_list(string signal)
    {
        using ChildProcess writer = await StartLongListAsync();

        await writer.SignalAsync(signal);
        _ = await writer.WaitAsync();

        Assert.Empty(Written);
    }

    [Fact]
    public async Task What_a_kill_leaves_is_private_and_the_next_command_names_it()
    {
        (await StartLongListAsync()).Dispose();
        string partial = Assert.Single(Written);

        ProcessResult next = (await HostedCli.RunAsync(Design)).Succeeded();

        Assert.Equal(OwnerOnly, File.GetUnixFileMode(partial));
        Assert.Contains($"{partial} is left from a randomisation list", next.Error);
    }

    [Fact]
    public void Files_that_belong_together_appear_together_or_not_at_all()
    {
        using (var files = new NewFiles())
        {
            _ = files.Add(folder.PathOf("first"), stream => stream.WriteByte(1));
            _ = files.Add(folder.PathOf("second"), stream => stream.WriteByte(2));
            _ = folder.Write("second", "the user's");

            _ = Assert.Throws<IOException>(() => files.Commit(overwrite: false));
        }

        Assert.Equal("the user's", File.ReadAllText(Assert.Single(Written)));
    }

    /// <summary>Starts a list of a hundred million rows, and waits until its first are written.</summary>
    private async Task<ChildProcess> StartLongListAsync()
    {
        IEnumerable<string> strata = Enumerable.Range(0, 1000).SelectMany(i => new[] { "--stratum", $"s{i}" });
        ProcessStartInfo start = Cli.StartInfo([.. Design, .. strata]);
        if (OperatingSystem.IsLinux())
        {
            // Tests that a script has started in the background ignore SIGINT, and so would the command.
            start.ArgumentList.Insert(0, start.FileName);
            start.ArgumentList.Insert(0, "--default-signal=INT");
            start.FileName = "env";
        }

        var writer = new ChildProcess(start);
        await Wait.UntilAsync(
            () => writer.HasExited || Written.Any(path => new FileInfo(path).Length > 0), "the list is being written");
        Assert.False(writer.HasExited, writer.Error);
        return writer;
    }
}
