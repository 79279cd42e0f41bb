namespace FcsPlanning.Network;

/// <summary>A road between two nodes.</summary>
/// <param name="From">The id of one end.</param>
/// <param name="To">The id of the other end.</param>
/// <param name="Km">Its length.</param>
public sealed record Road(string From, string To, double Km)
{
    /// <summary>Whether it can only be driven from <see cref="From"/> to <see cref="To"/>.</summary>
    public bool OneWay { get; init; }

    /// <summary>What kind of road it is, such as <c>motorway</c>; null for none.</summary>
    public string? Class { get; init; }

    /// <summary>The points between its ends, in degrees; null for a straight line. Only maps use them.</summary>
    public IReadOnlyList<(double Longitude, double Latitude)>? Shape { get; init; }
}
