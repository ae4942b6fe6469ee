using System.Text.Json;
using FrrGrid.Ilp;
using FrrGrid.Schemes.Arborescences;

// One problem a line in, one answer a line out.
if (args.Length > 0 || !Console.IsInputRedirected)
{
    Console.Error.WriteLine("This is the solver that \"frrgrid ilp\" starts. See \"frrgrid ilp --help\".");
    return 2;
}

try
{
    while (Console.ReadLine() is { } line)
    {
        if (JsonSerializer.Deserialize<IlpProblem>(line) is not { Version: IlpProblem.CurrentVersion } problem)
        {
            Console.Error.WriteLine("frrgrid and frrgrid-ilp do not match. Install the same version of both.");
            return 2;
        }

        Console.WriteLine(JsonSerializer.Serialize(new CircularRoutingModel(problem).Solve()));
    }

    return 0;
}
catch (JsonException error)
{
    Console.Error.WriteLine($"The input is no problem from \"frrgrid ilp\": {error.Message}");
    return 2;
}
catch (Exception error) when (error.GetBaseException() is DllNotFoundException or BadImageFormatException)
{
    Console.Error.WriteLine("OR-Tools cannot be loaded. It runs on Linux and macOS (x64, Arm64) and on Windows (x64).");
    return 4;
}
