using Orleans.Configuration;
using StackExchange.Redis;

namespace FrrGrid.Client;

/// <summary>A Redis connection string. It may hold a password, so no message ever repeats any part of it but the hosts.</summary>
internal sealed class RedisAddress
{
    private const string Forms =
        "Write it as HOST:PORT[,password=SECRET][,ssl=true] or redis[s]://[[USER]:SECRET@]HOST[:PORT][/DATABASE].";

    private readonly ConfigurationOptions _options;

    private RedisAddress(ConfigurationOptions options) => _options = options;

    /// <param name="connection">As the user gave it.</param>
    /// <param name="password">Replaces the one in <paramref name="connection"/>, and may hold any character.</param>
    public static RedisAddress Parse(string connection, string? password = null)
    {
        try
        {
            var text = connection.Trim();
            var options = text.Split(',')[0].Contains("://", StringComparison.Ordinal)
                ? FromUrl(new(text))
                : ConfigurationOptions.Parse(text);

            // What follows a comma in a password, or precedes an @, would be taken for a host and shown in errors.
            var strayText = text.Split(',')
                .SkipWhile(part => !part.Contains('='))
                .Any(part => part.Length > 0 && !part.Contains('='));
            if (options.EndPoints.Count > 0 && !strayText && !options.EndPoints.Any(host => $"{host}".Contains('@')))
            {
                options.Password = password ?? options.Password;
                return new(options);
            }
        }
        catch (Exception error) when (error is ArgumentException or FormatException or OverflowException)
        {
            // Its message may quote the password.
        }

        throw new InputException($"The Redis connection cannot be read. {Forms}");
    }

    /// <summary>One Redis database holds one cluster.</summary>
    public static void NameCluster(ClusterOptions cluster) => cluster.ClusterId = cluster.ServiceId = "frrgrid";

    /// <summary>The connection mends itself after a restart of Redis.</summary>
    /// <exception cref="ClusterUnavailableException">Redis does not answer, or refuses the password.</exception>
    public async Task<IConnectionMultiplexer> ConnectAsync(TimeSpan timeout)
    {
        var options = _options.Clone();
        (options.AbortOnConnectFail, options.ConnectRetry, options.ConnectTimeout) = (
            true,
            1,
            (int)Math.Min(timeout.TotalMilliseconds, 1e9));
        options.ReconnectRetryPolicy = new LinearRetry(500);
        options.IncludeDetailInExceptions = false;
        try
        {
            return await ConnectionMultiplexer.ConnectAsync(options).ConfigureAwait(false);
        }
        catch (RedisException error)
        {
            var refused = error is RedisConnectionException { FailureType: ConnectionFailureType.AuthenticationFailure } ||
                error.Message.Contains("authentication", StringComparison.OrdinalIgnoreCase);
            throw new ClusterUnavailableException(refused
                ? $"Redis at {this} refused the connection: its password is missing or wrong. {Forms}"
                : $"Redis at {this} does not answer. Check the address, and that Redis is running.");
        }
    }

    public override string ToString() =>
        string.Join(", ", _options.EndPoints.Select(host => EndPointCollection.ToString(host)));

    private static ConfigurationOptions FromUrl(Uri url)
    {
        var credentials = url
            .UserInfo.Split(':', 2)
            .Select(part => part.Length == 0 ? null : Uri.UnescapeDataString(part))
            .ToArray();
        return url.Scheme is not ("redis" or "rediss") || url.Host.Length == 0 ? throw new FormatException() : new()
        {
            EndPoints = { { url.IdnHost, url.Port < 0 ? 6379 : url.Port } },
            Ssl = url.Scheme == "rediss",
            User = credentials.Length == 2 ? credentials[0] : null,
            Password = credentials[^1],
            DefaultDatabase = url.AbsolutePath.Trim('/') is { Length: > 0 } database ? ushort.Parse(database, null) : null,
        };
    }
}
