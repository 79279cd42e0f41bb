namespace FcsPlanning.IO;

/// <summary>What hangs together in a network of roads or lines.</summary>
internal static class Graphs
{
    public static HashSet<string> Reached(
        IEnumerable<string> starts,
        ILookup<string, string> next,
        Predicate<string>? mayEnter = null
    )
    {
        HashSet<string> reached = [.. starts];
        var open = new Stack<string>(reached);
        while (open.TryPop(out var node))
        {
            foreach (var other in next[node].Where(other => mayEnter?.Invoke(other) != false && reached.Add(other)))
            {
                open.Push(other);
            }
        }

        return reached;
    }

    /// <summary>The sets of nodes that can all reach each other, by Kosaraju's method.</summary>
    public static List<HashSet<string>> StrongComponents(List<(string From, string To)> arcs)
    {
        var before = arcs.ToLookup(arc => arc.To, arc => arc.From);
        HashSet<string> placed = [];
        List<HashSet<string>> components = [];
        foreach (var node in LastFinishedFirst(arcs).Where(node => !placed.Contains(node)))
        {
            components.Add(Reached([node], before, other => !placed.Contains(other)));
            placed.UnionWith(components[^1]);
        }

        return components;
    }

    // With a stack of its own, since a chain of roads can be longer than the call stack is deep.
    private static Stack<string> LastFinishedFirst(List<(string From, string To)> arcs)
    {
        var after = arcs.ToLookup(arc => arc.From, arc => arc.To);
        HashSet<string> entered = [];
        Stack<string> finished = [];
        var open = new Stack<(string Node, bool IsLeft)>(arcs.Select(arc => (arc.From, false)));
        while (open.TryPop(out var visit))
        {
            if (visit.IsLeft)
            {
                finished.Push(visit.Node);
            }
            else if (entered.Add(visit.Node))
            {
                open.Push((visit.Node, true));
                foreach (var next in after[visit.Node])
                {
                    open.Push((next, false));
                }
            }
        }

        return finished;
    }
}
