using Microsoft.Extensions.Hosting;

namespace FrrGrid.Client;

/// <summary>For a host that its owner starts and stops. The default one would take over Ctrl-C and SIGTERM.</summary>
internal sealed class OwnedLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
