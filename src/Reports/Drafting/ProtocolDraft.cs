using DoseGrain.Reports.Html;
using DoseGrain.Reports.Manuscripts;
using DoseGrain.Reports.Sentences;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Drafting;

/// <summary>A trial's statistical section and its simulation report, with the results that they rest on.</summary>
internal sealed record ProtocolDraft : Document
{
    public const string Kind = "Statistical section of the protocol, and simulation report";

    /// <summary>More dose levels than these are a grid for the solver, and only those in use are listed.</summary>
    private const int MostLevelsAsArms = 30;

    /// <summary>Solves the design, replays a few trials, and writes the text.</summary>
    /// <param name="campaign">The whole results of the study's campaign; null where it has no simulation.</param>
    /// <param name="stress">The whole results of the request's stress test, if it has one.</param>
    public ProtocolDraft(
        DraftRequest request, CampaignDocument? campaign, StressDocument? stress, CancellationToken cancellation)
        : base(request.Study)
    {
        (Request, Campaign, Stress) = (request, campaign, stress);
        Design = DesignDocument.Solve(Study, cancellation);
        Outline = Study.Located(null, () => new TrialOutline(Trial, cancellation));
        Manuscript = new Manuscript(
            Study.Name, $"{Kind} · {HtmlReport.Today()} · DoseGrain", [.. DraftContents.Of(this, cancellation)]);
    }

    public DraftRequest Request { get; }

    public DesignDocument Design { get; }

    public CampaignDocument? Campaign { get; }

    public StressDocument? Stress { get; }

    public TrialOutline Outline { get; }

    public Manuscript Manuscript { get; }

    /// <inheritdoc cref="DraftRequest.Trial"/>
    public Scenario Trial => Request.Trial;

    /// <summary>The trial's contrasts, power and sample size, if no interim changes it; null without a test.</summary>
    public DesignTest? PlannedTest => Design.Plan.Tests().FirstOrDefault(design => design.IsOwn)?.Test;

    /// <summary>The arms as the study lists them, or else the doses that patients can be given.</summary>
    public ArmLabel[] Arms => Trial.Arms.Count > 0
        ? [.. Trial.TrialArms.Select(arm => ArmLabel.OfKey(Trial, arm.Key))]
        :
        [
            .. Outline.Stages.SelectMany(stage => stage.Doses)
                .Union(Trial is { Adapts: true, Doses.Levels: { Count: <= MostLevelsAsArms } levels } ? levels : [])
                .Order()
                .Select(dose => new ArmLabel(dose, null)),
        ];

    /// <summary>False for a study with doses whose design has no patients on the lowest dose on offer.</summary>
    public bool HasControlArm => Outline.Stages.Any(stage => stage.Doses.Contains(Trial.Doses.Min));

    public bool HasComparator => Trial.TrialArms.Any(arm => arm.Dose is null);

    /// <summary>The regimens' names; none where all doses lie on one curve.</summary>
    public string[] Regimens => [.. RegimenPanel.Of(Trial).Select(panel => panel.Name).OfType<string>()];

    internal override Passage Opening => new(
        $"The draft states a trial of {Count(Outline.Patients, "patient")}. It has "
            + $"{Count(Manuscript.Gaps.Count(), "gap")}, highlighted in yellow, that only the team can fill.",
        $"The gaps: {string.Join("; ", Manuscript.Gaps.Select(gap => gap.Topic))}.",
        Campaign?.Verdict?.Headline,
        Stress?.Opening.Lead);

    /// <summary>Whether an interim chooses a stage's allocation.</summary>
    /// <param name="stage">Counted from 0.</param>
    public bool IsChosenAtInterim(int stage) =>
        stage > 0 && (Trial.Arms.Count > 0 ? Trial.Stages[stage].Adapt : Trial.Stages[stage].Doses is null);

    private protected override IEnumerable<string> ResultWarnings() =>
    [
        .. DraftWarnings.Of(this),
        .. Design.Warnings,
        .. Campaign?.Warnings ?? [],
        .. Stress?.Warnings ?? [],
    ];
}
