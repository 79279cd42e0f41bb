using System.Text.Json;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;

namespace FcsPlanning.IO;

/// <summary>Writes a plan for a GIS.</summary>
public static class GeoJsonExport
{
    private static readonly JsonSerializerOptions Options = new() { Converters = { new GeoJsonConverterFactory() } };

    /// <summary>
    /// Writes one feature per road, and one per station and upgraded line in each period; the property <c>kind</c> tells them apart.
    /// Nodes with only x and y keep those, and what has no place has no geometry. Lines are schematic, since buses have no coordinates.
    /// </summary>
    public static void Save(PlanningCase planning, Plan plan, string path)
    {
        ArgumentNullException.ThrowIfNull(planning);
        ArgumentNullException.ThrowIfNull(plan);
        var (nodes, _) = Places.OfNodes(planning);
        var buses = Places.OfBuses(planning, nodes);
        var lines = planning.Grid.Lines.ToLookup(line => line.Id);
        var names = planning.Nodes.ToLookup(node => node.Id, node => node.Name);
        FeatureCollection features = [];
        foreach (var road in planning.Roads)
        {
            Add(
                Between(nodes, road.From, road.To),
                ("kind", "road"),
                ("from", road.From),
                ("to", road.To),
                ("km", road.Km),
                ("oneWay", road.OneWay)
            );
        }

        foreach (var period in plan.Periods)
        {
            foreach (var station in period.Stations)
            {
                Add(
                    nodes.TryGetValue(station.Node, out var place) ? new Point(place.X, place.Y) : null,
                    ("kind", "station"),
                    ("period", period.Period),
                    ("node", station.Node),
                    ("name", names[station.Node].FirstOrDefault()),
                    ("chargers", station.Chargers),
                    ("solarKw", station.SolarKw),
                    ("storageKwh", station.StorageKwh),
                    ("substationKva", station.SubstationKva),
                    ("connectionKw", station.ConnectionKw),
                    ("contractedKw", station.ContractedKw)
                );
            }

            foreach (var line in period.UpgradedLines.SelectMany(id => lines[id]))
            {
                Add(
                    Between(buses, line.From, line.To),
                    ("kind", "upgradedLine"),
                    ("period", period.Period),
                    ("line", line.Id),
                    ("from", line.From),
                    ("to", line.To),
                    ("km", line.Km)
                );
            }
        }

        AtomicFile.Write(path, stream => JsonSerializer.Serialize(stream, features, Options));

        void Add(Geometry? geometry, params (string Name, object? Value)[] properties) =>
            features.Add(
                new Feature(
                    geometry,
                    new AttributesTable(
                        properties
                            .Where(property => property.Value is not null)
                            .ToDictionary(property => property.Name, property => property.Value!)
                    )
                )
            );
    }

    private static LineString? Between(Dictionary<string, (double X, double Y)> places, string from, string to) =>
        places.TryGetValue(from, out var one) && places.TryGetValue(to, out var other)
            ? new LineString([new Coordinate(one.X, one.Y), new Coordinate(other.X, other.Y)])
            : null;
}
