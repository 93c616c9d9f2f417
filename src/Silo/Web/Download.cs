using System.IO.Compression;
using System.Text;
using DoseGrain.Reports;
using DoseGrain.Reports.Html;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace DoseGrain.Silo.Web;

/// <summary>A response that a report's writer streams, so that large results are never held as one text.</summary>
internal sealed class Download(string contentType, Action<Stream> write) : IResult
{
    /// <summary>Call before the work, so that an unknown format is refused at once.</summary>
    public static Func<Document, Download> In(string? format, CancellationToken cancellation) => format switch
    {
        null or "json" => Json,
        "html" => document => Text("text/html", writer => HtmlReport.Write(writer, document, cancellation)),
        "zip" => document => Zip(document, cancellation),
        _ => throw new BadHttpRequestException("The format must be json, html or zip."),
    };

    /// <summary>The files that <c>--out</c> writes.</summary>
    public static Download Zip(Document document, CancellationToken cancellation) =>
        Zip(() => OutputFolder.FilesOf(document, cancellation));

    /// <param name="files">Gives each file's name, with what writes its content.</param>
    public static Download Zip(Func<IEnumerable<KeyValuePair<string, Action<Stream>>>> files) =>
        new("application/zip", stream => Pack(files(), stream));

    public static Download Json(Document document) =>
        new("application/json; charset=utf-8", stream => JsonReport.Write(stream, document));

    public static Download Text(string mediaType, Action<TextWriter> write) =>
        new($"{mediaType}; charset=utf-8", stream =>
        {
            // Not disposed: that would flush, and start the response, also where the writer has failed.
            var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 14);
            write(writer);
            writer.Flush();
        });

    public Task ExecuteAsync(HttpContext httpContext)
    {
        httpContext.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        httpContext.Response.ContentType = contentType;
        return HeavyWork.RunAsync(() => write(httpContext.Response.Body));
    }

    private static void Pack(IEnumerable<KeyValuePair<string, Action<Stream>>> files, Stream stream)
    {
        // Packed first, so that a writer's failure is answered as one and not as a shorter archive.
        using var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach ((string name, Action<Stream> writeFile) in files)
            {
                using Stream entry = archive.CreateEntry(name).Open();
                writeFile(entry);
            }
        }

        packed.WriteTo(stream);
    }
}
