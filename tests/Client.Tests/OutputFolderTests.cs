using System.Diagnostics;
using DoseGrain.Reports;
using DoseGrain.Reports.Files;
using DoseGrain.Studies;
using DoseGrain.Tests.Support;

namespace DoseGrain.Client.Tests;

public sealed class OutputFolderTests : IDisposable
{
    private const string Emax = """
        doses: {min: 0, max: 150}
        model: {type: emax, e0: 0, emax: 0.467, ed50: 25}
        criterion: {type: d}

        """;

    private const string Data = "dose,response\n0,0\n0,0.1\n25,0.2\n25,0.3\n150,0.4\n150,0.45\n";
    private const string Mine = "my own notes\n";

    private static readonly DesignDocument Plain = Design("name: plain");
    private static readonly DesignDocument Compared = Design("name: compared\ncompare: {a: {doses: [0, 9, 150]}}");
    private static readonly string[] PlainFiles = ["design.csv", "plan.csv", "report.html", "results.json"];

    private readonly TempFolder root = new();
    private readonly List<string> warnings = [];

    public OutputFolderTests() => Directory.CreateDirectory(Out(""));

    public void Dispose() => root.Dispose();

    [Fact]
    public void A_result_replaces_the_one_before_it_whole_and_in_silence()
    {
        Write(Outputs.Fit(Emax, Data));
        Write(Compared);
        Write(Plain);

        Assert.Equal([Manifest.FileName, .. PlainFiles], Directory.GetFileSystemEntries(Out("")).Select(Name).Order());
        Assert.Empty(warnings);
    }

    [Fact]
    public void A_users_file_is_set_aside_if_it_is_in_the_way_and_otherwise_left_alone()
    {
        string[] mine = ["design.csv", "design.kept.csv", "parts.csv", "notes.txt"];
        Array.ForEach(mine, name => File.WriteAllText(Out(name), Mine + name));

        Write(Plain);

        Assert.All(mine[1..], name => Assert.Equal(Mine + name, Read(name)));
        Assert.Equal(Mine + "design.csv", Read("design.kept-2.csv"));
        Assert.Contains("design.csv as design.kept-2.csv", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("design")]
    [InlineData("compare")]
    public void An_edited_table_is_kept_whether_or_not_the_next_result_has_one(string table)
    {
        Write(Compared);
        File.AppendAllText(Out($"{table}.csv"), Mine);

        Write(Plain);

        Assert.Equal(PlainFiles.Append($"{table}.kept.csv").Order(), Visible());
        Assert.EndsWith(Mine, Read($"{table}.kept.csv"));
        Assert.Contains("changed since", Assert.Single(warnings));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("damaged\n")]
    public void A_result_that_no_manifest_lists_is_set_aside_whole(string? manifest)
    {
        Write(Compared);
        string[] before = Visible();
        File.Delete(Out(Manifest.FileName));
        if (manifest is not null)
        {
            File.WriteAllText(Out(Manifest.FileName), manifest);
        }

        Write(Plain);

        Assert.Equal(PlainFiles.Concat(before.Select(name => name.Replace(".", ".kept."))).Order(), Visible());
        Assert.Contains("from an earlier result", Assert.Single(warnings));
    }

    [Fact]
    public void A_manifest_cannot_claim_a_file_outside_its_folder()
    {
        string outside = root.Write("outside.csv", Mine);
        File.WriteAllText(Out(Manifest.FileName), $"{Manifest.HashOf(outside)}  ../outside.csv\n");

        Write(Plain);

        Assert.Equal(Mine, File.ReadAllText(outside));
    }

    [Fact]
    public async Task Nothing_is_written_through_a_link_and_a_folder_in_the_way_keeps_its_files()
    {
        string target = root.Write("target.csv", Mine);
        File.CreateSymbolicLink(Out("design.csv"), target);
        File.CreateSymbolicLink(Out("results.json"), root.PathOf("nowhere"));
        (await ChildProcess.RunAsync(new ProcessStartInfo("ln", [target, Out("plan.csv")]))).Succeeded();
        File.WriteAllText(Path.Combine(Directory.CreateDirectory(Out("report.html")).FullName, "inner"), Mine);
        Directory.CreateSymbolicLink(Out("compare.csv"), root.Root);

        Write(Compared);

        Assert.All(
            ["design.kept.csv", "plan.kept.csv", "report.kept.html/inner", "compare.kept.csv/target.csv"],
            name => Assert.Equal(Mine, Read(name)));
        Assert.Equal(root.PathOf("nowhere"), new FileInfo(Out("results.kept.json")).LinkTarget);
        Assert.False(Path.Exists(root.PathOf("nowhere")));
        Assert.Equal(Mine, File.ReadAllText(target));
        Assert.All(PlainFiles, name => Assert.Contains("compared", Read(name)));
    }

    [Theory]
    [InlineData("out/groups.csv", "out")]
    [InlineData("out/groups.csv", "alias")]
    [InlineData("alias/groups.csv", "out")]
    [InlineData("link.csv", "out")]
    public void The_data_are_not_moved_by_whatever_path_they_were_read(string data, string folder)
    {
        File.WriteAllText(Out("groups.csv"), Data);
        Directory.CreateSymbolicLink(root.PathOf("alias"), "out");
        File.CreateSymbolicLink(root.PathOf("link.csv"), "alias/../out/groups.csv");
        FitDocument fit = Outputs.Fit(Emax, Data, root.PathOf(data));

        Assert.Throws<InputException>(() => OutputFolder.Write(root.PathOf(folder), fit));

        Assert.Equal(["groups.csv"], Visible());
        Assert.Equal(Data, Read("groups.csv"));
    }

    [Fact]
    public void An_old_table_that_serves_as_data_stays()
    {
        Write(Compared);

        Write(Outputs.Fit(Emax, Data, Out("compare.csv")));

        Assert.Contains("compare.csv", Visible());
    }

    [Fact]
    public void A_kill_at_any_step_leaves_no_mixture_and_the_next_run_clears_up()
    {
        Write(Compared);
        string[] old = Visible();
        List<string> states = [];

        Replace(() => states.Add(Snapshot(states.Count)));

        Assert.Equal(old.Length + 4, states.Count);
        foreach (string state in states)
        {
            string[] files = Visible(state);
            string[] results = [.. files.Except([Replacement.Marker])];
            bool[] areNew = [.. results.Select(name => File.ReadAllText(Path.Combine(state, name)) == "new")];
            Assert.InRange(areNew.Distinct().Count(), 0, 1);
            bool whole = results.Length == (areNew.Contains(true) ? 2 : old.Length);
            Assert.Equal(whole, results.Contains("results.json"));
            Assert.True(whole || files.Contains(Replacement.Marker));

            OutputFolder.Write(state, Plain, warnings.Add);
            Assert.Equal(PlainFiles.Length + 1, Directory.GetFileSystemEntries(state).Length);
        }

        Assert.Empty(warnings);
    }

    [Fact]
    public void A_file_that_cannot_be_moved_leaves_the_folder_as_it_was()
    {
        Write(Compared);
        File.WriteAllText(Out("design.csv"), Mine);
        (string, string)[] before = [.. Visible().Select(name => (name, Read(name)))];

        for (int failing = 0; failing < before.Length + 4; failing++)
        {
            int step = 0;
            Assert.Throws<IOException>(() => Replace(() => _ = step++ == failing ? throw new IOException("Open.") : 0));
            Assert.Equal(before, Visible().Select(name => (name, Read(name))));
        }
    }

    [Fact]
    public void Writers_of_one_folder_take_turns()
    {
        Parallel.For(0, 4, i => Write(i % 2 == 0 ? Plain : Compared));

        string name = Visible().Contains("compare.csv") ? "compared" : "plain";
        Assert.All(Visible(), file => Assert.Contains(name, Read(file)));
        Assert.Empty(warnings);
    }

    private static DesignDocument Design(string more) => DesignDocument.Solve(Study.ParseDesign(Emax + more, "s.yaml"));

    private static string Name(string path) => Path.GetFileName(path);

    private string Out(string name) => Path.Combine(root.PathOf("out"), name);

    private string Read(string name) => File.ReadAllText(Out(name));

    private string[] Visible(string? folder = null) =>
        [.. Directory.GetFileSystemEntries(folder ?? Out("")).Select(Name).Where(name => name[0] != '.').Order()];

    private void Write(Document document) => OutputFolder.Write(Out(""), document, warnings.Add);

    private void Replace(Action beforeMove)
    {
        using var replacement = new Replacement(Out("")) { BeforeMove = beforeMove };
        replacement.Add("results.json", stream => stream.Write("new"u8));
        replacement.Add("design.csv", stream => stream.Write("new"u8));
        replacement.Commit(new InputFiles(Out(""), []));
    }

    /// <summary>A copy of the folder as a kill would leave it, with a lock that nobody holds.</summary>
    private string Snapshot(int number)
    {
        string copy = root.PathOf($"killed-{number}");
        foreach (string file in Directory.GetFiles(Out(""), "*", SearchOption.AllDirectories))
        {
            string path = Path.Combine(copy, Path.GetRelativePath(Out(""), file));
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllBytes(path, Name(file) == ".dosegrain.lock" ? [] : File.ReadAllBytes(file));
        }

        return copy;
    }
}
