using System.Text.Json;
using System.Text.Json.Nodes;
using static DoseGrain.Reports.Wording;

namespace DoseGrain.Client;

/// <summary>What was checked, with which outcome, when and on what: a record to keep on file.</summary>
internal sealed class VerificationRecord(IReadOnlyList<Finding> findings, DateTime time)
{
    public IReadOnlyList<Finding> Findings => findings;

    public IReadOnlyList<(string Key, string Label, string Value)> Facts { get; } = Installation.Facts(time);

    public bool Passed => findings.All(finding => finding.Passed);

    public string Verdict => Passed
        ? $"PASSED: all {Count(findings.Count)} values agree with the reference."
        : $"FAILED: {Count(findings.Count(finding => !finding.Passed))} of {Count(findings.Count)} values disagree "
            + "with the reference.";

    /// <param name="everyValue">Whether to list the values that agree, too.</param>
    public void Show(Page page, bool everyValue)
    {
        page.Heading("DoseGrain verification record");
        page.Paragraph(string.Join("; ", Facts.Select(fact => $"{fact.Label}: {fact.Value}")) + ".");
        page.Table(Groups("Paper", "Designs", findings.Where(finding => finding.Case.Data is null)));
        page.Table(Groups("Against R", "Analyses", findings.Where(finding => finding.Case.Data is not null)));
        page.Table("Where a paper's printed value is wrong", Values(each => each.Expected.Rule["printed"] is not null));
        page.Table(everyValue ? "Every value" : "Values that disagree", Values(each => everyValue || !each.Passed));
        page.Paragraph(Verdict);
    }

    public string ToJson()
    {
        var record = new JsonObject { ["passed"] = Passed };
        foreach ((string key, _, string value) in Facts)
        {
            record[key] = value;
        }

        record["checks"] = new JsonArray([.. findings.Select(ToJson)]);
        return record.ToJsonString(new JsonSerializerOptions { WriteIndented = true, NewLine = "\n" });
    }

    private static JsonObject ToJson(Finding finding) => new()
    {
        ["paper"] = finding.Case.Group,
        ["case"] = finding.Case.Id,
        ["source"] = finding.Case.Source,
        ["path"] = finding.Expected.Path,
        ["computed"] = finding.Computed?.DeepClone(),
        ["expected"] = finding.Expected.Rule.DeepClone(),
        ["passed"] = finding.Passed,
    };

    private static TextTable Groups(string title, string cases, IEnumerable<Finding> some)
    {
        var table = new TextTable(1, title, cases, "Values", "Agree");
        foreach (IGrouping<string, Finding> group in some.GroupBy(finding => finding.Case.Group))
        {
            int count = group.DistinctBy(finding => finding.Case.Id).Count();
            table.Add(group.Key, Count(count), Count(group.Count()), Count(group.Count(finding => finding.Passed)));
        }

        return table;
    }

    private TextTable Values(Func<Finding, bool> listed)
    {
        var table = new TextTable(2, "Case", "Value", "Computed", "Reference", "Printed", "Agrees");
        foreach (Finding finding in findings.Where(listed))
        {
            table.Add(
                finding.Case.Id,
                finding.Expected.Path,
                FindingText.Computed(finding),
                FindingText.Reference(finding),
                FindingText.Printed(finding),
                FindingText.Agrees(finding));
        }

        return table;
    }
}
