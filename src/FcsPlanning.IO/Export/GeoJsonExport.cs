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
        var (nodes, areDegrees) = Places.OfNodes(planning);
        var buses = Places.OfBuses(planning, nodes);
        var lines = planning.Grid.Lines.ToLookup(line => line.Id);
        var names = planning.Nodes.ToLookup(node => node.Id, node => node.Name);
        FeatureCollection features = [];
        foreach (var road in planning.Roads)
        {
            Add(
                LineOf(road, nodes, areDegrees),
                ("kind", "road"),
                ("class", road.Class),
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
                    [
                        ("kind", "station"),
                        ("period", period.Period),
                        ("node", station.Node),
                        ("name", names[station.Node].FirstOrDefault()),
                        ("chargers", station.Chargers),
                        ("solarKw", station.SolarKw),
                        ("storageKwh", station.StorageKwh),
                        ("substationKva", station.SubstationKva),
                        ("connectionKw", station.ConnectionKw),
                        ("contractedKw", station.ContractedKw),
                        .. (station.ChargersFor ?? ImmutableDictionary<string, int>.Empty).Select(pool =>
                            ($"chargersFor.{pool.Key}", (object?)pool.Value)
                        ),
                    ]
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
            features.Add(FeatureOf(geometry, properties));
    }

    /// <summary>Writes one line for each gap of each rule in each period, along its road.</summary>
    public static void Save(PlanningCase planning, Compliance compliance, string path)
    {
        ArgumentNullException.ThrowIfNull(planning);
        ArgumentNullException.ThrowIfNull(compliance);
        var (nodes, areDegrees) = Places.OfNodes(planning);
        FeatureCollection features =
        [
            .. compliance.Rules.SelectMany(rule => rule.Gaps.Select(gap => Feature(rule, gap))),
        ];
        AtomicFile.Write(path, stream => JsonSerializer.Serialize(stream, features, Options));

        Feature Feature(RuleCompliance rule, RuleGap gap)
        {
            var road = planning.Roads[gap.Road];
            return FeatureOf(
                LineOf(road, nodes, areDegrees) is { } line ? PartOf(line, gap, road.Km) : null,
                ("kind", "ruleGap"),
                ("rule", rule.Rule),
                ("period", rule.Period),
                ("from", gap.From),
                ("to", gap.To),
                ("fromKm", gap.FromKm),
                ("toKm", gap.ToKm),
                ("km", gap.Km)
            );
        }
    }

    private static Feature FeatureOf(Geometry? geometry, params (string Name, object? Value)[] properties)
    {
        var given = properties.Where(property => property.Value is not null);
        return new Feature(
            geometry,
            new AttributesTable(given.ToDictionary(property => property.Name, property => property.Value!))
        );
    }

    private static Geometry PartOf(LineString line, RuleGap gap, double roadKm)
    {
        var lengthPerKm = roadKm > 0 ? line.Length / roadKm : 0;
        return new NetTopologySuite.LinearReferencing.LengthIndexedLine(line).ExtractLine(
            lengthPerKm * gap.FromKm,
            lengthPerKm * gap.ToKm
        );
    }

    /// <summary>A road's shape is in degrees, so it is of use only between nodes that are too.</summary>
    private static LineString? LineOf(Road road, Dictionary<string, (double X, double Y)> nodes, bool areDegrees)
    {
        var straight = Between(nodes, road.From, road.To);
        if (straight is null || !areDegrees || road.Shape is not { } shape)
        {
            return straight;
        }

        var bends = shape.Select(point => new Coordinate(point.Longitude, point.Latitude));
        return new LineString([straight.Coordinates[0], .. bends, straight.Coordinates[1]]);
    }

    private static LineString? Between(Dictionary<string, (double X, double Y)> places, string from, string to) =>
        places.TryGetValue(from, out var one) && places.TryGetValue(to, out var other)
            ? new LineString([new Coordinate(one.X, one.Y), new Coordinate(other.X, other.Y)])
            : null;
}
