using System.Text.Encodings.Web;
using System.Text.Json;
using DoseGrain.Reports.Json;

namespace DoseGrain.Reports;

/// <summary>A result as one JSON document, with numbers in full precision.</summary>
public static class JsonReport
{
    /// <summary>Nobody reads more scenarios than this by eye, and indenting would double their size.</summary>
    private const int IndentedScenarios = 100;

    /// <summary>Writes synchronously, flushing as it goes.</summary>
    public static void Write(Stream stream, Document document)
    {
        using var json = new Utf8JsonWriter(stream, new JsonWriterOptions
        {
            Indented = document is not CampaignDocument { Scenarios.Count: > IndentedScenarios },
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        });
        json.WriteStartObject();
        WriteResult(json, document);
        json.Words("warnings", document.Warnings);
        json.WriteString("engineVersion", document.ComputedBy);
        json.Raw("study", document.Study.ResolvedJson);
        json.WriteEndObject();
        json.Flush();
        stream.Write("\n"u8);
    }

    private static void WriteResult(Utf8JsonWriter json, Document document)
    {
        switch (document)
        {
            case DesignDocument design:
                json.Plan(design.Plan);
                break;
            case CampaignDocument campaign:
                json.Campaign(campaign);
                break;
            case ReplayDocument replay:
                json.Replay(replay);
                break;
            case FitDocument fit:
                json.Fit(fit.Fit);
                json.Object("data", fit.Data, json.Data);
                break;
            case InterimDocument interim:
                json.Interim(interim.Interim);
                json.Object("data", interim.Data, json.Data);
                break;
        }
    }
}
