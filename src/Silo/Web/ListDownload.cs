using System.Globalization;
using DoseGrain.Reports;
using DoseGrain.Reports.Randomisation;
using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Silo.Web;

/// <summary>A randomisation list and its record, as one archive. They are made in memory, and only sent.</summary>
internal static class ListDownload
{
    public static FormField[] Fields { get; } =
    [
        new("stratum", "A stratum with blocks of its own.", TrialForm.OptionBytes) { Repeats = true },
        new("block", "The block sizes to draw from.", TrialForm.OptionBytes),
        new("seed", "The list's seed, to make a list again.", TrialForm.OptionBytes),
    ];

    /// <param name="choose">Gives the stage's block, of a size or of the default one.</param>
    /// <exception cref="InputException">A field has a fault, or the stage has no list.</exception>
    public static Download Of(ILookup<string, FormPart> form, Document document, Func<int?, RandomisationBlock> choose)
    {
        IEnumerable<string> Given(string field) => form[field].Select(part => part.Text);
        long seed = Given("seed").SingleOrDefault() is { } text ? Seed(text) : RandomisationList.RandomSeed();
        var list = new RandomisationList("list.csv", ListSettings.Strata(Given("stratum")), seed)
        {
            BlockSizes = ListSettings.BlockSizes(Given("block")),
        };
        RandomisationBlock block = document.Study.Located(null, () => ListSettings.Choose(choose, list.BlockSizes));
        return Download.Zip(() => list.InMemory(document, block));
    }

    private static long Seed(string text) =>
        long.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out long seed)
            ? seed
            : throw new InputException($"--seed: {Suggestion.Quote(text)} is not a whole number of 0 or more.");
}
