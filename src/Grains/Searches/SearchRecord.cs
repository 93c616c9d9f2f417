using DoseGrain.Grains.Interfaces;
using DoseGrain.Studies.Searches;

namespace DoseGrain.Grains;

/// <summary>A search's checkpoint, and at last its result. It is part of the stored format.</summary>
/// <param name="Rounds">The rounds that are over, from which the search's state follows; none once it is done.</param>
/// <param name="FirstKept">The first index under which a scenario of the search may be stored.</param>
/// <param name="Kept">How many indices from there are in use. None is ever used for another scenario.</param>
internal sealed record SearchRecord(IReadOnlyList<RoundRecord> Rounds, int FirstKept, int Kept)
{
    public static SearchRecord Empty { get; } = new([], 0, 0);

    /// <summary>The number and hash of the round that the kept scenarios belong to.</summary>
    public string? OpenRound { get; init; }

    public bool Done { get; init; }

    /// <summary>The <see cref="Studies.SearchResult"/> so far, so that reading it needs no engine.</summary>
    public JsonText? Result { get; init; }
}

/// <param name="Hash">Of the round's protocols and trials.</param>
internal sealed record RoundRecord(string Hash, IReadOnlyList<Score> Scores);
