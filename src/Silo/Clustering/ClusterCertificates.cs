using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using DoseGrain.Studies;
using Orleans.Connections.Security;

namespace DoseGrain.Silo;

/// <summary>
/// Mutual TLS. Whoever holds a certificate of the cluster's own authority is a member. Names are not compared,
/// because silos reach each other by addresses that change.
/// </summary>
internal sealed class ClusterCertificates(X509Certificate2 own, X509Certificate2Collection authorities)
{
    public X509Certificate2 Own => own;

    /// <summary>Reads three PEM files.</summary>
    public static ClusterCertificates Load(string certificateFile, string keyFile, string authorityFile)
    {
        X509Certificate2Collection authorities = [];
        X509Certificate2 own;
        try
        {
            authorities.ImportFromPemFile(authorityFile);

            // Windows' TLS cannot use a key that was read from PEM until it has been through PKCS #12.
            using X509Certificate2 pem = X509Certificate2.CreateFromPemFile(certificateFile, keyFile);
            own = X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), password: null);
        }
        catch (Exception cause)
            when (cause is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException(
                $"The TLS files cannot be read. {cause.Message} They must be PEM files, with the key unencrypted.");
        }

        var certificates = new ClusterCertificates(own, authorities);
        return certificates.Trusts(own)
            ? certificates
            : throw new InputException(
                $"The certificate {certificateFile} is out of date, or was not issued by the authority in "
                + $"{authorityFile}. Issue a new one from that authority.");
    }

    public void Configure(TlsOptions tls)
    {
        tls.LocalCertificate = own;
        tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateValidation = (certificate, _, _) => Trusts(certificate);
        tls.OnAuthenticateAsClient = (_, client) => client.TargetHost = "dosegrain";
    }

    private bool Trusts(X509Certificate2 certificate)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return chain.Build(certificate);
    }
}
