using System.Net.Security;
using DoseGrain.Studies;
using Orleans.Connections.Security;

namespace DoseGrain.Silo;

/// <summary>
/// Mutual TLS. Whoever holds a certificate of the cluster's own authority is a member. Names are not compared,
/// because silos reach each other by addresses that change.
/// </summary>
internal sealed class ClusterCertificates
{
    private readonly TlsIdentity own;
    private readonly TlsAuthority authority;

    public ClusterCertificates(TlsIdentity own, TlsAuthority authority)
    {
        this.own = own.Require(TlsIdentity.ClientUse);
        this.authority = authority.Issued(own.Certificate, own.Issuers)
            ? authority
            : throw new InputException(
                $"The certificate {own.File} is out of date, or was not issued by the authority in {authority.File}. "
                + "Issue a new one from that authority, or add the intermediate authorities to its file.");
    }

    public void Configure(TlsOptions tls)
    {
        tls.LocalCertificate = own.Certificate;
        tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateValidation =
            (certificate, chain, _) => authority.Issued(certificate, chain?.ChainPolicy.ExtraStore ?? []);
        tls.OnAuthenticateAsClient = (_, client) =>
            Present((SslClientAuthenticationOptions)client.SslClientAuthenticationOptions);
        tls.OnAuthenticateAsServer = (_, server) =>
            Present((SslServerAuthenticationOptions)server.SslServerAuthenticationOptions);
    }

    // Orleans would send the certificate without its issuers.
    private void Present(SslClientAuthenticationOptions client)
    {
        client.TargetHost = "dosegrain";
        client.ClientCertificates = null;
        client.ClientCertificateContext = own.Context;
    }

    private void Present(SslServerAuthenticationOptions server)
    {
        server.ServerCertificate = null;
        server.ServerCertificateSelectionCallback = null;
        server.ServerCertificateContext = own.Context;
    }
}
