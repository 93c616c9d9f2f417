using DoseGrain.Studies;
using DoseGrain.Studies.Text;
using Microsoft.AspNetCore.Http;

namespace DoseGrain.Silo.Web;

/// <summary>A study sent as the body of a request: the file's own bytes, whatever type the sender calls them.</summary>
internal static class StudyBody
{
    private const string Source = "study";

    /// <exception cref="StudyException">The study has a fault.</exception>
    public static Task<Study> ReadAsync(HttpRequest request) => ReadAsync(request, bytes => Study.Parse(bytes, Source));

    /// <summary>As the <c>design</c> command reads it: without its simulation and its sweep.</summary>
    public static Task<Study> ReadDesignAsync(HttpRequest request) =>
        ReadAsync(request, bytes => Study.ParseDesign(bytes, Source));

    /// <summary>The study's keys as JSON, unchecked.</summary>
    public static Task<string> ReadAsJsonAsync(HttpRequest request) =>
        ReadAsync(request, bytes => WrittenStudy.ToJson(bytes, Source));

    /// <summary>The file's text, unchecked, in whichever encoding it was saved.</summary>
    public static Task<string> ReadTextAsync(HttpRequest request) => ReadAsync(
        request,
        bytes => DecodedText.From(bytes) is { IsBinary: false } decoded
            ? decoded.Text
            : throw new InputException("This is not a text file. Open a study in YAML or JSON."));

    private static async Task<T> ReadAsync<T>(HttpRequest request, Func<byte[], T> parse)
    {
        if (request.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) == true)
        {
            throw new BadHttpRequestException(
                "Send the study file itself as the body, not as a field of a form.",
                StatusCodes.Status415UnsupportedMediaType);
        }

        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body);
        return await HeavyWork.RunAsync(() => parse(body.ToArray()));
    }
}
