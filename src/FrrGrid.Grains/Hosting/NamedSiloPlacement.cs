using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace FrrGrid.Grains.Hosting;

/// <summary>Puts a grain on the silo that its key starts with. The job knows which silo has room; Orleans does not.</summary>
internal sealed class NamedSiloPlacement : PlacementStrategy
{
    private const char Separator = '/';

    public static string Key(string silo, string job) => $"{silo}{Separator}{job}";

    public static string JobOf(string key) => key[(key.IndexOf(Separator) + 1)..];

    internal sealed class Director : IPlacementDirector
    {
        public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context)
        {
            var silo = SiloAddress.FromParsableString(target.GrainIdentity.Key.ToString()!.Split(Separator)[0]);
            return context.GetCompatibleSilos(target).Contains(silo)
                ? Task.FromResult(silo)
                : throw new SiloUnavailableException($"Silo {silo} is not active.");
        }
    }
}

[AttributeUsage(AttributeTargets.Class)]
internal sealed class OnNamedSiloAttribute() : PlacementAttribute(new NamedSiloPlacement());
