namespace FcsPlanning.Benders;

/// <summary>Rows that are in the master only while they matter. Each belongs to an owner, by which it is found again.</summary>
internal sealed class LazyRows(Model master)
{
    private const int Patience = 40;
    private const double Slack = 1e-6;

    private readonly Dictionary<object, Entry> byOwner = new(ReferenceEqualityComparer.Instance);
    private readonly List<Entry> entries = [];
    private int solves;

    public Row? Find(object owner) => byOwner.GetValueOrDefault(owner)?.Row;

    /// <summary>False if the row is there already.</summary>
    public bool Add(object owner, LinearForm form, double lower, double upper)
    {
        if (byOwner.ContainsKey(owner))
        {
            return false;
        }

        entries.Add(byOwner[owner] = new Entry(owner, master.Add("lazy", form, lower, upper)) { LastBinding = solves });
        return true;
    }

    /// <summary>Notes which rows bind, and now and then drops those that have long been idle. Only slack rows go, which keeps the basis.</summary>
    /// <returns>Whether any row was dropped.</returns>
    public bool Age(Solution solution, Action<object, double> binding)
    {
        solves++;
        foreach (var entry in entries.Where(entry => solution.Duals[entry.Row.Index] != 0))
        {
            entry.LastBinding = solves;
            binding(entry.Owner, solution.Duals[entry.Row.Index]);
        }

        if (solves % (Patience / 2) == 0)
        {
            var idle = entries.FindAll(entry =>
                solves - entry.LastBinding > Patience
                && entry.Row.Terms.ValueAt(solution.Values) is var value
                && value > entry.Row.Lower + Slack
                && value < entry.Row.Upper - Slack
            );
            master.Remove(idle.Select(entry => entry.Row));
            idle.ForEach(entry => byOwner.Remove(entry.Owner));
            return entries.RemoveAll(entry => entry.Row.Index < 0) > 0;
        }

        return false;
    }

    private sealed record Entry(object Owner, Row Row)
    {
        public int LastBinding { get; set; }
    }
}
