using System.Text.Json;
using System.Text.Json.Nodes;
using DoseGrain.Statistics;
using Json.Schema;

namespace DoseGrain.Studies.Tests;

public sealed class SchemaTests
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(StudySchema.ToJson());

    [Fact]
    public void The_schema_is_valid_in_draft_7() =>
        Assert.True(MetaSchemas.Draft7.Evaluate(JsonElement.Parse(StudySchema.ToJson())).IsValid);

    [Fact]
    public void It_offers_every_model_and_criterion() => Assert.All(
        Model.Kinds.Select(kind => kind.Name).Concat(Criterion.Kinds.Select(kind => kind.Name)),
        type => Assert.Contains($"\"{type}\"", StudySchema.ToJson(), StringComparison.Ordinal));

    [Theory]
    [MemberData(nameof(StudyReadingTests.ExampleNames), MemberType = typeof(StudyReadingTests))]
    public void It_accepts_an_example(string name) =>
        Assert.True(FitsTheSchema(Study.Parse(Examples.Find(name)!.Text, name).ResolvedJson));

    [Theory]
    [MemberData(nameof(StudyReadingTests.ExampleNames), MemberType = typeof(StudyReadingTests))]
    public void It_agrees_with_the_reader_when_any_key_is_removed_or_gets_a_wrong_value(string name)
    {
        string json = Study.Parse(Examples.Find(name)!.Text, name).ScenarioAt(0).Json;
        Action<JsonObject, string>[] changes =
        [
            (owner, key) => owner.Remove(key),
            (owner, key) => owner[key] = new JsonArray(new JsonArray(new JsonArray())),
            (owner, _) => owner["unheardOf"] = new JsonArray(new JsonObject()),
        ];
        foreach (Action<JsonObject, string> change in changes)
        {
            for (int i = 0; i < Keys(JsonNode.Parse(json)).Count(); i++)
            {
                JsonNode study = JsonNode.Parse(json)!;
                (JsonObject owner, string key) = Keys(study).ElementAt(i);
                change(owner, key);
                Assert.True(HasTheForm(study) == FitsTheSchema(study.ToJsonString()), study.ToJsonString());
            }
        }
    }

    private static IEnumerable<(JsonObject Owner, string Key)> Keys(JsonNode? node) => node switch
    {
        JsonObject owner => owner.SelectMany(pair => Keys(pair.Value).Prepend((owner, pair.Key))),
        JsonArray list => list.SelectMany(Keys),
        _ => [],
    };

    private static bool FitsTheSchema(string json) => Schema.Evaluate(JsonElement.Parse(json)).IsValid;

    /// <summary>The schema knows the form of a study, not its meaning.</summary>
    private static bool HasTheForm(JsonNode study)
    {
        try
        {
            Building.ScenarioBuilder.Resolve(Syntax.StudySyntax.Parse(study.ToJsonString(), "study.json"));
            return true;
        }
        catch (InvalidScenarioException)
        {
            return false;
        }
    }
}
