using NetTopologySuite.Geometries;

namespace FcsPlanning.IO;

/// <summary>Makes a network of lines. They meet where they share a point, and not where they only cross, as at a bridge.</summary>
internal static class LineJoiner
{
    private const int KmDecimals = 6;

    /// <param name="rows">The lines.</param>
    /// <param name="measures">Whether lengths come from the lines, and not from the rows.</param>
    public static RoadReading Join(List<RoadRow> rows, bool measures)
    {
        var uses = rows.SelectMany(row => row.Lines)
            .SelectMany(line => line)
            .CountBy(point => (point.X, point.Y))
            .Where(point => point.Value > 1);
        var shared = uses.Select(point => point.Key).ToHashSet();
        Dictionary<(double, double), Node> nodes = [];
        List<Road> roads = [];
        foreach (var row in rows)
        {
            var drawnKm = row.Lines.Sum(Globe.Km);
            var scale = measures || drawnKm == 0 ? 1 : row.Road.Km / drawnKm;
            roads.AddRange(
                row.Lines.SelectMany(line => Split(line, shared))
                    .Select(part =>
                        row.Road with
                        {
                            From = NodeAt(part[0]),
                            To = NodeAt(part[^1]),
                            Km = Math.Round(scale * Globe.Km(part), KmDecimals),
                            Shape = RoadShapes.Between(part),
                        }
                    )
            );
        }

        return new RoadReading(CaseTools.JoinDirections(roads), [.. nodes.Values], []) { HasMadeUpIds = true };

        string NodeAt(Coordinate point)
        {
            nodes.TryAdd(
                (point.X, point.Y),
                new Node(Invariant($"n{nodes.Count + 1}")) { Longitude = point.X, Latitude = point.Y }
            );
            return nodes[(point.X, point.Y)].Id;
        }
    }

    /// <summary>Ties each loose end to a road that it nearly touches. Drawn maps are seldom exact.</summary>
    public static (PlanningCase Case, int Tied) TieLooseEnds(PlanningCase planning, double withinKm)
    {
        var map = new RoadMap(planning, reuseKm: withinKm);
        var degrees = planning
            .Roads.SelectMany(road => new[] { road.From, road.To })
            .CountBy(node => node)
            .ToDictionary();
        Dictionary<string, string> tiedTo = [];
        foreach (var node in planning.Nodes.Where(node => degrees.GetValueOrDefault(node.Id) == 1))
        {
            var near = map.Nearest(Globe.PlaceOf(node)!, withinKm, road => road.From != node.Id && road.To != node.Id);
            var other = near is null ? node.Id : Final(map.NodeAt(near, $"{node.Id}t"));
            if (other != node.Id)
            {
                tiedTo[node.Id] = other;
            }
        }

        var split = map.Apply();
        var roads = split.Roads.Select(road => road with { From = Final(road.From), To = Final(road.To) });
        return (
            split with
            {
                Roads = [.. roads],
                Nodes = [.. split.Nodes.Where(node => !tiedTo.ContainsKey(node.Id))],
            },
            tiedTo.Count
        );

        string Final(string node) => tiedTo.TryGetValue(node, out var other) ? Final(other) : node;
    }

    /// <summary>Roads of one class and direction that only continue each other become one.</summary>
    public static PlanningCase MergeChains(PlanningCase planning)
    {
        var places = planning.Nodes.ToDictionary(node => node.Id);
        var roads = planning.Roads;
        var at = roads
            .Index()
            .SelectMany(road => new[] { (road.Item.From, road.Index), (From: road.Item.To, road.Index) })
            .ToLookup(end => end.From, end => end.Index);
        var isUsed = new bool[roads.Count];
        List<Road> merged = [];
        foreach (var first in Enumerable.Range(0, roads.Count).Where(road => !isUsed[road]))
        {
            isUsed[first] = true;
            var ahead = Follow(roads[first], isForward: true);
            var behind = Follow(RoadShapes.Reversed(roads[first]), isForward: false);
            merged.Add(Concatenate([.. behind.Select(RoadShapes.Reversed).Reverse(), roads[first], .. ahead], places));
        }

        var kept = CaseTools.NodesOf(merged).ToHashSet();
        return planning with { Roads = merged, Nodes = [.. planning.Nodes.Where(node => kept.Contains(node.Id))] };

        // The roads after one, each turned to start where the last ends.
        List<Road> Follow(Road last, bool isForward)
        {
            List<Road> chain = [];
            while (at[last.To].Count() == 2 && at[last.To].Where(road => !isUsed[road]).ToList() is [var index])
            {
                var next = roads[index];
                var startsHere = next.From == last.To;
                if (next.Class != last.Class || next.OneWay != last.OneWay || (next.OneWay && startsHere != isForward))
                {
                    break;
                }

                isUsed[index] = true;
                last = startsHere ? next : RoadShapes.Reversed(next);
                chain.Add(last);
            }

            return chain;
        }
    }

    private static Road Concatenate(List<Road> chain, Dictionary<string, Node> places) =>
        chain[0] with
        {
            To = chain[^1].To,
            Km = Math.Round(chain.Sum(road => road.Km), KmDecimals),
            Shape = RoadShapes.Between([
                .. chain.SelectMany((road, k) => RoadShapes.LineOf(road, places)!.Skip(k == 0 ? 0 : 1)),
            ]),
        };

    private static IEnumerable<Coordinate[]> Split(Coordinate[] line, HashSet<(double, double)> shared)
    {
        var start = 0;
        for (var end = 1; end < line.Length; end++)
        {
            if (end == line.Length - 1 || shared.Contains((line[end].X, line[end].Y)))
            {
                yield return line[start..(end + 1)];
                start = end;
            }
        }
    }
}
