using FrrGrid.Formats;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;

namespace FrrGrid.Server.Api;

/// <summary>
/// Makes a request of an upload: the file itself as the body, or a form with the parts <c>file</c> and <c>network</c>.
/// </summary>
internal static class Uploads
{
    private const int LongestName = 200;

    /// <summary>Reading takes memory and a core, so a burst of uploads waits here, buffered on disk.</summary>
    private static readonly SemaphoreSlim Readers = new(Math.Max(2, Environment.ProcessorCount / 2));

    public static async Task<JobRequest> ReadAsync(HttpRequest http, JobQuery query, Action<string> notice)
    {
        JobQuery.RefuseUnknown(http.Query);
        var (kind, options, reading) = (query.ToKind(), query.ToOptions(), query.ToReadOptions(notice));
        var (file, network) = await ReceiveAsync(http, query.Name);
        if (network is not null && kind != JobKind.Repair)
        {
            throw new InputException("Only kind=repair takes a part \"network\".");
        }

        await Readers.WaitAsync(http.HttpContext.RequestAborted);
        try
        {
            // Its own thread, because seconds of parsing on the pool would make the silo miss its probes.
            return await Task.Factory.StartNew(
                Parse,
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default);
        }
        finally
        {
            Readers.Release();
        }

        JobRequest Parse() => kind switch
        {
            JobKind.Synth => JobRequest.Synth(NetworkFile.Read(file.Content, file.Name, reading), options),
            JobKind.Verify => JobRequest.Verify(TablesFile.Read(file.Content, file.Name, reading), options),
            _ => JobRequest.Repair(
                TablesFile.Read(file.Content, file.Name, reading),
                options,
                network is null ? null : NetworkFile.Read(network.Content, network.Name, reading)),
        };
    }

    private static async Task<(Upload File, Upload? Network)> ReceiveAsync(HttpRequest http, string? name)
    {
        var aborted = http.HttpContext.RequestAborted;
        if (http.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) != true)
        {
            http.EnableBuffering(bufferThreshold: 1 << 20);
            await http.Body.DrainAsync(aborted);
            http.Body.Position = 0;
            return http.Body.Length > 0
                ? (new(http.Body, BareName(name)), null)
                : throw new InputException("The request has no body. Send the file itself, as with: curl --data-binary @FILE");
        }

        IFormCollection form;
        try
        {
            form = await http.ReadFormAsync(new() { MultipartBodyLengthLimit = long.MaxValue, ValueCountLimit = 16 }, aborted);
        }
        catch (Exception error)
            when (error is InvalidDataException or InvalidOperationException or (IOException and not BadHttpRequestException))
        {
            throw new InputException($"The form cannot be read: {error.Message}", error);
        }

        if (form.Count > 0 || form.Files["file"] is not { } file || form.Files.Count != (form.Files["network"] is null ? 1 : 2))
        {
            throw new InputException(
                "The form must hold one file named \"file\", and for repair may hold one named \"network\". " +
                "Options go in the query.");
        }

        return (
            new(file.OpenReadStream(), BareName(name ?? file.FileName)),
            form.Files["network"] is { } network ? new(network.OpenReadStream(), BareName(network.FileName)) : null);
    }

    /// <summary>A name is only ever a label. Without its folders, no reader can take it for a path on this machine.</summary>
    private static string BareName(string? name) => name?[(name.LastIndexOfAny(['/', '\\']) + 1)..] switch
    {
        null or "" => "network",
        { Length: > LongestName } => throw new InputException($"The file's name may have {LongestName} characters."),
        var bare => bare,
    };

    private sealed record Upload(Stream Content, string Name);
}
