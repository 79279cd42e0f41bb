namespace FcsPlanning.Benders;

/// <summary>Rows that are in the master only while they matter. Each belongs to an owner, by which it is found again.</summary>
internal sealed class LazyRows(Model master)
{
    // In nodes. Removing rows makes the solver factorise again, so they leave in batches.
    private const int AgeLimit = 40;
    private const int NodesPerSweep = AgeLimit / 2;

    private readonly Dictionary<object, Entry> byOwner = new(ReferenceEqualityComparer.Instance);
    private readonly List<Entry> entries = [];
    private int nodes;

    public Row? Find(object owner) => byOwner.GetValueOrDefault(owner)?.Row;

    public IEnumerable<(T Owner, Row Row)> OwnedBy<T>() =>
        entries.Where(entry => entry.Owner is T).Select(entry => ((T)entry.Owner, entry.Row));

    /// <summary>False if the row is there already.</summary>
    public bool Add(object owner, LinearForm form, double lower, double upper)
    {
        if (byOwner.ContainsKey(owner))
        {
            return false;
        }

        var entry = new Entry(owner, master.Add("lazy", form, lower, upper)) { LastBinding = nodes };
        byOwner[owner] = entry;
        entries.Add(entry);
        return true;
    }

    /// <summary>Notes which rows bind, and now and then drops those that have long been idle.</summary>
    /// <param name="solution">A node's first optimum.</param>
    /// <param name="binding">Told of each binding row's owner and dual.</param>
    /// <returns>Whether any row was dropped.</returns>
    public bool Age(Solution solution, Action<object, double> binding)
    {
        nodes++;
        foreach (var entry in entries.Where(entry => solution.Duals[entry.Row.Index] != 0))
        {
            entry.LastBinding = nodes;
            binding(entry.Owner, solution.Duals[entry.Row.Index]);
        }

        if (nodes % NodesPerSweep != 0)
        {
            return false;
        }

        // Only slack rows go, which keeps the basis.
        var idle = entries.FindAll(entry => nodes - entry.LastBinding > AgeLimit && IsSlack(entry.Row, solution));
        master.Remove(idle.Select(entry => entry.Row));
        idle.ForEach(entry => byOwner.Remove(entry.Owner));
        entries.RemoveAll(entry => entry.Row.Index < 0);
        return idle.Count > 0;
    }

    private static bool IsSlack(Row row, Solution solution)
    {
        var activity = row.Terms.ValueAt(solution.Values);
        return activity > row.Lower + Tolerances.Feasibility && activity < row.Upper - Tolerances.Feasibility;
    }

    private sealed record Entry(object Owner, Row Row)
    {
        public int LastBinding { get; set; }
    }
}
