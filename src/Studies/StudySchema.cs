using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using DoseGrain.Studies.Grammar;

namespace DoseGrain.Studies;

/// <summary>The JSON Schema of a study file, made from the grammar that reads one.</summary>
public static class StudySchema
{
    public static string ToJson()
    {
        var definitions = new JsonObject();
        JsonObject schema = StudyGrammar.Study.Schema(definitions);
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "DoseGrain study");
        schema["definitions"] = definitions;
        return schema.ToJsonString(new JsonSerializerOptions(JsonSerializerOptions.Default)
        {
            WriteIndented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        }) + "\n";
    }
}
