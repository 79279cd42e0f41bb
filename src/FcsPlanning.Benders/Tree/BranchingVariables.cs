namespace FcsPlanning.Benders;

/// <summary>
/// All branching variables, and the propagation of their domains. The integer columns come first, and among them the schedule,
/// whose variables have their columns' numbers. Immutable.
/// </summary>
internal sealed class BranchingVariables
{
    // Lets columns that cost nothing still be ranked by their fractions.
    private const double LeastPrice = 1e-9;

    // A column's bound this near a whole number was meant to be it.
    private const double BoundRounding = 1e-9;

    private readonly PlanningProblem problem;
    private readonly Dictionary<int, double> prices;
    private readonly List<BranchingVariable> all = [];
    private readonly Dictionary<string, int> numberOfColumns = [];
    private readonly Domain root;
    private readonly List<StationCount> stationCounts;

    // Pairs of counts of which the second includes the first, in every plan.
    private readonly List<(int Part, int Whole)> nested;

    public BranchingVariables(PlanningProblem problem)
    {
        this.problem = problem;
        var first = problem.FirstStage;
        prices = first.Cost.Terms.ToDictionary();
        var chargers = first.Pools.SelectMany(pool => pool.Chargers.Variables).ToHashSet();
        foreach (var column in first.Columns.Where(column => column.IsInteger))
        {
            NumberOf(chargers.Contains(column) ? VariableKind.Chargers : VariableKind.Siting, [column.Index]);
        }

        ChargersByPeriod = [.. Enumerable.Range(0, problem.Periods).Select(AddTotals)];
        LimitTerms = [.. problem.AmbiguitySets.Select(set => set.Rows.Select(row => InCounts(row.Limit)).ToArray())];

        stationCounts = [.. NumbersOf(VariableKind.StationCount).Select(Describe)];
        nested =
        [
            .. from part in stationCounts
            from whole in stationCounts
            where whole.Includes(part)
            select (part.Variable, whole.Variable),
        ];
        root = RootDomain();
    }

    public IReadOnlyList<BranchingVariable> All => all;

    /// <summary>By period and row of its ambiguity set: the row's limit as a sum over branching variables.</summary>
    public (int Variable, double Coefficient)[][][] LimitTerms { get; }

    /// <summary>The variables of the chargers at single sites.</summary>
    public int[][] ChargersByPeriod { get; }

    private int Pools => problem.Siting.Pools;

    public IEnumerable<int> NumbersOf(VariableKind kind) =>
        Enumerable.Range(0, all.Count).Where(k => all[k].Kind == kind);

    public bool IsStation(int variable) => variable < problem.FirstStage.Schedule.Length;

    public List<Fraction> Fractions(double[] values) =>
        [
            .. all.Select((variable, k) => new Fraction(k, variable.ValueAt(values)))
                .Where(fraction => !Tolerances.IsWhole(fraction.Value)),
        ];

    public List<Fraction> Fractions(VariableKind kind, double[] values) =>
        Fractions(values).FindAll(fraction => all[fraction.Variable].Kind == kind);

    /// <summary>The stations and upgrades as a key, or null while some are fractions.</summary>
    public string? SitingOf(double[] values)
    {
        var siting = NumbersOf(VariableKind.Siting).Select(k => all[k].ValueAt(values)).ToList();
        return siting.TrueForAll(Tolerances.IsWhole)
            ? string.Join(' ', siting.Select(value => (long)Math.Round(value)))
            : null;
    }

    public bool HaveSameStations(int period, double[] one, double[] other) =>
        Enumerable.Range(period * Pools, Pools).All(x => Math.Abs(one[x] - other[x]) < 0.5);

    /// <summary>The node in which stations and upgrades have their values at a point.</summary>
    public TreeNode FixingSiting(double[] values) =>
        NumbersOf(VariableKind.Siting)
            .Aggregate(TreeNode.Root, (node, k) => node.Fixing(k, Math.Round(all[k].ValueAt(values))));

    public TreeNode FixingSchedule(double[] point) =>
        problem.FirstStage.Schedule.Aggregate(TreeNode.Root, (node, x) => node.Fixing(x.Index, point[x.Index]));

    /// <summary>The narrowest domain that holds a point.</summary>
    public Domain Around(double[] values) =>
        new(
            [.. all.Select(variable => Math.Floor(variable.ValueAt(values) + Tolerances.Integrality))],
            [.. all.Select(variable => Math.Ceiling(variable.ValueAt(values) - Tolerances.Integrality))]
        );

    /// <summary>Null if the node's schedule is fixed, or its domain is empty.</summary>
    public int? FirstFreeStation(TreeNode node) =>
        DomainOf(node) is { } domain
            ? problem.FirstStage.Schedule.FirstOrDefault(x => !domain.IsFixed(x.Index))?.Index
            : null;

    /// <summary>A node's bounds, with what they imply for the counts of stations; null if they cross.</summary>
    public Domain? DomainOf(TreeNode node)
    {
        double[] lower = [.. root.Lower];
        double[] upper = [.. root.Upper];
        foreach (var (_, k, least, most) in node.Path)
        {
            lower[k] = Math.Max(lower[k], least);
            upper[k] = Math.Min(upper[k], most);
        }

        Propagate(lower, upper);
        return lower.Zip(upper).Any(range => range.First > range.Second) ? null : new Domain(lower, upper);
    }

    private void Propagate(double[] lower, double[] upper)
    {
        // A station that stands stays, and one that does not has not stood before.
        var schedule = problem.FirstStage.Schedule.Length;
        for (var x = Pools; x < schedule; x++)
        {
            lower[x] = Math.Max(lower[x], lower[x - Pools]);
        }

        for (var x = schedule - 1; x >= Pools; x--)
        {
            upper[x - Pools] = Math.Min(upper[x - Pools], upper[x]);
        }

        foreach (var (k, _, _) in stationCounts)
        {
            lower[k] = Math.Max(lower[k], all[k].ValueAt(lower));
            upper[k] = Math.Min(upper[k], all[k].ValueAt(upper));
        }

        foreach (var (part, whole) in nested)
        {
            lower[whole] = Math.Max(lower[whole], lower[part]);
            upper[part] = Math.Min(upper[part], upper[whole]);
        }
    }

    private Domain RootDomain()
    {
        var columns = problem.FirstStage.Columns;
        double[] lower =
        [
            .. all.Select(variable =>
                variable.Columns.Sum(column => Math.Ceiling(columns[column].Lower - BoundRounding))
            ),
        ];
        double[] upper =
        [
            .. all.Select(variable =>
                variable.Columns.Sum(column => Math.Floor(columns[column].Upper + BoundRounding))
            ),
        ];
        foreach (var count in problem.Siting.Coverage.IsComplete ? stationCounts : [])
        {
            lower[count.Variable] = Math.Max(lower[count.Variable], DisjointCoverSets(count.Pools));
        }

        return new Domain(lower, upper);
    }

    /// <summary>Each of these needs a station of its own among the sites.</summary>
    private int DisjointCoverSets(HashSet<int> sites)
    {
        HashSet<int> taken = [];
        var count = 0;
        var within = problem.Traffic.Trips.SelectMany(trip => trip.CoverSets).Where(set => set.All(sites.Contains));
        foreach (var set in within.OrderBy(set => set.Length))
        {
            if (!set.Any(taken.Contains))
            {
                taken.UnionWith(set);
                count++;
            }
        }

        return count;
    }

    /// <summary>Adds a period's totals of stations and of chargers for each class, and gives the variables of its chargers by pool.</summary>
    private int[] AddTotals(int period)
    {
        var pools = problem.FirstStage.Pools;
        int[] chargers = [.. pools.Select(pool => pool.Chargers.Variables[period].Index)];
        foreach (var alike in pools.GroupBy(pool => pool.Class))
        {
            NumberOf(VariableKind.StationCount, alike.Select(pool => pool.Open.Variables[period].Index));
            NumberOf(VariableKind.ChargerTotal, alike.Select(pool => pool.Chargers.Variables[period].Index));
        }

        return Array.ConvertAll(chargers, column => NumberOf(VariableKind.Chargers, [column]));
    }

    /// <summary>A limit's terms of one period with one coefficient count the stations on a route.</summary>
    private (int, double)[] InCounts(LinearForm limit)
    {
        var routes = limit.Terms.GroupBy(term => (Period: term.Column / Pools, term.Coefficient), term => term.Column);
        return [.. routes.Select(columns => (NumberOf(VariableKind.StationCount, columns), columns.Key.Coefficient))];
    }

    /// <summary>Adds the variable unless one has these columns already.</summary>
    private int NumberOf(VariableKind kind, IEnumerable<int> columns)
    {
        int[] sorted = [.. columns.Order()];
        var key = string.Join(',', sorted);
        if (numberOfColumns.TryAdd(key, all.Count))
        {
            var price = sorted.Average(column => Math.Abs(prices.GetValueOrDefault(column)));
            all.Add(new BranchingVariable(kind, sorted, LeastPrice + price));
        }

        return numberOfColumns[key];
    }

    private StationCount Describe(int k) =>
        new(k, all[k].Columns[0] / Pools, [.. all[k].Columns.Select(column => column % Pools)]);

    private sealed record StationCount(int Variable, int Period, HashSet<int> Pools)
    {
        public bool Includes(StationCount other) =>
            Variable != other.Variable && Period >= other.Period && Pools.IsSupersetOf(other.Pools);
    }
}
