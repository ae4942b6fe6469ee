namespace FrrGrid.Client;

/// <param name="Grains">The way to the cluster.</param>
/// <param name="CloseAsync">Releases what was started for it.</param>
internal sealed record Connection(IGrainFactory Grains, Func<Task> CloseAsync);

/// <summary>Opens a connection once, when it is first needed, and again only after a failure.</summary>
internal sealed class Connector(Func<CancellationToken, Task<Connection>> open)
{
    private readonly Lock _lock = new();
    private Task<Connection>? _connection;

    public Task<Connection> OpenAsync(CancellationToken closing)
    {
        lock (_lock)
        {
            return _connection is { IsFaulted: false } ? _connection : _connection = Task.Run(() => open(closing), closing);
        }
    }

    public async Task CloseAsync()
    {
        var connection = Volatile.Read(ref _connection);
        await ((Task?)connection ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (connection is { IsCompletedSuccessfully: true })
        {
            await connection.Result.CloseAsync().ConfigureAwait(false);
        }
    }
}
