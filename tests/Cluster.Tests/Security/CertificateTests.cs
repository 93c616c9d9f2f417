using System.Net.Security;
using System.Security.Cryptography.X509Certificates;

namespace DoseGrain.Cluster.Tests;

public sealed class CertificateTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly TestCertificate root;
    private readonly TestCertificate intermediate;

    public CertificateTests()
    {
        root = TestCertificate.Root(folder);
        intermediate = root.Intermediate();
    }

    public void Dispose() => folder.Dispose();

    [Trait(Category.Key, Category.Long)]
    [ToolFact(RedisServer.Program)]
    public async Task Silos_and_a_client_below_different_intermediates_are_one_cluster()
    {
        using RedisServer redis = await RedisServer.StartAsync();
        using var first = SiloProcess.Start(Below(intermediate));
        using var second = SiloProcess.Start(Below(root.Intermediate("B")));
        await Task.WhenAll(first.ReadyAsync(), second.ReadyAsync());

        string study = folder.Write("study.yaml", Samples.Text(10));

        Assert.True((bool)(await Cli.JsonAsync(["run", study, .. Below(root.Intermediate("C"))]))["complete"]!);
        await first.Process.SaysAsync($"{second.Name} joined");

        string[] Below(TestCertificate issuer) =>
            ["--cluster", redis.Address, "--tls-ca", root.File, .. issuer.Member().Options("--tls")];
    }

    [Fact]
    public void An_intermediate_as_the_authority_admits_its_own_certificates_only()
    {
        var authority = new TlsAuthority(intermediate.File);
        TestCertificate sibling = root.Intermediate("Sibling");
        TestCertificate namesake = TestCertificate.Root(folder).Intermediate();

        Assert.True(authority.Issued(intermediate.Member().Certificate, []));
        Assert.True(authority.Issued(intermediate.Member().Certificate, [intermediate.Certificate, root.Certificate]));
        Assert.False(authority.Issued(intermediate.Member(days: -1).Certificate, []));
        Assert.False(authority.Issued(sibling.Member().Certificate, [sibling.Certificate, intermediate.Certificate]));
        Assert.False(authority.Issued(namesake.Member().Certificate, [namesake.Certificate]));
        Assert.False(authority.Issued(namesake.Member().Certificate, []));
    }

    [Fact]
    [Trait(Category.Key, Category.Slow)]
    public async Task HTTPS_needs_no_authority_and_sends_the_intermediate()
    {
        string url = $"https://127.0.0.1:{Ports.Free()}";
        string[] files = intermediate.Member(use: TlsIdentity.ServerUse).Options("--tls");
        using var silo = SiloProcess.Start(["--store", folder.Root, "--urls", url, .. files]);
        await silo.ReadyAsync();
        var trust = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            CustomTrustStore = { root.Certificate },
            RevocationMode = X509RevocationMode.NoCheck,
        };

        var tls = new SslClientAuthenticationOptions { CertificateChainPolicy = trust };
        using var http = new HttpClient(new SocketsHttpHandler { SslOptions = tls, UseProxy = false });

        Assert.Equal("Healthy", await http.GetStringAsync($"{url}/health"));
    }

    [Fact]
    public async Task Files_that_cannot_serve_HTTPS_are_named()
    {
        TestCertificate member = root.Member();

        await AssertRefusedAsync("needs --tls-cert and --tls-key");
        await AssertRefusedAsync("holds no certificate", "--tls-cert", member.KeyFile, "--tls-key", member.KeyFile);
        await AssertRefusedAsync("does not hold the key", "--tls-cert", member.File, "--tls-key", root.KeyFile);
        await AssertRefusedAsync("includes serverAuth", root.Member(use: TlsIdentity.ClientUse).Options("--tls"));

        async Task AssertRefusedAsync(string words, params string[] files) =>
            (await HostedCli.RunAsync(["serve", "--store", folder.Root, "--urls", "https://127.0.0.1:0", .. files]))
            .AssertRefusal(2, words);
    }

    [Trait(Category.Key, Category.Long)]
    [ToolFact(RedisServer.Program)]
    public async Task A_Redis_with_mutual_TLS_is_reached_and_each_fault_is_named()
    {
        TestCertificate server = intermediate.Member();
        string[] files = ["--tls-cert-file", server.File, "--tls-key-file", server.KeyFile];
        using var redis = new RedisServer([.. files, "--tls-ca-cert-file", root.File, "--requirepass", "hush"])
        {
            UsesTls = true,
        };
        await redis.RestartAsync();
        string[] authority = ["--redis-tls-ca", root.File];
        string[] client = [.. authority, .. root.Intermediate("B").Member().Options("--redis-tls")];
        string[] stranger = [.. authority, .. TestCertificate.Root(folder).Member().Options("--redis-tls")];
        string[] password = ["--redis-password-file", folder.Write("password", "hush")];
        using var silo = SiloProcess.Start(["--cluster", redis.Address, .. client, .. password]);
        await silo.ReadyAsync();

        Assert.Empty((await Cli.JsonAsync(["status", "--cluster", redis.Address, .. client, .. password])).AsArray());
        await AssertRefusedAsync("wants a password", redis.Address, client);
        await AssertRefusedAsync("Name its authority with --redis-tls-ca", redis.Address, password);
        await AssertRefusedAsync("Give --redis-tls-cert", redis.Address, [.. authority, .. password]);
        await AssertRefusedAsync("does not accept the TLS certificate", redis.Address, [.. stranger, .. password]);
        await AssertRefusedAsync("for another host", $"rediss://localhost:{redis.Port}", [.. client, .. password]);
        await AssertRefusedAsync("write the cluster as rediss://", $"{redis.Host}:{redis.Port}", password);

        static async Task AssertRefusedAsync(string words, string cluster, string[] options) =>
            (await Cli.RunAsync(["status", "--cluster", cluster, .. options])).AssertRefusal(1, words);
    }
}
