namespace DoseGrain.Statistics;

/// <summary>The form of an option of a criterion or response.</summary>
public enum OptionType
{
    /// <summary>A <see cref="double"/>.</summary>
    Number,

    /// <summary>A list of <see cref="double"/>; a study may give a single number.</summary>
    Numbers,

    /// <summary>A <see cref="string"/>.</summary>
    Word,

    /// <summary>A list of <see cref="string"/>.</summary>
    Words,

    /// <summary>A <see cref="Statistics.Rival"/>.</summary>
    Rival,

    /// <summary>A list of <see cref="WeightedCriterion"/>.</summary>
    Parts,

    /// <summary>A <see cref="double"/> for all entries, or a list of rows of them.</summary>
    Matrix,
}
