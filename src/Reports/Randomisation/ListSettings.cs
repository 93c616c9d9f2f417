using System.Globalization;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using static System.FormattableString;

namespace DoseGrain.Reports.Randomisation;

/// <summary>Checks what a user asks of a randomisation list, in a command or in the dashboard.</summary>
internal static class ListSettings
{
    /// <exception cref="InputException">A name is empty, or given twice.</exception>
    public static string[] Strata(IEnumerable<string> given)
    {
        string[] names = [.. given.Select(name => name.Trim())];
        return names.Contains("") || names.Distinct(StringComparer.OrdinalIgnoreCase).Count() < names.Length
            ? throw new InputException("--stratum: Give each stratum a name of its own.")
            : names;
    }

    /// <exception cref="InputException">A size is no whole number.</exception>
    public static int[] BlockSizes(IEnumerable<string> given) =>
    [
        .. from text in given.SelectMany(sizes => sizes.Split(','))
           select int.TryParse(text.Trim(), NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out int size)
               ? size
               : throw new InputException($"--block: {Suggestion.Quote(text)} is not a whole number of 0 or more."),
    ];

    /// <summary>The block of the smallest size, whose ratios every other size must hold.</summary>
    /// <param name="choose">Gives the stage's block, of a size or of the default one.</param>
    /// <exception cref="InputException">A size does not suit the stage.</exception>
    public static RandomisationBlock Choose(Func<int?, RandomisationBlock> choose, IReadOnlyList<int> sizes)
    {
        RandomisationBlock smallest = Choose(choose, sizes.Count > 0 ? sizes.Min() : null);
        int[] ratios = smallest.Ratios();
        int longest = Math.Max(smallest.Patients, ratios.Sum());
        return sizes.FirstOrDefault(size => size % ratios.Sum() != 0 || size > longest) is > 0 and int unsuited
            ? throw new InputException(
                Invariant($"--block: A block of {unsuited} does not suit a stage of {smallest.Patients} patients in ")
                + Invariant($"the ratio {string.Join(':', ratios)}. Give multiples of {ratios.Sum()}, ")
                + Invariant($"up to {longest}."))
            : smallest;
    }

    /// <summary>The engine gives no key to a fault of the block size, since that is no part of the study.</summary>
    private static RandomisationBlock Choose(Func<int?, RandomisationBlock> choose, int? size)
    {
        try
        {
            return choose(size);
        }
        catch (InvalidScenarioException fault) when (fault.Key.Length == 0)
        {
            throw new InputException($"--block: {fault.Problem} {fault.Remedy}");
        }
    }
}
