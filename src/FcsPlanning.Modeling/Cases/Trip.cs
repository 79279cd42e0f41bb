namespace FcsPlanning.Modeling;

/// <summary>Traffic that drives from an origin to a destination and, unless it is one-way, back.</summary>
/// <param name="Origin">The node where it starts.</param>
/// <param name="Destination">The node where it turns, or ends.</param>
/// <param name="VehiclesPerDay">All vehicles, electric or not.</param>
/// <param name="District">The district whose adoption it follows.</param>
public sealed record Trip(string Origin, string Destination, double VehiclesPerDay, string District)
{
    /// <summary>The nodes from origin to destination; null for the shortest route.</summary>
    public IReadOnlyList<string>? Path { get; init; }

    /// <summary>The profile of each day that spreads it over the hours.</summary>
    public string Profile { get; init; } = "traffic";

    /// <summary>Whether it ends at its destination. Such a trip never repeats, whatever <see cref="Modeling.Vehicle.StartsFull"/> says.</summary>
    public bool OneWay { get; init; }

    /// <summary>Its class, as a key of <see cref="PlanningCase.Vehicles"/>; null for the default class.</summary>
    public string? Vehicle { get; init; }

    /// <summary>Its name in scenarios and results; <c>origin-destination</c> unless one is given.</summary>
    [System.Diagnostics.CodeAnalysis.AllowNull]
    public string Id
    {
        get => field ?? $"{Origin}-{Destination}";
        init;
    }

    /// <summary>Its route, as a vehicle drives it; null if the roads give it none.</summary>
    public Journey? JourneyOn(RoadNetwork roads, Vehicle vehicle)
    {
        ArgumentNullException.ThrowIfNull(roads);
        ArgumentNullException.ThrowIfNull(vehicle);
        if (OneWay)
        {
            var path = Path ?? roads.ShortestRoute(Origin, Destination);
            return path is null ? null : roads.FollowOneWay(path, vehicle.Range);
        }

        var roundTrip = Path is null ? roads.FindRoundTrip(Origin, Destination) : roads.FollowPath(Path);
        return roundTrip is null ? null : vehicle.Drive(roundTrip);
    }

    /// <summary>The routes that it may take besides that one, the shortest first. A round trip returns along the same roads.</summary>
    internal IEnumerable<Journey> DetoursOn(RoadNetwork roads, Vehicle vehicle)
    {
        if (Path is not null || vehicle.Detour is not { } detour)
        {
            return [];
        }

        var paths = roads.ShortestRoutes(Origin, Destination, detour).Take(vehicle.MaxRoutes).Skip(1);
        return paths.Select(path => (this with { Path = path }).JourneyOn(roads, vehicle)).OfType<Journey>();
    }
}

/// <summary>A road node. Coordinates are only used for maps.</summary>
/// <param name="Id">Its id.</param>
public sealed record Node(string Id)
{
    /// <summary>A name for reports.</summary>
    public string? Name { get; init; }

    /// <summary>Its place from west to east, in any unit.</summary>
    public double? X { get; init; }

    /// <summary>Its place from south to north, in the same unit.</summary>
    public double? Y { get; init; }

    /// <summary>Degrees east.</summary>
    public double? Longitude { get; init; }

    /// <summary>Degrees north.</summary>
    public double? Latitude { get; init; }

    /// <summary>Whether routes may only start or end here, and not pass through.</summary>
    public bool IsZone { get; init; }
}
