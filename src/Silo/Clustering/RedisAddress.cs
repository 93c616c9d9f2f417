using System.Net;
using DoseGrain.Studies;
using StackExchange.Redis;

namespace DoseGrain.Silo;

/// <summary>Where a cluster's Redis is, and how to sign in. As text it gives the servers, never a secret.</summary>
internal sealed class RedisAddress
{
    private const int DefaultPort = 6379;

    private readonly ConfigurationOptions options;

    private RedisAddress(ConfigurationOptions options) => this.options = options;

    public bool HasPassword => !string.IsNullOrEmpty(options.Password);

    /// <summary>The first server.</summary>
    public EndPoint Server => options.EndPoints[0];

    /// <param name="text">A connection string, or a <c>redis://</c> or <c>rediss://</c> URL.</param>
    public static RedisAddress Parse(string text)
    {
        try
        {
            bool isUrl = text.Split(',')[0].Contains("://", StringComparison.Ordinal);
            ConfigurationOptions options = isUrl ? FromUrl(new Uri(text)) : ConfigurationOptions.Parse(text);
            if (options.EndPoints.Count > 0 && options.EndPoints.All(IsHost) && !HasStrayPart(text))
            {
                options.SetDefaultPorts();
                return new RedisAddress(options);
            }
        }
        catch (Exception cause) when (cause is ArgumentException or FormatException or OverflowException)
        {
            // Its message may quote a password.
        }

        throw new InputException(
            "The cluster is not the address of a Redis. Write it as 127.0.0.1:6379 or redis://host:6379, and give a "
            + "password in DOSEGRAIN_REDIS_PASSWORD.");
    }

    public RedisAddress WithPassword(string? password)
    {
        ConfigurationOptions signedIn = ToOptions();
        signedIn.Password = password ?? options.Password;
        return new RedisAddress(signedIn);
    }

    public ConfigurationOptions ToOptions() => options.Clone();

    public override string ToString() => string.Join(", ", options.EndPoints.Select(EndPointCollection.ToString));

    private static bool IsHost(EndPoint server) =>
        server is not DnsEndPoint named || Uri.CheckHostName(named.Host) != UriHostNameType.Unknown;

    /// <summary>The rest of a password with a comma in it would be taken for a server, and shown as one.</summary>
    private static bool HasStrayPart(string text) => text.Split(',', StringSplitOptions.RemoveEmptyEntries)
        .SkipWhile(part => !part.Contains("password", StringComparison.OrdinalIgnoreCase))
        .Any(part => !part.Contains('=', StringComparison.Ordinal)) && text.Contains('=', StringComparison.Ordinal);

    private static ConfigurationOptions FromUrl(Uri url)
    {
        if (url.Scheme is not ("redis" or "rediss"))
        {
            throw new FormatException();
        }

        string[] account = [.. url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString)];
        string database = url.AbsolutePath.Trim('/');
        return new ConfigurationOptions
        {
            EndPoints = { { url.IdnHost, url.Port > 0 ? url.Port : DefaultPort } },
            Ssl = url.Scheme == "rediss",
            User = account is [{ Length: > 0 } user, _] ? user : null,
            Password = account[^1].Length > 0 ? account[^1] : null,
            DefaultDatabase = database.Length > 0 ? int.Parse(database, provider: null) : null,
        };
    }
}
