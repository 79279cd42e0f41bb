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
internal sealed record Tally(TallyKind Kind, int[] Columns)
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
    private readonly List<Tally> all;
    private readonly Dictionary<string, int> numbers;
    private readonly List<(int Part, int Whole)> nested;

    public Tallies(PlanningProblem problem)
    {
        this.problem = problem;
        var first = problem.FirstStage;
        var chargers = first.Stations.SelectMany(station => station.Chargers.Variables).ToHashSet();
        all = [.. first.Model.Variables.Where(column => column.IsInteger).Select(column => new Tally(chargers.Contains(column) ? TallyKind.Chargers : TallyKind.Siting, [column.Index]))];
        numbers = all.Index().ToDictionary(tally => Key(tally.Item.Columns), tally => tally.Index);
        for (var p = 0; p < problem.Periods && Sites > 0; p++)
        {
            NumberOf(TallyKind.Stations, first.Stations.Select(station => station.Open.Variables[p].Index));
            NumberOf(TallyKind.ChargerTotal, first.Stations.Select(station => station.Chargers.Variables[p].Index));
        }

        // A limit's terms with one coefficient count the stations on a route.
        LimitTerms = Array.ConvertAll(problem.Sets, set => Array.ConvertAll(set.Rows, row => row.Limit.Terms
            .GroupBy(term => (Period: term.Column / Sites, term.Coefficient), term => term.Column)
            .Select(alike => (NumberOf(TallyKind.Stations, alike), alike.Key.Coefficient)).ToArray()));
        var counts = all.Index().Where(tally => tally.Item.Kind == TallyKind.Stations)
            .Select(tally => (tally.Index, Period: tally.Item.Columns[0] / Sites, Sites: tally.Item.Columns.Select(column => column % Sites).ToHashSet())).ToList();
        nested = [.. counts.SelectMany(part => counts.Where(whole => whole.Index != part.Index && whole.Period >= part.Period && whole.Sites.IsSupersetOf(part.Sites)).Select(whole => (part.Index, whole.Index)))];
    }

    public IReadOnlyList<Tally> All => all;

    /// <summary>By period and row of its ambiguity set: the row's limit as a sum over tallies.</summary>
    public (int Tally, double Coefficient)[][][] LimitTerms { get; }

    private int Sites => problem.Traffic.Sites.Count;

    /// <summary>The box of a chain of restrictions, with what they imply for the counts of stations; null if it is empty.</summary>
    public Box? BoxOf(Restriction? restrictions)
    {
        var columns = problem.FirstStage.Model.Variables;
        var (lower, upper) = (new double[all.Count], new double[all.Count]);
        for (var k = 0; k < all.Count; k++)
        {
            foreach (var column in all[k].Columns)
            {
                (lower[k], upper[k]) = (lower[k] + Math.Ceiling(columns[column].Lower - 1e-9), upper[k] + Math.Floor(columns[column].Upper + 1e-9));
            }
        }

        for (var step = restrictions; step is not null; step = step.Earlier)
        {
            (lower[step.Tally], upper[step.Tally]) = (Math.Max(lower[step.Tally], step.Lower), Math.Min(upper[step.Tally], step.Upper));
        }

        Propagate(lower, upper);
        return lower.Zip(upper).Any(range => range.First > range.Second) ? null : new Box(lower, upper);
    }

    private static string Key(IEnumerable<int> columns) => string.Join(',', columns);

    private void Propagate(double[] lower, double[] upper)
    {
        var schedule = problem.FirstStage.Schedule.Length;
        for (var (j, back) = (Sites, schedule - 1); j < schedule; j++, back--)
        {
            (lower[j], upper[back - Sites]) = (Math.Max(lower[j], lower[j - Sites]), Math.Min(upper[back - Sites], upper[back]));
        }

        foreach (var (k, tally) in all.Index().Where(tally => tally.Item.Kind == TallyKind.Stations))
        {
            (lower[k], upper[k]) = (Math.Max(lower[k], tally.ValueAt(lower)), Math.Min(upper[k], tally.ValueAt(upper)));
        }

        foreach (var (part, whole) in nested)
        {
            (lower[whole], upper[part]) = (Math.Max(lower[whole], lower[part]), Math.Min(upper[part], upper[whole]));
        }
    }

    private int NumberOf(TallyKind kind, IEnumerable<int> columns)
    {
        int[] sorted = [.. columns.Order()];
        if (numbers.TryAdd(Key(sorted), all.Count))
        {
            all.Add(new Tally(kind, sorted));
        }

        return numbers[Key(sorted)];
    }
}
