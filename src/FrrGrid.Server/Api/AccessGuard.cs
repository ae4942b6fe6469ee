using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace FrrGrid.Server.Api;

/// <summary>Decides who may use the HTTP server. Everything is guarded but the few paths that hold nothing of any job.</summary>
internal sealed class AccessGuard(SiloOptions options)
{
    private const string Scheme = "Bearer ";

    private static readonly HashSet<string> OpenPaths = ["/", "/healthz", "/readyz", "/api/v1/info", "/openapi/v1.json"];

    private readonly byte[]? _tokenHash = options.Token is null ? null : Hash(options.Token);
    private readonly bool _onlyLoopback = options.ServesOnlyLoopback;

    public Task CheckAsync(HttpContext http, RequestDelegate next)
    {
        var request = http.Request;
        http.Response.Headers.XContentTypeOptions = "nosniff";
        http.Response.Headers.XFrameOptions = "DENY";
        if (OpenPaths.Contains(request.Path.Value ?? "") || request.Path.StartsWithSegments("/page"))
        {
            return next(http);
        }

        http.Response.Headers.CacheControl = "no-store";
        if (_tokenHash is not null)
        {
            if (HasToken(request))
            {
                return next(http);
            }

            http.Response.Headers.WWWAuthenticate = "Bearer";
            return Problems.WriteAsync(
                http,
                StatusCodes.Status401Unauthorized,
                "Send this silo's token as \"Authorization: Bearer TOKEN\".");
        }

        // Without a token, being on this machine is the credential, and a browser lends that to every page it shows.
        // A foreign page can also point its own name at 127.0.0.1, which only the Host header gives away.
        return _onlyLoopback && !SiloOptions.IsLoopback(request.Host.Host)
                ? Problems.WriteAsync(
                    http,
                    StatusCodes.Status403Forbidden,
                    "Without a token, this silo answers only to localhost or a loopback address.")
            : ComesFromAnotherSite(request)
                ? Problems.WriteAsync(http, StatusCodes.Status403Forbidden, "Pages of other sites may not use this silo.")
            : next(http);
    }

    private static bool ComesFromAnotherSite(HttpRequest request)
    {
        var followsLink = HttpMethods.IsGet(request.Method) && request.Headers["Sec-Fetch-Dest"] == "document";
        return (string?)request.Headers["Sec-Fetch-Site"] is { } site
            ? site is not ("same-origin" or "none") && !followsLink
            : (string?)request.Headers.Origin is { } origin
                && origin != $"http://{request.Host}"
                && origin != $"https://{request.Host}";
    }

    private static byte[] Hash(string token) => SHA256.HashData(Encoding.UTF8.GetBytes(token));

    private bool HasToken(HttpRequest request) =>
        (string?)request.Headers.Authorization is { } header && header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase) &&
        CryptographicOperations.FixedTimeEquals(Hash(header[Scheme.Length..].Trim()), _tokenHash);
}
