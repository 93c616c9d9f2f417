using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using DoseGrain.Studies;

namespace DoseGrain.Silo;

/// <summary>A cluster's secrets: an authority, a certificate for its silos and clients, and two passwords.</summary>
internal static class ClusterSecrets
{
    /// <summary>The file that can issue certificates, and that no silo needs.</summary>
    public const string AuthorityKey = "ca.key";

    /// <summary>The longest that Apple's systems accept of a server's certificate.</summary>
    public const int Days = 825;

    private const int PasswordDigits = 48;

    private static readonly string[] UsualHosts = ["dosegrain", "localhost", "127.0.0.1"];

    /// <param name="hosts">Further names and addresses under which HTTPS or Redis may show the certificate.</param>
    /// <returns>Each file's text, by its name.</returns>
    public static Dictionary<string, string> Make(IEnumerable<string> hosts)
    {
        // A machine whose clock is behind must not find the certificates not yet valid.
        DateTimeOffset start = DateTimeOffset.UtcNow.AddDays(-1);
        DateTimeOffset end = start.AddDays(Days);
        using var authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using X509Certificate2 authority = AuthorityRequest(authorityKey).CreateSelfSigned(start, end);
        using X509Certificate2 member = MemberRequest(key, authority, [.. UsualHosts.Union(hosts)])
            .Create(authority, start, end, RandomNumberGenerator.GetBytes(16));
        return new()
        {
            ["ca.crt"] = authority.ExportCertificatePem(),
            [AuthorityKey] = authorityKey.ExportPkcs8PrivateKeyPem(),
            ["tls.crt"] = member.ExportCertificatePem(),
            ["tls.key"] = key.ExportPkcs8PrivateKeyPem(),
            ["redis-password"] = RandomNumberGenerator.GetHexString(PasswordDigits, lowercase: true),
            ["token"] = RandomNumberGenerator.GetHexString(PasswordDigits, lowercase: true),
        };
    }

    private static CertificateRequest AuthorityRequest(ECDsa key) => Request(
        "DoseGrain cluster authority",
        key,
        X509BasicConstraintsExtension.CreateForCertificateAuthority(),
        new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign, critical: true));

    private static CertificateRequest MemberRequest(ECDsa key, X509Certificate2 authority, string[] hosts) => Request(
        "dosegrain",
        key,
        X509BasicConstraintsExtension.CreateForEndEntity(),
        new X509KeyUsageExtension(X509KeyUsageFlags.DigitalSignature, critical: true),
        new X509EnhancedKeyUsageExtension([TlsIdentity.ServerUse, TlsIdentity.ClientUse], critical: false),
        X509AuthorityKeyIdentifierExtension.CreateFromCertificate(
            authority, includeKeyIdentifier: true, includeIssuerAndSerial: false),
        NamesOf(hosts));

    private static CertificateRequest Request(string name, ECDsa key, params X509Extension[] extensions)
    {
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        Array.ForEach(extensions, request.CertificateExtensions.Add);
        return request;
    }

    private static X509Extension NamesOf(string[] hosts)
    {
        var names = new SubjectAlternativeNameBuilder();
        foreach (string host in hosts)
        {
            if (IPAddress.TryParse(host, out IPAddress? address))
            {
                names.AddIpAddress(address);
            }
            else
            {
                names.AddDnsName(Uri.CheckHostName(host) == UriHostNameType.Dns
                    ? host
                    : throw new InputException($"'{host}' is no host. Write it like redis.example.org or 10.0.0.5."));
            }
        }

        return names.Build();
    }
}
