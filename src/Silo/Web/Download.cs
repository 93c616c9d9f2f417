using System.Text;
using DoseGrain.Reports;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace DoseGrain.Silo.Web;

/// <summary>A response that a report's writer streams, so that large results are never held as one text.</summary>
internal sealed class Download(string contentType, Action<Stream> write) : IResult
{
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
}
