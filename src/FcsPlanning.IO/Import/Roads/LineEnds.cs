using NetTopologySuite.Geometries;

namespace FcsPlanning.IO;

/// <summary>Places the nodes that roads name by the ends of those roads' lines, which may be drawn in either direction.</summary>
internal sealed class LineEnds
{
    // Lines that end further than this from their node do not end at it. A few such lines are faults of the map, and many show that the ids are none.
    private const double MostKmFromNode = 0.2;
    private const double LeastShareFitting = 0.9;

    private readonly Dictionary<string, Coordinate> places = [];

    public LineEnds(List<RoadRow> rows)
    {
        var drawn = rows.FindAll(row => row.Lines.Count > 0);
        var ends = drawn.SelectMany(row => new[] { (Node: row.Road.From, Row: row), (Node: row.Road.To, Row: row) });
        foreach (var node in ends.GroupBy(end => end.Node, end => end.Row).Where(node => node.Count() > 1))
        {
            // The one point that most of its lines share. The two directions of one road share both their ends, which tells nothing.
            var votes = node.SelectMany(row => new[] { LineOf(row)[0], LineOf(row)[^1] })
                .CountBy(point => point)
                .OrderByDescending(vote => vote.Value)
                .ToList();
            if (votes.Count == 1 || votes[0].Value > votes[1].Value)
            {
                places[node.Key] = votes[0].Key;
            }
        }

        foreach (var row in drawn)
        {
            var line = Oriented(row);
            places.TryAdd(row.Road.From, line[0]);
            places.TryAdd(row.Road.To, line[^1]);
        }

        var fitting = drawn.Count(row => Misfit(row.Road, Oriented(row)) <= MostKmFromNode);
        FitTheirLines =
            fitting >= LeastShareFitting * rows.Count
            && rows.TrueForAll(row => row.Road.From != "" && row.Road.To != "");
    }

    public bool FitTheirLines { get; }

    public List<Node> Nodes =>
        [.. places.Select(node => new Node(node.Key) { Longitude = node.Value.X, Latitude = node.Value.Y })];

    public IReadOnlyList<(double, double)>? ShapeOf(RoadRow row) =>
        row.Lines.Count == 0 ? null : RoadShapes.Between(Oriented(row));

    private static Coordinate[] LineOf(RoadRow row) =>
        row.Lines is [var only] ? only : [.. row.Lines.SelectMany(line => line)];

    private Coordinate[] Oriented(RoadRow row)
    {
        var line = LineOf(row);
        Coordinate[] reversed = [.. line.Reverse()];
        return Misfit(row.Road, reversed) < Misfit(row.Road, line) ? reversed : line;
    }

    private double Misfit(Road road, Coordinate[] line) =>
        Globe.Km(places.GetValueOrDefault(road.From, line[0]), line[0])
        + Globe.Km(places.GetValueOrDefault(road.To, line[^1]), line[^1]);
}
