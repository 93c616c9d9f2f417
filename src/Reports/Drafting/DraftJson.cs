using DoseGrain.Reports.Json;
using DoseGrain.Reports.Stress;
using DoseGrain.Statistics;

namespace DoseGrain.Reports.Drafting;

/// <summary>The results behind a draft. Each part is as <c>design</c>, <c>run</c> or <c>stress</c> gives it.</summary>
internal sealed class DraftJson(ProtocolDraft draft)
{
    public IEnumerable<GapJson> Gaps => draft.Manuscript.Gaps.Select(gap => new GapJson(gap.Topic, gap.Prompt));

    public TrialOutline Trial => draft.Outline;

    public DocumentJson<PlanJson> Design => new(new(draft.Design.Plan), draft.Design);

    public DocumentJson<CampaignJson>? Simulation => draft.Campaign is { } run ? new(new(run), run) : null;

    public DocumentJson<StressJson>? Stress => draft.Stress is { } test ? new(new(test), test) : null;
}

internal sealed record GapJson(string Topic, string Prompt);
