namespace FrrGrid.Testing;

/// <summary>Runs a property on a fixed range of seeds, and names the seed that breaks it.</summary>
internal static class Seeds
{
    public static void Check(int count, Action<SeededRandom> property) =>
        CheckAsync(count, random =>
        {
            property(random);
            return Task.CompletedTask;
        }).GetAwaiter().GetResult();

    public static async Task CheckAsync(int count, Func<SeededRandom, Task> property)
    {
        for (var seed = 0; seed < count; seed++)
        {
            try
            {
                await property(new SeededRandom(seed));
            }
            catch (Exception error) when (error is not Xunit.SkipException)
            {
                throw new InvalidOperationException($"Seed {seed} breaks the property.", error);
            }
        }
    }
}
