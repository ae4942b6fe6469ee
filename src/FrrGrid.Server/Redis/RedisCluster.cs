using System.Net;
using System.Net.Sockets;
using FrrGrid.Client;
using FrrGrid.Grains.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using StackExchange.Redis;

namespace FrrGrid.Server.Redis;

/// <summary>Makes a silo one of a cluster, with membership, reminders and jobs in Redis.</summary>
internal static class RedisCluster
{
    /// <param name="silo">The silo being built.</param>
    /// <param name="options">Checked settings.</param>
    /// <param name="control">For membership and reminders, which must not queue behind a job's tables.</param>
    /// <param name="data">For jobs.</param>
    public static void UseRedisCluster(
        this ISiloBuilder silo,
        SiloOptions options,
        IConnectionMultiplexer control,
        IConnectionMultiplexer data)
    {
        var ports = ClaimPorts(
            options.Bind ?? options.Advertise,
            [(options.SiloPort, "--silo-port"), (options.GatewayPort, "--gateway-port")]);
        silo.Services.AddSingleton<IJobStore>(new RedisJobStore(data));
        silo.Configure<ClusterOptions>(RedisAddress.NameCluster)
            .Configure<EndpointOptions>(endpoints =>
            {
                (endpoints.AdvertisedIPAddress, endpoints.SiloPort, endpoints.GatewayPort) = (
                    options.Advertise,
                    ports[0],
                    ports[1]);
                endpoints.SiloListeningEndpoint = new(options.Bind ?? options.Advertise, ports[0]);
                endpoints.GatewayListeningEndpoint = new(options.Bind ?? options.Advertise, ports[1]);
            })
            .Configure<ClusterMembershipOptions>(membership =>
            {
                // With Orleans' defaults a dead silo is noticed after 15 s, and a cluster that lost all starts after 100 s.
                membership.ProbeTimeout = membership.MinProbeTimeout = TimeSpan.FromSeconds(1);
                membership.MaxProbeTimeout = membership.TableRefreshTimeout = TimeSpan.FromSeconds(5);
                membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(2);
                membership.DefunctSiloExpiration = TimeSpan.FromHours(1);
            })
            .Configure<SiloMessagingOptions>(messaging =>
                (messaging.ResponseTimeout, messaging.CancelRequestOnTimeout) = (TimeSpan.FromSeconds(15), true))
            .Configure<ReminderOptions>(reminders => reminders.MinimumReminderPeriod = KeeperGrain.Period)

            // Orleans logs its options, so they hold a ready connection and never the password.
            .UseRedisClustering(clustering =>
                (clustering.ConfigurationOptions, clustering.CreateMultiplexer) = (new(), _ => Task.FromResult((control, true))))
            .UseRedisReminderService(reminders =>
                (reminders.ConfigurationOptions, reminders.CreateMultiplexer) = (new(), _ => Task.FromResult((control, true))));
        if (options.Tls is { } tls)
        {
            silo.UseTls(tls.Apply);
        }
    }

    /// <summary>
    /// Finds a free port for each 0. Orleans would share a taken port with its owner and say nothing, so that is checked
    /// here.
    /// </summary>
    private static int[] ClaimPorts(IPAddress address, (int Port, string Flag)[] wanted)
    {
        List<TcpListener> held = [];
        try
        {
            foreach (var (port, flag) in wanted)
            {
                held.Add(new(address, port));
                try
                {
                    held[^1].Start();
                }
                catch (SocketException error)
                {
                    throw new InputException(error.SocketErrorCode == SocketError.AddressNotAvailable
                        ? $"{address} is not an address of this machine. Behind NAT, give the local address with --bind."
                        : $"{flag}: cannot listen on {new IPEndPoint(address, port)}: {error.Message}. " +
                          "Leave the flag out for a free port.");
                }
            }

            return [.. held.Select(listener => ((IPEndPoint)listener.LocalEndpoint).Port)];
        }
        finally
        {
            held.ForEach(listener => listener.Dispose());
        }
    }
}
