using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace DoseGrain.Silo.Web;

/// <summary>Turns away requests without the token, and those that another web site makes a browser send.</summary>
internal sealed class AccessGuard(RequestDelegate next, WebOptions options)
{
    public const string HealthPath = "/health";

    public Task InvokeAsync(HttpContext context)
    {
        if (context.Request.Path != HealthPath)
        {
            CheckCaller(context);
            CheckSite(context.Request);
        }

        return next(context);
    }

    private static void CheckSite(HttpRequest request)
    {
        // Programs send neither header. The scheme is not compared, since a proxy may have ended TLS.
        string? origin = request.Headers.Origin;
        string? site = request.Headers["Sec-Fetch-Site"];
        bool ownOrigin = origin is null
            || origin.Equals($"http://{request.Host}", StringComparison.OrdinalIgnoreCase)
            || origin.Equals($"https://{request.Host}", StringComparison.OrdinalIgnoreCase);
        bool followsLink = HttpMethods.IsGet(request.Method) && request.Headers["Sec-Fetch-Dest"] == "document";
        if (!ownOrigin || !(site is null or "same-origin" or "none" || followsLink))
        {
            throw new BadHttpRequestException(
                "The request comes from another web site, which may not use this server.",
                StatusCodes.Status403Forbidden);
        }
    }

    /// <summary>The bearer token, or the password that a browser asked its user for.</summary>
    private static byte[] Credential(HttpRequest request)
    {
        if (!AuthenticationHeaderValue.TryParse(request.Headers.Authorization, out AuthenticationHeaderValue? header)
            || header.Parameter is not { } value)
        {
            return [];
        }

        byte[] pair = new byte[value.Length];
        return header.Scheme.ToUpperInvariant() switch
        {
            "BEARER" => Encoding.UTF8.GetBytes(value),
            "BASIC" when Convert.TryFromBase64String(value, pair, out int length) =>
                pair[(Array.IndexOf(pair, (byte)':') + 1)..length],
            _ => [],
        };
    }

    private void CheckCaller(HttpContext context)
    {
        if (string.IsNullOrEmpty(options.Token))
        {
            // A site can point its own name at 127.0.0.1, but the browser then sends that name as the host.
            if (!WebOptions.IsLoopback(context.Request.Host.Host)
                || !IPAddress.IsLoopback(context.Connection.LocalIpAddress ?? IPAddress.None))
            {
                throw new BadHttpRequestException(
                    "Without a token this server answers only to localhost and 127.0.0.1.",
                    StatusCodes.Status403Forbidden);
            }
        }
        else if (!CryptographicOperations.FixedTimeEquals(
            SHA256.HashData(Credential(context.Request)), SHA256.HashData(Encoding.UTF8.GetBytes(options.Token))))
        {
            throw new BadHttpRequestException(
                "This server needs its token: as the header 'Authorization: Bearer TOKEN', or in a browser as the "
                + "password, with any user name.",
                StatusCodes.Status401Unauthorized);
        }
    }
}
