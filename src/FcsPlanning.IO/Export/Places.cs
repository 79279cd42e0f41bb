namespace FcsPlanning.IO;

/// <summary>Where things are on a map.</summary>
public static class Places
{
    private const int SmoothingRounds = 50;

    /// <summary>The nodes' longitudes and latitudes, or their x and y if more nodes have those.</summary>
    public static (Dictionary<string, (double X, double Y)> Nodes, bool AreDegrees) OfNodes(PlanningCase planning)
    {
        ArgumentNullException.ThrowIfNull(planning);
        var degrees = planning
            .Nodes.Where(node => node is { Longitude: not null, Latitude: not null })
            .DistinctBy(node => node.Id)
            .ToDictionary(node => node.Id, node => (node.Longitude!.Value, node.Latitude!.Value));
        var plane = planning
            .Nodes.Where(node => node is { X: not null, Y: not null })
            .DistinctBy(node => node.Id)
            .ToDictionary(node => node.Id, node => (node.X!.Value, node.Y!.Value));
        return degrees.Count >= plane.Count ? (degrees, degrees.Count > 0) : (plane, false);
    }

    /// <summary>A case gives buses no place, so each is put amid the sites that it feeds, or else amid its neighbours.</summary>
    public static Dictionary<string, (double X, double Y)> OfBuses(
        PlanningCase planning,
        IReadOnlyDictionary<string, (double X, double Y)> nodes
    )
    {
        ArgumentNullException.ThrowIfNull(planning);
        return Spread(
            planning
                .Sites.Where(site => site.HasBus && nodes.ContainsKey(site.Node))
                .GroupBy(site => site.Bus, site => nodes[site.Node])
                .ToDictionary(bus => bus.Key, Middle),
            planning.Grid.Lines.Select(line => (line.From, line.To))
        );
    }

    /// <summary>Places whatever is linked to the anchors amid its neighbours.</summary>
    public static Dictionary<string, (double X, double Y)> Spread(
        IReadOnlyDictionary<string, (double X, double Y)> anchors,
        IEnumerable<(string From, string To)> links
    )
    {
        var loose = links
            .SelectMany(link => new[] { link, (From: link.To, To: link.From) })
            .Where(link => !anchors.ContainsKey(link.From))
            .ToLookup(link => link.From, link => link.To);
        var places = new Dictionary<string, (double X, double Y)>(anchors);
        var placed = -1;
        for (var round = 0; round < SmoothingRounds || places.Count > placed; round++)
        {
            placed = places.Count;
            foreach (var item in loose.Where(item => item.Any(places.ContainsKey)))
            {
                places[item.Key] = Middle(item.Where(places.ContainsKey).Select(neighbour => places[neighbour]));
            }
        }

        return places;
    }

    private static (double X, double Y) Middle(IEnumerable<(double X, double Y)> places) =>
        (places.Average(place => place.X), places.Average(place => place.Y));
}
