using System.Globalization;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text.Json;
using System.Text.Json.Nodes;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Wording;

namespace DoseGrain.Client;

/// <summary>What was checked, with which outcome, when and on what: a record to keep on file.</summary>
internal sealed class VerificationRecord(IReadOnlyList<Finding> findings, DateTime time)
{
    private readonly (string Key, string Label, string Value)[] facts =
    [
        ("engineVersion", "Engine", Engine.Version),
        ("time", "Time", time.ToString("yyyy-MM-ddTHH:mm:ssZ", CultureInfo.InvariantCulture)),
        ("runtime", "Runtime", RuntimeInformation.FrameworkDescription),
        ("system", "System", RuntimeInformation.OSDescription),
        ("processor", "Processor", Processor()),
    ];

    public bool Passed => findings.All(finding => finding.Passed);

    /// <param name="everyValue">Whether to list the values that agree, too.</param>
    public void Show(Page page, bool everyValue)
    {
        page.Heading("DoseGrain verification record");
        page.Paragraph(string.Join("; ", facts.Select(fact => $"{fact.Label}: {fact.Value}")) + ".");
        page.Table(Papers());
        page.Table("Where a paper's printed value is wrong", Values(each => each.Expected.Rule["printed"] is not null));
        page.Table(everyValue ? "Every value" : "Values that disagree", Values(each => everyValue || !each.Passed));
        int failed = findings.Count(finding => !finding.Passed);
        page.Paragraph(Passed
            ? $"PASSED: all {Count(findings.Count)} values agree with the reference."
            : $"FAILED: {Count(failed)} of {Count(findings.Count)} values disagree with the reference.");
    }

    public string ToJson()
    {
        var record = new JsonObject { ["passed"] = Passed };
        foreach ((string key, _, string value) in facts)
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
        ["path"] = finding.Expected.Path,
        ["computed"] = finding.Computed?.DeepClone(),
        ["expected"] = finding.Expected.Rule.DeepClone(),
        ["passed"] = finding.Passed,
    };

    /// <summary>The last bits of a result depend on the width of the vector instructions.</summary>
    private static string Processor()
    {
        int bits = Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;
        return $"{RuntimeInformation.ProcessArchitecture} with {Count(bits)}-bit vectors";
    }

    private static string Spell(JsonNode? node) => node switch
    {
        JsonArray list => string.Join(", ", list.Select(Spell)),
        JsonValue value => value.TryGetValue(out double number) ? Number(number, 6) : value.ToString(),
        _ => Missing,
    };

    private static string Reference(JsonObject rule) => (rule["is"] ?? rule["near"], rule["atMost"]) switch
    {
        ({ } value, _) => Spell(value),
        (_, { } most) => $"{Spell(rule["atLeast"])} to {Spell(most)}",
        _ => $"at least {Spell(rule["atLeast"])}",
    };

    private TextTable Papers()
    {
        var table = new TextTable(1, "Paper", "Designs", "Values", "Agree");
        foreach (IGrouping<string, Finding> paper in findings.GroupBy(finding => finding.Case.Group))
        {
            int designs = paper.DistinctBy(finding => finding.Case.Id).Count();
            table.Add(paper.Key, Count(designs), Count(paper.Count()), Count(paper.Count(finding => finding.Passed)));
        }

        return table;
    }

    private TextTable Values(Func<Finding, bool> listed)
    {
        var table = new TextTable(2, "Case", "Value", "Computed", "Reference", "Printed", "Agrees");
        foreach ((ReferenceCase owner, Expectation expected, JsonNode? computed, bool passed) in findings.Where(listed))
        {
            string printed = expected.Rule["printed"] is { } value ? Spell(value) : "";
            table.Add(
                owner.Id,
                expected.Path,
                Spell(computed),
                Reference(expected.Rule),
                printed,
                passed ? "yes" : "NO");
        }

        return table;
    }
}
