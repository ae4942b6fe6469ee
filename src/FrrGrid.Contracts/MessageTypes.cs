using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;
using Orleans.Serialization.Configuration;

namespace FrrGrid.Contracts;

internal static class MessageTypes
{
    /// <summary>
    /// Orleans refuses to name a type on the wire that it was not told of, even as what a <see cref="Parcel{T}"/> holds.
    /// </summary>
    public static IServiceCollection AddMessageTypes(this IServiceCollection services) => services
        .AddSerializer(serializer => serializer.AddAssembly(typeof(IJobGrain).Assembly))
        .Configure<TypeManifestOptions>(types =>
        {
            types.AddAllowedAssembly(typeof(IJobGrain).Assembly);
            types.AddAllowedAssembly(typeof(Network).Assembly);
        });
}
