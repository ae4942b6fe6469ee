using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using FrrGrid.Cli.Commands;
using FrrGrid.Client;
using FrrGrid.Server;

namespace FrrGrid.Cluster.Tests;

/// <summary>Who gets in. Settings beyond loopback are only ever checked here, never started.</summary>
public sealed class AccessTests
{
    private const string Token = "0123456789abcdef-token";

    [SkippableFact]
    public async Task Silos_with_TLS_and_a_token_serve_only_those_who_hold_them()
    {
        using var cluster = await LocalCluster.StartAsync();
        using TestAuthority ours = new(), theirs = new();
        using ScratchFolder folder = new();
        string[] flags = [.. ours.Flags, "--token-file", folder.Write("token", Token + "\n")];
        var silos = await Task.WhenAll(
            cluster.StartSiloAsync(flags),
            cluster.StartSiloAsync([.. flags, "--urls", "https://127.0.0.1:0"]));

        await using (
            var client = await FrrGridClient.ConnectAsync(
                cluster.Redis,
                new() { Tls = ours.Tls, ConnectTimeout = Eventually.HangLimit }))
        {
            Assert.Equal(
                await Requests.EmbeddedResultAsync(Requests.Synthesis),
                await Requests.ResultAsync(await client.SubmitAsync(Requests.Synthesis)));
        }

        // The stranger trusts the silos, so it is they who refuse.
        var stranger = theirs.Tls with { Authorities = ours.Tls.Authorities };
        foreach (var tls in (ClusterTls?[])[null, stranger, ours.Tls with { Authorities = theirs.Tls.Authorities }])
        {
            await Assert.ThrowsAsync<ClusterUnavailableException>(() =>
                FrrGridClient.ConnectAsync(cluster.Redis, new() { Tls = tls }));
        }

        X509ChainPolicy trust = new()
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
        };
        trust.CustomTrustStore.AddRange(ours.Tls.Authorities);
        using HttpClient http = new(new SocketsHttpHandler { UseProxy = false, SslOptions = { CertificateChainPolicy = trust } });
        foreach (var silo in silos)
        {
            foreach (var path in (string[])["/api/v1/jobs", "/API/v1/jobs/", "/metrics"])
            {
                Assert.Equal(HttpStatusCode.Unauthorized, await GetAsync(silo, path, null));
                Assert.Equal(HttpStatusCode.Unauthorized, await GetAsync(silo, path, Token + "x"));
                Assert.Equal(HttpStatusCode.OK, await GetAsync(silo, path, Token));
            }

            Assert.Equal(HttpStatusCode.OK, await GetAsync(silo, "/readyz", null));
            Assert.DoesNotContain(Token, silo.Process.Log);
        }

        async Task<HttpStatusCode> GetAsync(SiloProcess silo, string path, string? token)
        {
            using HttpRequestMessage request = new(HttpMethod.Get, new Uri(silo.Url, path));
            request.Headers.Authorization = token is null ? null : new("Bearer", token);
            using var response = await http.SendAsync(request);
            return response.StatusCode;
        }
    }

    [SkippableFact]
    public async Task A_wrong_password_and_an_empty_cluster_are_told_apart_and_no_password_is_shown()
    {
        using var cluster = await LocalCluster.StartAsync();
        var host = cluster.Redis.Split(',')[0];
        (string, string)[] cases =
        [
            ($"{host},password=guess-123", "password"),
            (host, "password"),
            ($"redis://:{LocalCluster.Password}@{host}/0", "no running silo"),
        ];
        foreach (var (redis, message) in cases)
        {
            var error = await Assert.ThrowsAsync<ClusterUnavailableException>(() => FrrGridClient.ConnectAsync(redis));
            Assert.Contains(message, error.Message);
            Assert.DoesNotMatch($"guess-123|{LocalCluster.Password}", error.ToString());
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("localhost,password=top,secret")]
    [InlineData("localhost,pasword=secret")]
    [InlineData("secret@localhost:6379")]
    [InlineData("http://:secret@localhost")]
    [InlineData("redis://:secret@localhost/x")]
    [InlineData("redis://:sec/ret@localhost")]
    public void A_connection_that_cannot_be_read_is_not_repeated(string redis) =>
        Assert.DoesNotContain("secret", Assert.Throws<InputException>(() => RedisAddress.Parse(redis)).ToString());

    [Theory]
    [InlineData("--urls http://0.0.0.0:5080", "needs a token")]
    [InlineData("--urls http://*:5080", "needs a token")]
    [InlineData("--urls http://[::]:5080", "needs a token")]
    [InlineData("--urls http://localhost.example:5080", "needs a token")]
    [InlineData("--urls http://127.0.0.1:5080;http://192.0.2.1:5080 --insecure-no-tls", "needs a token")]
    [InlineData("--redis localhost --advertise 192.0.2.1 --insecure-no-token", "need TLS")]
    [InlineData("--redis localhost --bind 0.0.0.0", "need TLS")]
    [InlineData("--redis localhost --advertise 0.0.0.0", "use --bind")]
    [InlineData("--advertise 192.0.2.1", "need --redis")]
    [InlineData("--urls https://127.0.0.1:5080", "https needs --tls-cert")]
    [InlineData("--urls 5080", "is not of the form")]
    [InlineData("--urls http://127.0.0.1:port", "is not of the form")]
    [InlineData("--tls-cert cert.pem", "all three")]
    [InlineData("--tls-cert no.pem --tls-key no.pem --tls-ca no.pem", "no.pem: cannot be used for TLS")]
    [InlineData("--token-file no-such-file", "--token-file")]
    [InlineData("--workers 0", "--workers must be")]
    [InlineData("--workers many", "--workers takes a whole number")]
    [InlineData("--retention 7", "a number and its unit")]
    [InlineData("--redis localhost --silo-port 7 --gateway-port 7", "must differ")]
    public void A_setting_that_is_wrong_or_would_let_strangers_in_is_refused_at_start(string flags, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(flags.Split(' ')).Check()).Message);

    [Fact]
    public void Beyond_loopback_a_silo_needs_credentials_or_an_explicit_opt_out()
    {
        using TestAuthority authority = new(), other = new();
        using ScratchFolder folder = new();
        string[] open = ["--urls", "http://0.0.0.0:5080", "--redis", "localhost", "--advertise", "192.0.2.1"];
        Read([.. open, "--insecure-no-token", "--insecure-no-tls"]).Check();
        Read([.. open, .. authority.Flags, "--token-file", folder.Write("token", Token)]).Check();
        Assert.Contains(
            "at least 16",
            Assert.Throws<InputException>(() => Read(["--token-file", folder.Write("empty", "\n")]).Check()).Message);
        Assert.Contains(
            "does not vouch",
            Assert
                .Throws<InputException>(() => ClusterTls.FromPemFiles(authority.Certificate, authority.Key, other.Authority))
                .Message);
    }

    [SkippableFact]
    public async Task A_port_that_is_taken_is_named()
    {
        using var cluster = await LocalCluster.StartAsync();
        using TcpListener owner = new(IPAddress.Loopback, 0);
        owner.Start();
        var port = ((IPEndPoint)owner.LocalEndpoint).Port;
        (SiloOptions, string)[] cases =
        [
            (new() { Redis = RedisAddress.Parse(cluster.Redis), SiloPort = port }, "--silo-port"),
            (new() { Urls = $"http://127.0.0.1:{port}" }, "--urls"),
        ];
        foreach (var (options, flag) in cases)
        {
            Assert.StartsWith(flag, (await Assert.ThrowsAsync<InputException>(() => SiloHost.StartAsync(options))).Message);
        }
    }

    private static SiloOptions Read(string[] flags)
    {
        SiloCommand silo = new();
        return silo.Read(silo.Command.Parse(flags));
    }
}
