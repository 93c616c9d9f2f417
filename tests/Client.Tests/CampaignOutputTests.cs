using System.Globalization;
using System.Text.Json.Nodes;
using DoseGrain.Reports;
using DoseGrain.Statistics;

namespace DoseGrain.Client.Tests;

/// <summary>JSON, CSV and the terminal give the same numbers under the same names.</summary>
public sealed class CampaignOutputTests
{
    private static readonly CampaignDocument Campaign = Outputs.Simulate("""
        doses: {levels: [0, 10, 25, 50, 100, 150]}
        model: {type: emax, e0: 0, emax: 0.467, ed50: 25}
        response: {sd: 0.5}
        criterion: {type: dt, rival: {type: linear, e0: 0, slope: 0.003}}
        patients: 120
        stages: [{share: 0.5, doses: [0, 10, 25, 50, 100, 150]}, {}]
        simulation: {trials: 200, strategies: [planned, adaptive]}
        vary: {patients: [120, 240]}
        """);

    private static readonly StrategyResult Last = Campaign.Scenarios[1].Simulation!.Strategies["adaptive"];

    [Fact]
    public void JSON_has_each_measure_beside_its_error()
    {
        using var bytes = new MemoryStream();
        JsonReport.Write(bytes, Campaign);

        JsonNode scenario = JsonNode.Parse(bytes.ToArray())!["scenarios"]![1]!;
        JsonNode strategy = scenario["strategies"]!["adaptive"]!;
        Assert.Equal(240, (int)scenario["settings"]!["patients"]!);
        Assert.Equal(240, strategy["allocation"]!["patients"]!.AsArray().Sum(mean => (double)mean!), 1e-9);
        Assert.Equal(Last.Discrimination!.Rejection.Value, (double)strategy["discrimination"]!["rejection"]!["value"]!);
        Assert.All(
            strategy["estimates"]!["ed50"]!.AsObject(),
            field => Assert.Equal(Measure(field.Key), (double)field.Value!));
    }

    [Fact]
    public void CSV_has_a_row_for_each_scenario_strategy_and_estimand()
    {
        string[][] rows = Rows("estimates.csv");

        Assert.Equal(1 + (2 * 2 * 3), rows.Length);
        Assert.Equal(["study", "scenario", "patients", "strategy", "estimand"], rows[0][..5]);
        string[] last = rows.Single(row => row is [_, "1", "240", "adaptive", "ed50", ..]);
        Assert.Equal(
            rows[0][5..].Select(Measure),
            last[5..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)));
    }

    [Fact]
    public void No_two_columns_of_a_table_have_one_name() =>
        Assert.All(CsvReport.Tables(Campaign), table => Assert.Distinct(Rows(table.FileName)[0]));

    [Fact]
    public void The_terminal_has_the_mean_efficiencies_and_the_power()
    {
        string text = Outputs.Terminal(Campaign);

        Assert.Contains(FormattableString.Invariant($"{100 * Last.Efficiency.Mean:F1}% ("), text);
        Assert.Contains("2 scenarios and 400 simulated trials,", text, StringComparison.Ordinal);
        Assert.Contains("Power of the 5% lack-of-fit test", text, StringComparison.Ordinal);
    }

    /// <summary>The property of the library's summary that a field is named after.</summary>
    private static double Measure(string name)
    {
        var property = typeof(EstimateSummary).GetProperty(char.ToUpperInvariant(name[0]) + name[1..])!;
        return Convert.ToDouble(property.GetValue(Last.Estimates["ed50"]), CultureInfo.InvariantCulture);
    }

    private static string[][] Rows(string file)
    {
        using var csv = new StringWriter();
        CsvReport.Tables(Campaign).Single(table => table.FileName == file).Write(csv);
        return [.. csv.ToString().TrimEnd().Split('\n').Select(line => line.Split(','))];
    }
}
