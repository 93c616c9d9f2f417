using System.Diagnostics.CodeAnalysis;

namespace DoseGrain.Reports.Manuscripts;

/// <summary>One or more sentences of a paragraph.</summary>
internal record Sentence(string Text)
{
    [return: NotNullIfNotNull(nameof(text))]
    public static implicit operator Sentence?(string? text) => text is null ? null : new(text);
}

/// <summary>A passage that only the trial's team can write. It is shown in brackets, and highlighted.</summary>
/// <param name="Topic">A few words by which the gaps are listed.</param>
/// <param name="Prompt">What the team must say, to follow "To be completed:".</param>
internal sealed record Gap(string Topic, string Prompt) : Sentence($"[To be completed: {Prompt}]");

/// <summary>A sentence that opens with a table's number, as in "Table 2 lists the arms."</summary>
/// <param name="Text">What follows the number.</param>
internal sealed record TableReference(TableBlock Table, string Text) : Sentence(Text);
