namespace FcsPlanning.IO;

/// <summary>Looks at a network as a whole: its ids, its pieces, and its lengths against its coordinates.</summary>
internal static class RoadChecks
{
    // A road is at least the straight line between its ends, and hardly ever three times that. Each wrong unit is off by more.
    private const double LeastWinding = 0.7;
    private const double MostWinding = 3;

    // Places are often a town's centre and not its junction, so shorter distances tell nothing.
    private const double PlaceErrorKm = 20;

    /// <summary>Merges ids that can only be one name, and refuses those that may be one or two.</summary>
    public static List<Road> WithOneSpelling(List<Road> roads, string path, ImportRun run)
    {
        var ids = CaseTools.NodesOf(roads).ToList();
        var joined = roads.Where(road =>
            road.From != road.To && IdSpellings.SameName(road.From) == IdSpellings.SameName(road.To)
        );
        var areApart = joined.Select(road => IdSpellings.SameName(road.From)).ToHashSet();
        var first = ids.GroupBy(IdSpellings.SameName)
            .Where(name => !areApart.Contains(name.Key))
            .SelectMany(name => name.Skip(1).Select(id => KeyValuePair.Create(id, name.First())))
            .ToDictionary();

        var alike = ids.DistinctBy(IdSpellings.SameName)
            .GroupBy(IdSpellings.Likeness)
            .Where(group => group.Count() > 1)
            .ToList();
        if (alike.Count > 0)
        {
            var pairs = alike.ConvertAll(group => string.Join(" and ", group.Select(id => $"'{id}'")));
            throw new InputException(
                path,
                $"These ids differ only in accents or leading zeros: {ImportRun.Some(pairs)}. Spell them alike if each pair is one node, or give --exact-ids if they are two."
            );
        }

        if (first.Count == 0)
        {
            return roads;
        }

        run.Note(
            $"{path}: some ids differ only in case, width or how an accent is stored; read {IdSpellings.Describe(first)}. Give --exact-ids if they are other nodes."
        );
        return CaseTools.JoinDirections(
            roads.Select(road =>
                road with
                {
                    From = first.GetValueOrDefault(road.From, road.From),
                    To = first.GetValueOrDefault(road.To, road.To),
                }
            )
        );
    }

    /// <summary>The sets of nodes that roads tie together in any direction, the longest first.</summary>
    public static List<(HashSet<string> Nodes, double Km)> Pieces(IReadOnlyList<Road> roads) =>
        Components(roads, followsOneWay: false);

    /// <summary>The same for nodes that can all be driven to from each other.</summary>
    public static List<(HashSet<string> Nodes, double Km)> DrivablePieces(IReadOnlyList<Road> roads) =>
        Components(roads, followsOneWay: true);

    public static void NotePieces(IReadOnlyList<Road> roads, ImportRun run)
    {
        var pieces = Pieces(roads);
        if (pieces.Count > 1)
        {
            var others = pieces
                .Skip(1)
                .Select(piece => Invariant($"{piece.Km:N1} km around '{piece.Nodes.First()}'"))
                .ToList();
            run.Note(
                $"The roads fall into {pieces.Count:N0} pieces. The largest has {pieces[0].Km:N1} km, and the others {ImportRun.Some(others)}. --largest-piece keeps only that one."
            );
        }

        if (
            roads.Any(road => road.OneWay)
            && DrivablePieces(roads)[0] is { } drivable
            && drivable.Nodes.Count < pieces[0].Nodes.Count
        )
        {
            run.Note(
                $"Because of one-way roads, a round trip is sure to exist only within {drivable.Km:N1} km of the {pieces[0].Km:N1} km."
            );
        }
    }

    /// <exception cref="InputException">The unit is in doubt, and the coordinates show it to be wrong.</exception>
    public static void CompareWithCoordinates(
        PlanningCase planning,
        string path,
        LengthUnit? doubtfulUnit,
        ImportRun run
    )
    {
        var nodes = planning.Nodes.DistinctBy(node => node.Id).ToDictionary(node => node.Id);
        var measured = planning
            .Roads.Select(road => (Road: road, Km: RoadShapes.LineOf(road, nodes) is { } line ? Globe.Km(line) : 0))
            .Where(one => one.Km > 0)
            .ToList();
        if (measured.Count == 0)
        {
            return;
        }

        var winding = measured.Select(one => one.Road.Km / one.Km).Order().ElementAt(measured.Count / 2);
        if (winding is < LeastWinding or > MostWinding)
        {
            var message = Invariant($"Its roads are {winding:G4} times as long as their coordinates say.");
            if (doubtfulUnit is { } taken)
            {
                var likely = Enum.GetValues<LengthUnit>()
                    .MinBy(unit => Math.Abs(Math.Log(winding * Lengths.KmIn(unit) / Lengths.KmIn(taken))));
                throw new InputException(
                    path,
                    $"{message} The unit in config.csv seems wrong; give --length-unit {likely.ToString().ToLowerInvariant()}."
                );
            }

            run.Note(
                $"{path}: {message} Check the unit of the lengths, and that longitude and latitude are not swapped."
            );
            return;
        }

        var tooShort = measured.FindAll(one => one.Road.Km < LeastWinding * one.Km - PlaceErrorKm);
        if (tooShort.Count > 0)
        {
            var names = tooShort.ConvertAll(one =>
                Invariant($"{one.Road.From}-{one.Road.To} ({one.Road.Km:N0} km against {one.Km:N0})")
            );
            run.Note(
                $"{path}: these roads are far shorter than the straight line between their ends, so a length or a place is wrong: {ImportRun.Some(names)}."
            );
        }
    }

    private static List<(HashSet<string> Nodes, double Km)> Components(IReadOnlyList<Road> roads, bool followsOneWay)
    {
        var back = roads.Where(road => !followsOneWay || !road.OneWay).Select(road => (road.To, road.From));
        var components = Graphs.StrongComponents([.. roads.Select(road => (road.From, road.To)), .. back]);
        var leaving = roads.ToLookup(road => road.From);
        return
        [
            .. components
                .Select(nodes =>
                    (
                        Nodes: nodes,
                        Km: nodes
                            .SelectMany(node => leaving[node])
                            .Where(road => nodes.Contains(road.To))
                            .Sum(road => road.Km)
                    )
                )
                .OrderByDescending(piece => piece.Km),
        ];
    }
}
