namespace DoseGrain.Reports.Sentences;

/// <summary>A finding, and what a team might change for it. A document for outside readers leaves that out.</summary>
internal sealed record Remark(string Finding, string? Advice = null)
{
    public override string ToString() => Phrases.Join(Finding, Advice)!;
}
