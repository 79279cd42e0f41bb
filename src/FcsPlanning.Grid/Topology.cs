namespace FcsPlanning.Grid;

/// <summary>Checks that a grid is one tree per source.</summary>
internal static class Topology
{
    private const int MostNamed = 12;

    public static IEnumerable<(string Item, string Message)> Faults(PowerGrid grid)
    {
        var known = grid.Buses.Select(bus => bus.Id).ToHashSet();
        if (grid.Sources.Count == 0 && !grid.IsAbsent)
        {
            yield return ("grid.sources", "The grid has no source. List the bus that buys from the main grid.");
        }

        foreach (var source in grid.Sources.Where(source => !known.Contains(source)))
        {
            yield return ("grid.sources", $"Unknown bus '{source}'. Add it to grid.buses, or correct the id.");
        }

        foreach (var line in grid.Lines)
        {
            foreach (var end in new[] { line.From, line.To }.Where(end => !known.Contains(end)))
            {
                yield return ($"line '{line.Id}'", $"Unknown bus '{end}'. Add it to grid.buses, or correct the id.");
            }
        }

        var (tree, closing) = Walk(grid);
        var parents = tree.ToDictionary(step => step.To, step => step.From);
        foreach (var line in closing)
        {
            yield return ($"line '{line.Id}'", DescribeLoop(line, parents));
        }

        var island = known.Except(grid.Sources).Except(parents.Keys).Order(StringComparer.Ordinal).ToList();
        if (island.Count > 0 && grid.Sources.Count > 0)
        {
            var more = island.Count > MostNamed ? $" and {island.Count - MostNamed} more" : "";
            yield return (
                "grid.buses",
                $"An island: no line leads from a source to bus {string.Join(", ", island.Take(MostNamed).Select(id => $"'{id}'"))}{more}. Add a line, or make one of them a source."
            );
        }
    }

    /// <summary>Breadth first from the sources: the lines that reach a new bus, and those that close a loop.</summary>
    public static (List<(Line Line, string From, string To)> Tree, List<Line> Closing) Walk(PowerGrid grid)
    {
        var lines = grid.Lines.OrderBy(line => line.Id, StringComparer.Ordinal).ToList();
        var ends = lines
            .Index()
            .SelectMany(l =>
                new[] { (Here: l.Item.From, There: l.Item.To, l.Index), (Here: l.Item.To, There: l.Item.From, l.Index) }
            )
            .ToLookup(end => end.Here);
        var reached = grid.Sources.ToHashSet();
        var queue = new Queue<string>(reached.Order(StringComparer.Ordinal));
        var walked = new bool[lines.Count];
        List<(Line, string, string)> tree = [];
        List<Line> closing = [];
        while (queue.TryDequeue(out var bus))
        {
            foreach (var (_, there, index) in ends[bus].Where(end => !walked[end.Index]))
            {
                walked[index] = true;
                if (reached.Add(there))
                {
                    tree.Add((lines[index], bus, there));
                    queue.Enqueue(there);
                }
                else
                {
                    closing.Add(lines[index]);
                }
            }
        }

        return (tree, closing);
    }

    private static string DescribeLoop(Line line, Dictionary<string, string> parents)
    {
        var left = UpToSource(line.From);
        var right = UpToSource(line.To);
        if (left[^1] != right[^1])
        {
            return $"It closes a loop between the sources '{left[^1]}' and '{right[^1]}': {string.Join(" - ", left.AsEnumerable().Reverse().Concat(right))}. Remove one of those lines, so that each source feeds its own tree.";
        }

        var fork = left.First(right.ToHashSet().Contains);
        var loop = left.TakeWhile(bus => bus != fork)
            .Append(fork)
            .Reverse()
            .Concat(right.TakeWhile(bus => bus != fork))
            .Append(fork);
        return $"It closes the loop {string.Join(" - ", loop)}. The grid must be radial: remove the line of that loop that is normally open.";

        List<string> UpToSource(string bus)
        {
            List<string> path = [bus];
            while (parents.TryGetValue(path[^1], out var parent))
            {
                path.Add(parent);
            }

            return path;
        }
    }
}
