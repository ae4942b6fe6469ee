using System.Net;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;

namespace FrrGrid.Grains.Hosting;

/// <summary>A cluster of one silo that opens no socket, so that nobody can reach it and any number can run at once.</summary>
internal static class Standalone
{
    /// <summary>Only a part of the silo's name.</summary>
    private const int UnusedPort = 11111;

    public static ISiloBuilder UseStandalone(this ISiloBuilder silo)
    {
        silo.UseLocalhostClustering(UnusedPort, gatewayPort: 0);

        // Orleans' listeners have keys; a web server's has none.
        var listeners = silo.Services.Where(service =>
            service.IsKeyedService && service.ServiceType == typeof(IConnectionListenerFactory));
        foreach (var listener in listeners.ToArray())
        {
            silo.Services.Remove(listener);
            silo.Services.AddKeyedSingleton<IConnectionListenerFactory, NoListener>(listener.ServiceKey);
        }

        // No message can be lost, so a slow answer only means a busy or suspended machine.
        return silo.Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromDays(7));
    }

    private sealed class NoListener : IConnectionListenerFactory, IConnectionListener
    {
        private readonly TaskCompletionSource<ConnectionContext?> _unbound = new(
            TaskCreationOptions.RunContinuationsAsynchronously);

        public EndPoint EndPoint { get; } = new IPEndPoint(IPAddress.Loopback, UnusedPort);

        public ValueTask<IConnectionListener> BindAsync(EndPoint endpoint, CancellationToken cancellationToken = default) =>
            new(this);

        public ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken = default) => new(_unbound.Task);

        public ValueTask UnbindAsync(CancellationToken cancellationToken = default)
        {
            _unbound.TrySetResult(null);
            return ValueTask.CompletedTask;
        }

        public ValueTask DisposeAsync() => UnbindAsync();
    }
}
