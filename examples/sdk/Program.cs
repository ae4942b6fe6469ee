// dotnet run --project examples/sdk -- NETWORK TABLES.json [REDIS]
using FrrGrid;
using FrrGrid.Client;
using FrrGrid.Formats;

if (args is not [var networkFile, var tablesFile, .. var redis])
{
    Console.Error.WriteLine("Give a network file, a path for its tables and, to use a cluster, its Redis.");
    return 2;
}

await using var client = await (redis is [var connection] ? FrrGridClient.ConnectAsync(connection) : FrrGridClient.EmbedAsync());
var job = await client.SubmitAsync(JobRequest.Synth(NetworkFile.Read(networkFile), new() { K = 1 }));
await foreach (var status in job.WatchAsync())
{
    Console.WriteLine($"{status.Finished} of {status.Destinations} destinations");
}

// Any client can pick a job up by its id.
var result = await (await client.AttachAsync(job.Id)).GetResultAsync();
TablesFile.Write(result.Tables!, tablesFile);

// Would the same tables survive a second failure?
var check = await client.SubmitAsync(JobRequest.Verify(result.Tables!, new() { K = 2 }));
await foreach (var finished in check.ReadResultsAsync())
{
    Console.WriteLine(finished.Result is { Witnesses: [var witness, ..] }
        ? $"To {finished.Result.Destination}: {witness.Outcome} from {witness.Source} when " +
          $"{string.Join(" and ", witness.Failed)} fail"
        : $"To {finished.Result.Destination}: {finished.Result.Verdict}");
}

return result.Status.Resilient == result.Status.Destinations ? 0 : 1;
