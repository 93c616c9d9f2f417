using DoseGrain.Statistics;
using DoseGrain.Studies.Building;
using DoseGrain.Studies.Sweeps;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Searches;

/// <summary>Finds the scenarios that count for a goal: those with the settings under its <c>where</c>.</summary>
/// <param name="hasImpliedFlat">
/// Whether the flat curve is among the scenarios only because some goal asks for it. It counts for no other goal.
/// </param>
internal sealed class GoalScope(Protocol study, IReadOnlyList<Choice> choices, bool hasImpliedFlat)
{
    private const int MostListedValues = 8;

    /// <summary>Whether a <c>where</c> names the flat curve as the truth.</summary>
    public static bool NamesFlat(Mapping? where) =>
        where?[ImpliedTruths.Path]?.Items.Any(value => value is Scalar { Text: Simulation.Flat }) == true;

    /// <returns>The scenarios' indices, in ascending order.</returns>
    /// <param name="key">The study key under which <paramref name="where"/> stands.</param>
    /// <exception cref="InvalidScenarioException">No scenario has the settings.</exception>
    public int[] Select(string key, Mapping? where)
    {
        IEnumerable<int> selected = Enumerable.Range(0, study.Scenarios);
        if (hasImpliedFlat && !NamesFlat(where))
        {
            selected = selected.Where(scenario =>
                KeyPath.Find(study.TreeAt(scenario), ImpliedTruths.Path).Node is not Scalar { Text: Simulation.Flat });
        }

        foreach (Entry setting in where?.Entries ?? [])
        {
            selected = selected.Intersect(Matching($"{key}.{setting.Key}", setting));
        }

        return selected.ToArray() is [_, ..] found ? found : throw new InvalidScenarioException(
            key, "No scenario has all of these settings at once.", "Remove one, or add the scenario under vary.");
    }

    /// <summary>A scenario has a setting if making that setting changes nothing, however the two are spelt.</summary>
    private static bool Has(Mapping scenario, string path, Node value, List<InvalidScenarioException> faults)
    {
        try
        {
            return ScenarioBuilder.Resolve((Mapping)KeyPath.Set(scenario, path, value)).ToJson()
                == ScenarioBuilder.Resolve(scenario).ToJson();
        }
        catch (InvalidScenarioException fault)
        {
            faults.Add(fault);
            return false;
        }
    }

    /// <summary>A list stands for any of its items, unless it is itself the value of some scenario.</summary>
    private int[] Matching(string key, Entry setting)
    {
        RefuseChosen(key, setting.Key);
        int[] whole = Matching(setting.Key, setting.Value, out InvalidScenarioException? fault);
        if (whole.Length > 0)
        {
            return whole;
        }

        if (setting.Value is not Sequence { Items: [_, ..] items })
        {
            throw NoMatch(key, setting.Key, setting.Value, fault);
        }

        return
        [
            .. items.SelectMany(item => Matching(setting.Key, item, out fault) is [_, ..] found
                ? found
                : throw NoMatch(key, setting.Key, item, fault)),
        ];
    }

    /// <param name="fault">Why the setting has no meaning, if it has none in any scenario.</param>
    private int[] Matching(string path, Node value, out InvalidScenarioException? fault)
    {
        var faults = new List<InvalidScenarioException>();
        int[] found = [.. Enumerable.Range(0, study.Scenarios).Where(i => Has(study.TreeAt(i), path, value, faults))];
        fault = faults.Count == study.Scenarios ? faults[0] : null;
        return found;
    }

    private void RefuseChosen(string key, string path)
    {
        if (!study.Axes.Any(axis => axis.Path == path)
            && choices.Any(choice => KeyPath.Leads(choice.Path, path) || KeyPath.Leads(path, choice.Path)))
        {
            throw new InvalidScenarioException(
                key,
                "The search chooses this setting, and 'where' selects among the scenarios.",
                "Name a path of vary here. To keep the search to some values, list those under optimize.choose.");
        }
    }

    private InvalidScenarioException NoMatch(string key, string path, Node value, InvalidScenarioException? fault)
    {
        string[] values =
        [
            .. Enumerable.Range(0, study.Scenarios)
                .Select(scenario => KeyPath.Find(study.TreeAt(scenario), path).Node)
                .OfType<Node>()
                .Select(SettingLabels.Full)
                .Distinct(),
        ];
        string wanted = SettingLabels.Full(value);
        string listed = string.Join(", ", values.Take(MostListedValues))
            + (values.Length > MostListedValues ? " and others" : "");
        string[] varied = [.. study.Axes.Select(axis => axis.Path)];
        string remedy = values.Length > 0
            ? $"{Suggestion.Question(wanted, values)}The scenarios have {listed}. Use one, or add the value under vary."
            : varied.Length > 0
                ? Suggestion.Question(path, varied) + $"The scenarios differ in {string.Join(" and ", varied)}."
                : $"The study has only one scenario. List the values of {path} under vary.";
        string cause = fault is null || values.Length > 0 ? "" : $" {fault.Problem}";
        return new(key, $"No scenario has the value {Suggestion.Quote(wanted)}.{cause}", remedy);
    }
}
