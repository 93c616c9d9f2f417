using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using DoseGrain.Studies;

namespace DoseGrain.Silo;

/// <summary>A certificate with its key, and the intermediate authorities that must be sent along with it.</summary>
internal sealed class TlsIdentity
{
    public static readonly Oid ServerUse = new("1.3.6.1.5.5.7.3.1", "serverAuth");
    public static readonly Oid ClientUse = new("1.3.6.1.5.5.7.3.2", "clientAuth");

    /// <summary>Reads two PEM files. The first may hold a whole chain, in any order.</summary>
    public TlsIdentity(string certificateFile, string keyFile)
    {
        File = certificateFile;
        X509Certificate2Collection chain = PemFiles.Certificates(certificateFile);
        Certificate = PemFiles.WithKey(chain, certificateFile, keyFile);
        Issuers = [.. chain.Where(other => !other.RawDataMemory.Span.SequenceEqual(Certificate.RawDataMemory.Span))];
        Context = SslStreamCertificateContext.Create(Certificate, Issuers, offline: true);
    }

    public string File { get; }

    public X509Certificate2 Certificate { get; }

    public X509Certificate2Collection Issuers { get; }

    public SslStreamCertificateContext Context { get; }

    /// <exception cref="InputException">The certificate names its uses, and this is not among them.</exception>
    public TlsIdentity Require(Oid use) =>
        Certificate.Extensions.OfType<X509EnhancedKeyUsageExtension>()
            .All(uses => uses.EnhancedKeyUsages.Cast<Oid>().Any(allowed => allowed.Value == use.Value))
            ? this
            : throw new InputException(
                $"The certificate {File} is not meant for this use. Issue one whose extended key usage includes "
                + $"{use.FriendlyName}.");
}
