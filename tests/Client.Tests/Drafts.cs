using DoseGrain.Reports;
using DoseGrain.Reports.Drafting;
using DoseGrain.Reports.Manuscripts;
using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Client.Tests;

/// <summary>Drafts of protocols that are computed in this process.</summary>
internal static class Drafts
{
    /// <summary>The statistical section alone, which needs no simulated trial.</summary>
    public static ProtocolDraft Unsimulated(string text) =>
        new(new DraftRequest(Study.Parse(text, "study.yaml")), null, null, CancellationToken.None);

    public static ProtocolDraft Simulated(string text)
    {
        CampaignDocument campaign = Outputs.Simulate(text);
        var request = new DraftRequest(campaign.Study);
        StressDocument? stress =
            request.Stress is { } test ? new("1", Engine.Version, test, test.Run(), new Timing(1, 1)) : null;
        return new ProtocolDraft(request, campaign, stress, CancellationToken.None);
    }

    /// <summary>The paragraphs and lists, each on a line.</summary>
    public static string Prose(this ProtocolDraft draft) => string.Join('\n', draft.Manuscript.Blocks.SelectMany(
        block => block switch
        {
            ParagraphBlock paragraph => [string.Join(' ', paragraph.Sentences.Select(sentence => sentence.Text))],
            ListBlock list => list.Items,
            _ => [],
        }));

    /// <summary>The rows of the table whose caption starts with some words, without their empty cells.</summary>
    public static string[] Rows(this ProtocolDraft draft, string caption) =>
    [
        .. draft.Manuscript.Blocks.OfType<TableBlock>()
            .Single(table => table.Grid.Caption.StartsWith(caption, StringComparison.Ordinal)).Grid.Rows
            .Select(row => Typeset.Plain(string.Join(" | ", row.Where(cell => cell.Text != "")))),
    ];

    public static byte[] File(this ProtocolDraft draft, string name)
    {
        using var bytes = new MemoryStream();
        DraftFiles.Of(draft)[name](bytes);
        return bytes.ToArray();
    }
}
