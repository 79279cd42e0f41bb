using NetTopologySuite.Geometries;

namespace FcsPlanning.IO;

/// <summary>Puts points on the nearest road, and says how far they had to move.</summary>
internal static class Snapping
{
    /// <summary>A point this near along the road to a node is at that node. No range or rule is known more exactly.</summary>
    public const double SameNodeKm = 0.5;

    /// <param name="map">The roads.</param>
    /// <param name="points">Each with the id that a new node should get.</param>
    /// <param name="withinKm">How far a point may move.</param>
    /// <param name="source">Their file, for messages.</param>
    /// <param name="run">Gets the notes.</param>
    /// <param name="isAllowed">The roads to snap onto; null for all.</param>
    /// <returns>By point, its node; null for one that is too far from any road.</returns>
    public static string?[] Onto(
        RoadMap map,
        IReadOnlyList<Node> points,
        double withinKm,
        string source,
        ImportRun run,
        Predicate<Road>? isAllowed = null
    )
    {
        if (!map.IsLocated)
        {
            throw new InputException(
                source,
                "Its places are coordinates, but the roads have no longitude and latitude. Give --nodes, with --degrees or --crs if those have x and y."
            );
        }

        var places = points.Select(Globe.PlaceOf).ToList();
        var spots = places.ConvertAll(place => place is null ? null : map.Nearest(place, withinKm, isAllowed));
        var found = spots.OfType<RoadSpot>().ToList();
        var strays = places.Where((place, k) => place is not null && spots[k] is null).ToList();
        var swapped = strays.Count(place =>
            Globe.Holds(place!.Y, place.X) && map.Nearest(new Coordinate(place.Y, place.X), withinKm) is not null
        );
        if (found.Count == 0 || swapped > found.Count)
        {
            var repair =
                swapped > 0
                    ? "They would be with longitude and latitude swapped, so swap those."
                    : "Check their coordinates, name their system with --crs, or raise --snap-km.";
            throw new InputException(
                source,
                Invariant(
                    $"{points.Count - found.Count:N0} of its {points.Count:N0} places are not within {withinKm} km of a road. {repair}"
                )
            );
        }

        var farthest = spots.IndexOf(found.MaxBy(spot => spot.OffKm));
        run.Note(
            $"{source}: snapped {found.Count:N0} places onto the roads. The longest snap is {spots[farthest]!.OffKm:N3} km, that of '{NameOf(points[farthest])}'."
        );
        if (found.Count < points.Count)
        {
            List<string> names = [.. points.Where((_, k) => spots[k] is null).Select(NameOf)];
            run.Note(
                $"{source}: left out {names.Count:N0} places that have no coordinates, or no road within {withinKm} km (--snap-km): {ImportRun.Some(names)}."
            );
        }

        return [.. points.Zip(spots, (point, spot) => spot is null ? null : map.NodeAt(spot, point.Id, point.Name))];
    }

    private static string NameOf(Node point) => point.Name ?? point.Id;
}
