using System.Globalization;
using System.Security.Cryptography;
using DoseGrain.Reports.Files;
using DoseGrain.Reports.Sentences;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using DoseGrain.Studies.Text;
using static System.FormattableString;

namespace DoseGrain.Reports.Randomisation;

/// <summary>A stage's randomisation list, and the record beside it, which alone holds the seed.</summary>
/// <param name="Strata">Each gets a list for all of the stage's patients; empty for a single list.</param>
internal sealed record RandomisationList(string Path, IReadOnlyList<string> Strata, long Seed)
{
    /// <summary>The block sizes to draw from; empty for the default size.</summary>
    public IReadOnlyList<int> BlockSizes { get; init; } = [];

    public string RecordPath => System.IO.Path.ChangeExtension(Path, "seed.txt");

    public static long RandomSeed() => BitConverter.ToInt64(RandomNumberGenerator.GetBytes(8)) & long.MaxValue;

    /// <summary>Writes both files or neither, for their owner only, and replaces none.</summary>
    /// <exception cref="IOException">One of the files exists, or cannot be written.</exception>
    public ListSummary Write(Document document, RandomisationBlock block)
    {
        var blocks = new PermutedBlocks(block, Seed, BlockSizes);
        using var files = new NewFiles { ForOwnerOnly = true };
        string list = files.Add(Path, WholeFile.AsText(Table(document.Study.Design, block, blocks).Write));
        _ = files.Add(RecordPath, WholeFile.AsText(writer => WriteRecord(writer, Hash(list), document, block, blocks)));
        files.Commit(overwrite: false);

        // Counts in the list itself show how its last block begins. Only an interim's result is kept unblinded.
        if (document is not InterimDocument || Strata.Count > 1)
        {
            return ListSummary.InRatios(block);
        }

        var counts = blocks.Places(Strata.FirstOrDefault("")).Take(block.Patients).CountBy(at => at.Arm).ToDictionary();
        return new ListSummary(
            block, [.. block.Doses.Select((_, arm) => counts.GetValueOrDefault(arm))], IsCounted: true);
    }

    /// <summary>Both files by their names, for a download. Nothing reaches a disk.</summary>
    public OrderedDictionary<string, Action<Stream>> InMemory(Document document, RandomisationBlock block)
    {
        var blocks = new PermutedBlocks(block, Seed, BlockSizes);
        using var buffer = new MemoryStream();
        WholeFile.AsText(Table(document.Study.Design, block, blocks).Write)(buffer);
        byte[] list = buffer.ToArray();
        byte[] hash = SHA256.HashData(list);
        return new()
        {
            [Path] = stream => stream.Write(list),
            [RecordPath] = WholeFile.AsText(writer => WriteRecord(writer, hash, document, block, blocks)),
        };
    }

    private static byte[] Hash(string path)
    {
        using FileStream file = InputFile.Open(path);
        return SHA256.HashData(file);
    }

    /// <summary>
    /// The digits of the stage + 1, the stratum and the sequence, so that no two lists of a trial share a number. The
    /// stratum has three digits and the sequence five or, in a list too long for that, six and nine.
    /// </summary>
    private long Number(int stage, int stratum, int sequence, long longest)
    {
        (long strata, long places) =
            Strata.Count < 1000 && longest < 100_000 ? (1000, 100_000) : (1_000_000, 1_000_000_000);
        return ((((stage + 1) * strata) + stratum) * places) + sequence;
    }

    /// <summary>
    /// A pharmacy gets a free dose as the report prints it. One that the study states keeps its digits, so that the
    /// data will have that very dose.
    /// </summary>
    private static double[] ListedDoses(Scenario study, RandomisationBlock block)
    {
        if (block.Arms is not null)
        {
            return [.. block.Doses];
        }

        IEnumerable<double> staged = study.Stages.SelectMany(stage => stage.Doses ?? []);
        HashSet<double> stated = [study.Doses.Min, study.Doses.Max, .. study.Doses.Levels ?? [], .. staged];
        int digits = Wording.DigitsFor(block.Doses, 5);
        string Text(double dose) => stated.Contains(dose) ? Invariant($"{dose:G15}") : Wording.Number(dose, digits);
        return [.. block.Doses.Select(dose => double.Parse(Text(dose), CultureInfo.InvariantCulture))];
    }

    private CsvTable Table(Scenario study, RandomisationBlock block, PermutedBlocks blocks)
    {
        double[] doses = ListedDoses(study, block);
        var regimens = study.TrialArms.ToDictionary(arm => arm.Name, arm => arm.Regimen ?? "");
        bool hasRegimens = regimens.Values.Any(regimen => regimen != "");
        string[] Named(string? arm, Func<string> regimen) => arm is null ? [] : hasRegimens ? [arm, regimen()] : [arm];
        IEnumerable<object?[]> rows =
            from stratum in Strata.DefaultIfEmpty("").Index()
            from place in blocks.Places(stratum.Item).Index()
            let sequence = place.Index + 1
            let arm = block.Arms?[place.Item.Arm]
            select (object?[])
            [
                block.Stage,
                .. IfStratified(stratum.Item),
                sequence,
                place.Item.Block,
                doses[place.Item.Arm],
                Number(block.Stage, stratum.Index + 1, sequence, longest: (long)block.Patients + blocks.Sizes[^1]),
                .. Named(arm, () => regimens[arm!]),
            ];
        string[] named = Named(block.Arms is null ? null : "arm", () => "regimen");
        return new CsvTable(
            Path, ["stage", .. IfStratified("stratum"), "sequence", "block", "dose", "number", .. named], rows);
    }

    private string[] IfStratified(string text) => Strata.Count > 0 ? [text] : [];

    private void WriteRecord(
        TextWriter writer, byte[] listHash, Document document, RandomisationBlock block, PermutedBlocks blocks)
    {
        DataFile? data = document.DataFile;
        (string Term, string? Value)[] facts =
        [
            ("Note", ListSentences.Notice(document.Study.Design, block)),
            ("List", System.IO.Path.GetFileName(Path)),
            ("SHA-256 of the list", Convert.ToHexStringLower(listHash)),
            ("Seed", Invariant($"{Seed}")),
            ("Block size", string.Join(',', blocks.Sizes)),
            ("Stage", Invariant($"{block.Stage}, with {block.Patients} patients")),
            ("Ratios", Typeset.Plain(ListSentences.Ratios(block))),
            ("Efficiency of the ratios", Wording.Percent(block.Efficiency)),
            .. Strata.Select(stratum => ("Stratum", (string?)stratum)),
            ("Study", document.Study.Name),
            ("SHA-256 of the data", data?.Sha256),
            ("Engine", Engine.Version),
        ];
        writer.WriteLine("Keep this record, like the list, from everyone who enrols, treats or assesses patients.");
        writer.WriteLine("The same study and strata, with this seed and block size, give the same list.");
        writer.WriteLine();
        foreach ((string term, string? value) in facts.Where(fact => fact.Value is not null))
        {
            writer.WriteLine($"{term}: {value!.ReplaceLineEndings(" ")}");
        }
    }
}
