using System.CommandLine;
using DoseGrain.Reports;
using DoseGrain.Reports.Files;
using DoseGrain.Reports.Randomisation;
using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Client;

/// <summary>Adds --randomise, and the options that shape its list, to a command.</summary>
internal sealed class RandomisationOptions
{
    private readonly Option<string> file = new("--randomise", "--randomize") { HelpName = "FILE" };

    private readonly Option<string[]> strata = new("--stratum")
    {
        Description = "Give this stratum blocks of its own. Repeat it for each.",
        HelpName = "NAME",
    };

    private readonly Option<string[]> block = new("--block")
    {
        Description = "The block size, or several such as 6,12 to draw from. By default the least that suits.",
        HelpName = "N",
    };

    private readonly Option<long?> seed =
        Arguments.Whole<long>("--seed", "N", "The list's seed, to write a list again. By default a random one.");

    /// <param name="stage">The stage that the list is for, in words.</param>
    public RandomisationOptions(Command command, string stage)
    {
        file.Description = $"Write a randomisation list for {stage} as CSV, and its seed beside it.";
        Array.ForEach<Option>([file, strata, block, seed], command.Add);
    }

    /// <summary>Call before the work: it refuses a list that would take another's place.</summary>
    /// <returns>Null where none is wanted.</returns>
    public RandomisationList? Read(ParseResult parsed)
    {
        if (parsed.GetValue(file) is not { } path)
        {
            Option[] shaping = [strata, block, seed];
            Option? idle = shaping.FirstOrDefault(each => parsed.GetResult(each) is not null);
            return idle is null
                ? null
                : throw new InputException($"{idle.Name}: It only shapes a randomisation list. Add {file.Name} FILE.");
        }

        var list = new RandomisationList(
            path.Length > 0 ? path : throw new InputException($"{file.Name}: Name a file."),
            ListSettings.Strata(parsed.GetValue(strata) ?? []),
            parsed.GetValue(seed) ?? RandomisationList.RandomSeed())
        {
            BlockSizes = ListSettings.BlockSizes(parsed.GetValue(block) ?? []),
        };
        string[] paths = [list.Path, list.RecordPath];
        foreach (string partial in paths.SelectMany(NewFiles.LeftOver))
        {
            Messages.Warning($"{partial} is left from a randomisation list that was never completed. Delete it.");
        }

        return paths.FirstOrDefault(Path.Exists) is { } taken
            ? throw new InputException($"{file.Name}: {taken} exists, and is never replaced. Give another name.")
            : list;
    }

    /// <summary>Writes the list, if one is wanted.</summary>
    /// <param name="choose">Gives the stage's block, of a size or of the default one.</param>
    /// <returns>The document with the list's ratios.</returns>
    public static Document Write(RandomisationList? list, Document document, Func<int?, RandomisationBlock> choose)
    {
        if (list is null)
        {
            return document;
        }

        RandomisationBlock chosen = document.Study.Located(null, () => ListSettings.Choose(choose, list.BlockSizes));
        ListSummary summary = list.Write(document, chosen);
        Messages.Note($"Wrote the randomisation list to {list.Path}, and its seed to {list.RecordPath}.");
        return document with { List = summary };
    }
}
