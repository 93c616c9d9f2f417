using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace DoseGrain.Cluster.Tests;

/// <summary>A certificate of a made-up company, as PEM files. Its file also holds its intermediate issuers.</summary>
internal sealed class TestCertificate
{
    private static readonly DateTimeOffset Now = DateTimeOffset.UtcNow;

    private readonly TempFolder folder;
    private readonly string chain;

    private TestCertificate(TempFolder folder, string name, TestCertificate? issuer, int days, X509Extension[] facts)
    {
        this.folder = folder;
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        Array.ForEach(facts, request.CertificateExtensions.Add);
        (DateTimeOffset start, DateTimeOffset end) = (Now.AddDays(-9), Now.AddDays(days));
        Certificate = issuer is null
            ? request.CreateSelfSigned(start, end)
            : request.Create(issuer.Certificate, start, end, Guid.NewGuid().ToByteArray()).CopyWithPrivateKey(key);
        string own = Certificate.ExportCertificatePem() + "\n";
        chain = issuer is null ? "" : own + issuer.chain;
        File = folder.Write($"{Certificate.Thumbprint}.crt", issuer is null ? own : chain);
        KeyFile = folder.Write($"{Certificate.Thumbprint}.key", key.ExportPkcs8PrivateKeyPem());
    }

    public X509Certificate2 Certificate { get; }

    public string File { get; }

    public string KeyFile { get; }

    private static X509Extension[] OfAuthority => [X509BasicConstraintsExtension.CreateForCertificateAuthority()];

    public static TestCertificate Root(TempFolder folder) => new(folder, "Root", null, days: 9, OfAuthority);

    public TestCertificate Intermediate(string name = "Intermediate") => new(folder, name, this, days: 9, OfAuthority);

    /// <summary>For 127.0.0.1.</summary>
    /// <param name="days">Until it ends.</param>
    /// <param name="use">Its only use; null for any.</param>
    public TestCertificate Member(int days = 9, Oid? use = null)
    {
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        X509Extension[] uses = use is null ? [] : [new X509EnhancedKeyUsageExtension([use], critical: false)];
        return new(folder, "Member", this, days, [names.Build(), .. uses]);
    }

    /// <param name="prefix">Of the options, such as --tls.</param>
    public string[] Options(string prefix) => [$"{prefix}-cert", File, $"{prefix}-key", KeyFile];
}
