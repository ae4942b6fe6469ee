using FrrGrid.Graphs;

namespace FrrGrid.Formats.Routers;

/// <summary>
/// Recovers link weights from route metrics: a link weighs what the metric drops by across it.
/// The last link of a path also carries the prefix's own cost, which is learnt from links that are already known.
/// </summary>
internal static class FrrWeights
{
    private const int IsisPrefixCost = 10;

    /// <returns>Null for each link that no shortest path uses. Where the two directions differ, the larger.</returns>
    public static double?[] Of(Graph graph, IReadOnlyList<FrrRouter> routers, FrrTopology topology)
    {
        var weights = new double?[graph.LinkCount];
        List<(int Link, int Destination, Route Route)> lastHops = [];
        foreach (var (destination, prefixes) in topology.OwnPrefixes.Index().Where(own => own.Item.Count > 0))
        {
            var routes = routers.Select(router => router.RouteTo(prefixes[0])).ToArray();
            foreach (var (router, route) in routes.Index().Where(own => own.Item?.Protocol is "isis" or "ospf" or "ospf6"))
            {
                foreach (var link in route!.Primaries.Select(hop => topology.LinkOf(router, hop)).OfType<int>())
                {
                    var next = graph.Head(graph.ArcFrom(router, link));
                    if (next == destination)
                    {
                        lastHops.Add((link, destination, route));
                    }
                    else if (routes[next] is { } onward && (onward.Protocol, onward.Prefix) == (route.Protocol, route.Prefix))
                    {
                        Raise(link, route.Metric - onward.Metric);
                    }
                }
            }
        }

        var prefixCosts = lastHops.Where(hop => weights[hop.Link] is not null).ToLookup(
            hop => hop.Destination, hop => hop.Route.Metric - weights[hop.Link]);
        foreach (var (link, destination, route) in lastHops.FindAll(hop => weights[hop.Link] is null))
        {
            var cost = prefixCosts[destination].Max() ?? (route is { Protocol: "isis", Metric: > IsisPrefixCost }
                ? IsisPrefixCost
                : 0);
            Raise(link, route.Metric - cost);
        }

        return weights;

        void Raise(int link, double weight) => weights[link] = weight > (weights[link] ?? 0) ? weight : weights[link];
    }
}
