namespace FcsPlanning.Benders;

/// <summary>A penalty for each set of a spacing rule in which no pool is open. It belongs to one thread.</summary>
internal sealed class SpacingCost : IScheduleCost
{
    private readonly double penalty;
    private readonly int[][] setsOfColumn;
    private readonly int[] openInSet;
    private int emptySets;

    public SpacingCost(Siting siting, double[] schedule, double penalty)
    {
        this.penalty = penalty;
        var sets = siting
            .Rules.SelectMany(rule =>
                rule.Sets.Select(set =>
                    Array.ConvertAll(siting.PoolsFor(rule, set), pool => rule.Period * siting.Pools + pool)
                )
            )
            .ToList();
        var members = sets.SelectMany((columns, set) => columns.Select(column => (column, set)))
            .ToLookup(one => one.column, one => one.set);
        setsOfColumn = [.. schedule.Select((_, column) => members[column].ToArray())];
        openInSet = [.. sets.Select(columns => columns.Count(column => schedule[column] == 1))];
        emptySets = openInSet.Count(open => open == 0);
    }

    public double Cost => penalty * emptySets;

    public void Change(int column, int change)
    {
        foreach (var set in setsOfColumn[column])
        {
            emptySets -= openInSet[set] == 0 ? 1 : 0;
            openInSet[set] += change;
            emptySets += openInSet[set] == 0 ? 1 : 0;
        }
    }
}
