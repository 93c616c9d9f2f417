using static System.FormattableString;

namespace DoseGrain.Reports.Files;

/// <summary>
/// Puts one result in the place of another. The new files are first written to a hidden folder. Then the old ones all
/// leave, results.json first, before the new ones enter, results.json last. So a kill leaves no mixture, and a folder
/// that has results.json has the whole of that result.
/// </summary>
internal sealed class Replacement : IDisposable
{
    /// <summary>The marker file that is in the folder while its results are being replaced.</summary>
    public const string Marker = "INCOMPLETE.txt";

    private const string MarkerText =
        "DoseGrain was stopped while it wrote to this folder, so files are missing. Run the command again.\n";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan RetryPeriod = TimeSpan.FromMilliseconds(50);

    private readonly string folder;
    private readonly string workshop;
    private readonly List<(string Name, string Hash)> added = [];
    private readonly Stack<(string From, string To)> moves = [];
    private IDisposable? turn;

    /// <summary>Waits while another process writes to the folder, and clears away what a killed one left.</summary>
    public Replacement(string folder)
    {
        this.folder = folder;
        workshop = Path.Combine(folder, ".dosegrain.partial");
        WholeFile.Explained(folder, () => turn = AwaitTurn(Path.Combine(folder, ".dosegrain.lock")));
    }

    /// <summary>Is called before each file is renamed, so that a test can look at the folder, or fail there.</summary>
    public Action? BeforeMove { get; init; }

    public void Add(string name, Action<Stream> write) => WholeFile.Explained(PathOf(name), () =>
    {
        if (added.Count == 0)
        {
            ClearWorkshop();
            Directory.CreateDirectory(workshop);
        }

        WholeFile.Fill(Staged(name), write);
        added.Add((name, Manifest.HashOf(Staged(name))!));
    });

    /// <summary>Where a file cannot be moved, as when a spreadsheet has it open, all go back to their places.</summary>
    /// <returns>Warnings that name the files which were kept under a new name, and why.</returns>
    public IReadOnlyList<string> Commit(InputFiles inputs)
    {
        var result = new Manifest(added);
        Manifest earlier = Manifest.Read(folder);
        Add(Marker, WholeFile.AsText(writer => writer.Write(MarkerText)));
        var both = new Manifest([.. earlier.Files, .. added]);
        Occupant[] occupants = Occupants(earlier, both, inputs);
        WholeFile.Replace(PathOf(Manifest.FileName), both.Write);
        try
        {
            Exchange(occupants, [.. result.Files.Select(file => file.Name)]);
        }
        catch (IOException)
        {
            Undo();
            throw;
        }

        WholeFile.Replace(PathOf(Manifest.FileName), result.Write);
        return [.. occupants.Where(each => each.Reason is not null).GroupBy(each => each.Reason!).Select(Warning)];
    }

    public void Dispose()
    {
        using IDisposable? held = turn;
        WholeFile.Explained(folder, ClearWorkshop);
    }

    private static IDisposable AwaitTurn(string path)
    {
        for (TimeSpan waited = TimeSpan.Zero; waited < Patience; waited += RetryPeriod)
        {
            if (LockFile.TryTake(path) is { } turn)
            {
                return turn;
            }

            Thread.Sleep(RetryPeriod);
        }

        throw new IOException("Another command keeps writing to it.");
    }

    /// <summary>Renames a file, a folder or a link, and never what a link points to.</summary>
    private static void Rename(string from, string to)
    {
        if (Directory.Exists(from))
        {
            Directory.Move(from, to);
        }
        else
        {
            File.Move(from, to);
        }
    }

    /// <summary>What must leave the folder: whatever has the name of a new file, or is of another result.</summary>
    private Occupant[] Occupants(Manifest earlier, Manifest known, InputFiles inputs)
    {
        string[] unlisted = [.. UnlistedResults.In(folder)];
        string? Reason(string name) => name switch
        {
            _ when OutputFolder.IsRecord(name) && !added.Contains((name, Manifest.HashOf(PathOf(name)) ?? "")) =>
                "the record of another interim before the same stage",
            _ when Manifest.HashOf(PathOf(name)) is { } hash && known.Files.Contains((name, hash)) => null,
            _ when earlier.Files.Any(file => file.Name == name) => "changed since DoseGrain wrote to this folder",
            _ when unlisted.Contains(name) => "from an earlier result, which may have been edited",
            _ => "in the way, and not known to be DoseGrain's own",
        };
        return
        [
            .. from name in known.Files.Select(file => file.Name).Union(unlisted)
               where Path.Exists(PathOf(name)) && inputs.At(name) is null
               where !OutputFolder.IsRecord(name) || added.Exists(file => file.Name == name)
               orderby name != Marker, name != OutputFolder.Results
               let reason = Reason(name)
               select new Occupant(name, reason is null ? Staged($"old.{name}") : FreePath(name), reason),
        ];
    }

    private void Exchange(Occupant[] occupants, string[] names)
    {
        foreach (Occupant occupant in occupants.Where(each => each.Name == Marker))
        {
            Move(Marker, PathOf(Marker), occupant.Destination);
        }

        Move(Marker, Staged(Marker), PathOf(Marker));
        foreach (Occupant occupant in occupants.Where(each => each.Name != Marker))
        {
            Move(occupant.Name, PathOf(occupant.Name), occupant.Destination);
        }

        foreach (string name in names.OrderBy(name => name == OutputFolder.Results))
        {
            Move(name, Staged(name), PathOf(name));
        }

        Move(Marker, PathOf(Marker), Staged(Marker));
    }

    private void Move(string name, string from, string to) => WholeFile.Explained(PathOf(name), () =>
    {
        BeforeMove?.Invoke();
        Rename(from, to);
        moves.Push((from, to));
    });

    private void Undo()
    {
        foreach ((string from, string to) in moves)
        {
            WholeFile.Explained(from, () => Rename(to, from));
        }
    }

    private string Warning(IGrouping<string, Occupant> kept)
    {
        IEnumerable<string> names = kept.Select(each => $"{each.Name} as {Path.GetFileName(each.Destination)}");
        return $"Set aside in {folder}: {string.Join(", ", names)}. "
            + $"{(kept.Count() == 1 ? "It was" : "They were")} {kept.Key}.";
    }

    /// <summary>design.kept.csv, then design.kept-2.csv. The extension stays, so the same program opens it.</summary>
    private string FreePath(string name) => Enumerable.Range(1, int.MaxValue)
        .Select(number => number == 1 ? "kept" : Invariant($"kept-{number}"))
        .Select(tag => PathOf(Path.ChangeExtension(name, tag + Path.GetExtension(name))))
        .First(path => !Path.Exists(path));

    private void ClearWorkshop()
    {
        if (Directory.Exists(workshop))
        {
            Directory.Delete(workshop, recursive: true);
        }
    }

    private string PathOf(string name) => Path.Combine(folder, name);

    private string Staged(string name) => Path.Combine(workshop, name);

    /// <param name="Reason">Why it is kept under a new name; null for the product's own, which is removed.</param>
    private sealed record Occupant(string Name, string Destination, string? Reason);
}
