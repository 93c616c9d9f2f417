using Microsoft.AspNetCore.Http;

namespace DoseGrain.Silo.Web;

/// <summary>Tells browsers to load nothing from elsewhere, to run no inline script and to refuse framing.</summary>
internal static class BrowserPolicy
{
    // The charts carry their colours in style attributes.
    private const string Sources = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
        + "font-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

    public static Task ApplyAsync(HttpContext context, RequestDelegate next)
    {
        context.Response.OnStarting(() =>
        {
            IHeaderDictionary headers = context.Response.Headers;
            headers.ContentSecurityPolicy = Sources;
            headers.XContentTypeOptions = "nosniff";
            headers["Referrer-Policy"] = "same-origin";
            headers.TryAdd("Cache-Control", "no-store");
            return Task.CompletedTask;
        });
        return next(context);
    }
}
