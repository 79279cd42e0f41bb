namespace FcsPlanning.Benders;

internal enum TallyKind
{
    /// <summary>A station, a line upgrade, or any other whole number but chargers.</summary>
    Siting,

    /// <summary>The stations at some sites in one period.</summary>
    Stations,

    /// <summary>The chargers at some sites in one period.</summary>
    ChargerTotal,

    /// <summary>The chargers at one site.</summary>
    Chargers,
}

/// <summary>A whole number to branch on: one integer column, or a sum of them.</summary>
/// <param name="Kind">What it counts.</param>
/// <param name="Columns">Its columns.</param>
/// <param name="Price">The objective's mean coefficient on them.</param>
internal sealed record Tally(TallyKind Kind, int[] Columns, double Price)
{
    public double ValueAt(double[] values)
    {
        var sum = 0.0;
        foreach (var column in Columns)
        {
            sum += values[column];
        }

        return sum;
    }
}

/// <summary>All tallies. The integer columns come first, and among them the schedule, whose tallies have their columns' numbers.</summary>
internal sealed class Tallies
{
    private readonly PlanningProblem problem;
    private readonly Dictionary<int, double> prices;
    private readonly List<Tally> all;
    private readonly double[] rootLower;
    private readonly Dictionary<string, int> numbers;
    private readonly List<(int Part, int Whole)> nested;

    public Tallies(PlanningProblem problem)
    {
        this.problem = problem;
        var first = problem.FirstStage;
        var chargers = first.Stations.SelectMany(station => station.Chargers.Variables).ToHashSet();
        prices = first.Model.Objective.Terms.ToDictionary();
        all =
        [
            .. first
                .Model.Variables.Where(column => column.IsInteger)
                .Select(column =>
                    Create(chargers.Contains(column) ? TallyKind.Chargers : TallyKind.Siting, [column.Index])
                ),
        ];
        numbers = all.Index().ToDictionary(tally => Key(tally.Item.Columns), tally => tally.Index);
        ChargersByPeriod =
        [
            .. Enumerable
                .Range(0, problem.Periods)
                .Select(p =>
                    Array.ConvertAll(first.Stations, station => numbers[Key([station.Chargers.Variables[p].Index])])
                ),
        ];
        for (var p = 0; p < problem.Periods && Sites > 0; p++)
        {
            NumberOf(TallyKind.Stations, first.Stations.Select(station => station.Open.Variables[p].Index));
            NumberOf(TallyKind.ChargerTotal, first.Stations.Select(station => station.Chargers.Variables[p].Index));
        }

        // A limit's terms with one coefficient count the stations on a route.
        LimitTerms = Array.ConvertAll(problem.Sets, set =>
            Array.ConvertAll(set.Rows, row =>
                row.Limit.Terms.GroupBy(term => (Period: term.Column / Sites, term.Coefficient), term => term.Column)
                    .Select(alike => (NumberOf(TallyKind.Stations, alike), alike.Key.Coefficient))
                    .ToArray()
            )
        );
        var counts = all.Index()
            .Where(tally => tally.Item.Kind == TallyKind.Stations)
            .Select(tally =>
                (
                    tally.Index,
                    Period: tally.Item.Columns[0] / Sites,
                    Sites: tally.Item.Columns.Select(column => column % Sites).ToHashSet()
                )
            )
            .ToList();
        Counts =
        [
            .. LimitTerms
                .SelectMany(rows => rows)
                .SelectMany(terms => terms)
                .Select(term => term.Tally)
                .Distinct()
                .OrderBy(k => (all[k].Columns[0] / Sites, all[k].Columns.Length)),
        ];
        rootLower = new double[all.Count];
        foreach (var count in counts)
        {
            rootLower[count.Index] = problem.Siting.Coverage.IsComplete ? DisjointCoverSets(count.Sites) : 0;
        }

        nested =
        [
            .. counts.SelectMany(part =>
                counts
                    .Where(whole =>
                        whole.Index != part.Index && whole.Period >= part.Period && whole.Sites.IsSupersetOf(part.Sites)
                    )
                    .Select(whole => (part.Index, whole.Index))
            ),
        ];
    }

    public IReadOnlyList<Tally> All => all;

    /// <summary>By period and row of its ambiguity set: the row's limit as a sum over tallies.</summary>
    public (int Tally, double Coefficient)[][][] LimitTerms { get; }

    /// <summary>The tallies on which limits depend, early periods and short routes first.</summary>
    public int[] Counts { get; }

    /// <summary>The tallies of the chargers at single sites.</summary>
    public int[][] ChargersByPeriod { get; }

    private int Sites => problem.Traffic.Sites.Count;

    /// <summary>The stations and upgrades as a key, or null while some are fractions.</summary>
    public string? SitingOf(double[] values)
    {
        var siting = all.Where(tally => tally.Kind == TallyKind.Siting).Select(tally => tally.ValueAt(values)).ToList();
        return siting.TrueForAll(Relaxation.IsWhole)
            ? string.Join(' ', siting.Select(value => (long)Math.Round(value)))
            : null;
    }

    public bool HaveSameStations(int period, double[] one, double[] other) =>
        Enumerable.Range(period * Sites, Sites).All(x => Math.Abs(one[x] - other[x]) < 0.5);

    /// <summary>The node in which all tallies of a kind have their values at a point.</summary>
    public TreeNode Fixing(TallyKind kind, double[] values) =>
        all.Index()
            .Where(tally => tally.Item.Kind == kind)
            .Aggregate(TreeNode.Root, (node, tally) =>
                node.Within(tally.Index, Math.Round(tally.Item.ValueAt(values)), Math.Round(tally.Item.ValueAt(values)))
            );

    public TreeNode FixingSchedule(double[] point) =>
        problem.FirstStage.Schedule.Aggregate(TreeNode.Root, (node, x) =>
            node.Within(x.Index, point[x.Index], point[x.Index])
        );

    /// <summary>The box of a chain of restrictions, with what they imply for the counts of stations; null if it is empty.</summary>
    public Box? BoxOf(Restriction? restrictions)
    {
        var columns = problem.FirstStage.Model.Variables;
        var lower = new double[all.Count];
        var upper = new double[all.Count];
        for (var k = 0; k < all.Count; k++)
        {
            foreach (var column in all[k].Columns)
            {
                lower[k] = lower[k] + Math.Ceiling(columns[column].Lower - 1e-9);
                upper[k] = upper[k] + Math.Floor(columns[column].Upper + 1e-9);
            }
        }

        for (var step = restrictions; step is not null; step = step.Earlier)
        {
            lower[step.Tally] = Math.Max(lower[step.Tally], step.Lower);
            upper[step.Tally] = Math.Min(upper[step.Tally], step.Upper);
        }

        Propagate(lower, upper);
        return lower.Zip(upper).Any(range => range.First > range.Second) ? null : new Box(lower, upper);
    }

    private static string Key(IEnumerable<int> columns) => string.Join(',', columns);

    /// <summary>Each of these needs a station of its own among the sites.</summary>
    private int DisjointCoverSets(HashSet<int> sites)
    {
        HashSet<int> taken = [];
        var within = problem
            .Traffic.Trips.SelectMany(trip => trip.CoverSets)
            .Where(set => set.All(sites.Contains))
            .OrderBy(set => set.Length);
        return within.Count(set => !taken.Overlaps(set) && set.All(taken.Add));
    }

    private Tally Create(TallyKind kind, int[] columns) =>
        new(kind, columns, 1e-9 + columns.Average(column => Math.Abs(prices.GetValueOrDefault(column))));

    private void Propagate(double[] lower, double[] upper)
    {
        var schedule = problem.FirstStage.Schedule.Length;
        for (var (j, back) = (Sites, schedule - 1); j < schedule; j++, back--)
        {
            lower[j] = Math.Max(lower[j], lower[j - Sites]);
            upper[back - Sites] = Math.Min(upper[back - Sites], upper[back]);
        }

        foreach (var (k, tally) in all.Index().Where(tally => tally.Item.Kind == TallyKind.Stations))
        {
            lower[k] = Math.Max(Math.Max(lower[k], rootLower[k]), tally.ValueAt(lower));
            upper[k] = Math.Min(upper[k], tally.ValueAt(upper));
        }

        foreach (var (part, whole) in nested)
        {
            lower[whole] = Math.Max(lower[whole], lower[part]);
            upper[part] = Math.Min(upper[part], upper[whole]);
        }
    }

    private int NumberOf(TallyKind kind, IEnumerable<int> columns)
    {
        int[] sorted = [.. columns.Order()];
        if (numbers.TryAdd(Key(sorted), all.Count))
        {
            all.Add(Create(kind, sorted));
        }

        return numbers[Key(sorted)];
    }
}
