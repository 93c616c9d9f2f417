using DoseGrain.Statistics;

namespace DoseGrain.Studies.Data;

/// <summary>The columns that a study needs, each with the headers that may stand for it, the best first.</summary>
internal sealed class Wanted(Scenario scenario, DataOptions options)
{
    public DataOptions Options => options;

    public bool Binary => scenario.Response is BinaryResponse;

    public string[] Dose => options.DoseColumn is { } column ? [column] : ["dose", "doses"];

    public string[][] Responses { get; } = (options.ResponseColumns, scenario.Model.Responses) switch
    {
        ([], [var only]) => [[only, "response", "responses", "resp", "responder"]],
        ([], var names) => [.. names.Select(name => new[] { name })],
        var (given, names) when given.Count == names.Count => [.. given.Select(name => new[] { name })],
        (_, var names) => throw new InputException(
            $"Give --response-column once for each of the model's responses, in order: {string.Join(", ", names)}."),
    };

    /// <summary>The layouts that would do, for a message.</summary>
    public string Describe()
    {
        string patients = $"one row per patient ({Dose[0]}, {string.Join(", ", Responses.Select(names => names[0]))})";
        string groups = $" or one per dose group ({Dose[0]}, n, {(Binary ? "responders" : "mean, sd")})";
        return $"The study needs {patients}{(Responses.Length == 1 ? groups : "")}. "
            + "Name other columns with --dose-column and --response-column.";
    }
}
