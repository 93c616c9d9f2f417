using System.Text;
using DoseGrain.Reports;
using DoseGrain.Studies;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace DoseGrain.Silo.Web;

/// <summary>A field that a form may have.</summary>
internal sealed record FormField(string Name, string Description, int MostBytes)
{
    public bool IsFile { get; init; }

    public bool Required { get; init; }

    public bool Repeats { get; init; }
}

/// <summary>One value of a multipart form, held in memory. The framework's forms spill to temporary files.</summary>
/// <param name="Source">The name of its file, without any folder, or else that of its field.</param>
internal sealed record FormPart(FormField Field, string Source, byte[] Bytes)
{
    private const int MostParts = 1000;

    /// <summary>RFC 2046, section 5.1.1.</summary>
    private const int LongestBoundary = 70;

    public string Text => Encoding.UTF8.GetString(Bytes);

    /// <exception cref="BadHttpRequestException">The body is no form of these fields, or is too large.</exception>
    public static async Task<ILookup<string, FormPart>> ReadAllAsync(HttpRequest request, FormField[] fields)
    {
        var reader = new MultipartReader(Boundary(request), request.Body);
        CancellationToken aborted = request.HttpContext.RequestAborted;
        List<FormPart> parts = [];
        try
        {
            while (await reader.ReadNextSectionAsync(aborted) is { } section)
            {
                parts.Add(parts.Count < MostParts
                    ? await ReadAsync(section, fields, aborted)
                    : throw TooLarge($"A form may have at most {Typeset.Count(MostParts, "field")}."));
            }
        }
        catch (Exception fault) when (fault is InvalidDataException or (IOException and not BadHttpRequestException))
        {
            throw new BadHttpRequestException("The form is malformed or cut short. Send it again.");
        }

        ILookup<string, FormPart> byName = parts.ToLookup(part => part.Field.Name);
        Array.ForEach(fields, field => CheckCount(field, byName[field.Name].Count()));
        return byName;
    }

    private static string Boundary(HttpRequest request) =>
        MediaTypeHeaderValue.TryParse(request.ContentType, out MediaTypeHeaderValue? type)
        && type.MediaType.Equals("multipart/form-data", StringComparison.OrdinalIgnoreCase)
        && HeaderUtilities.RemoveQuotes(type.Boundary).Value is { Length: > 0 and <= LongestBoundary } boundary
            ? boundary
            : throw new BadHttpRequestException(
                "Send a multipart form with the fields study and data, as with curl -F study=@FILE -F data=@FILE.",
                Status415UnsupportedMediaType);

    private static async Task<FormPart> ReadAsync(
        MultipartSection section, FormField[] fields, CancellationToken aborted)
    {
        ContentDispositionHeaderValue? header = section.GetContentDispositionHeader();
        string name = HeaderUtilities.RemoveQuotes(header?.Name ?? "").ToString();
        FormField field = fields.FirstOrDefault(each => each.Name == name) ?? throw new BadHttpRequestException(
            $"The field {Suggestion.Quote(name)} is not known here. "
            + Suggestion.Question(name, fields.Select(each => each.Name)));
        using var bytes = new MemoryStream();
        byte[] buffer = new byte[Math.Min(field.MostBytes, 1 << 16)];
        while (await section.Body.ReadAsync(buffer, aborted) is > 0 and int count)
        {
            bytes.Write(buffer, 0, count);
            if (bytes.Length > field.MostBytes)
            {
                throw TooLarge($"The field {name} may have at most {Typeset.Count(field.MostBytes, "byte")}.");
            }
        }

        string file = (header!.FileNameStar.Value ?? header.FileName.Value ?? "").Split('/', '\\')[^1];
        return new FormPart(field, file.Length is > 0 and <= StudyLimits.NameLength ? file : name, bytes.ToArray());
    }

    private static void CheckCount(FormField field, int count)
    {
        if (count == 0 && field.Required)
        {
            throw new BadHttpRequestException($"The field {field.Name} is missing. {field.Description}");
        }

        if (count > 1 && !field.Repeats)
        {
            throw new BadHttpRequestException($"The field {field.Name} is given more than once. Keep one.");
        }
    }

    private static BadHttpRequestException TooLarge(string message) => new(message, Status413PayloadTooLarge);
}
