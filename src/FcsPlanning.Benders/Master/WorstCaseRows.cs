namespace FcsPlanning.Benders;

/// <summary>
/// One period's worst case in the master: W ≥ Σ πₛ Qₛ for distributions π that lie in the set of every schedule in the current box.
/// That needs no product of a dual variable and a station, and so no big number.
/// </summary>
internal sealed class WorstCaseRows : IDisposable
{
    // For HiGHS, a row that does not hold in this box is moved out of reach, not freed: the basis then stays dual feasible.
    private const double OutOfReach = -1e7;

    private readonly DistributionSet set;
    private readonly WorstCaseSearch search;
    private readonly WorstCaseSearch emptiness;
    private readonly LazyRows lazy;
    private readonly Variable[] scenarioCosts;
    private readonly List<Distribution> known = [];
    private double[] limits = [];
    private double[] lastCosts;
    private double[] witness = [];

    public WorstCaseRows(Decomposition parts, int period, Model master, LazyRows lazy, ISolver solver)
    {
        var problem = parts.Problem;
        set = problem.Sets[period];
        this.lazy = lazy;
        search = new WorstCaseSearch(solver, set);
        emptiness = new WorstCaseSearch(solver, set);
        LinearForm[] floors = [.. Enumerable.Range(0, problem.Scenarios).Select(s => parts.Floor.Under(period, s))];
        var ranges = Array.ConvertAll(floors, floor => Cut.Range(floor, parts.Columns));
        lastCosts = Array.ConvertAll(ranges, range => range.Most);
        Expected = master.AddVariable("worst_case", ranges.Min(range => range.Least));
        scenarioCosts = Array.ConvertAll(floors, _ => master.AddVariable("scenario_cost", double.NegativeInfinity));
        foreach (var (s, cost) in scenarioCosts.Index())
        {
            var excess = Enumerable
                .Range(0, problem.Days.Length)
                .Sum(d => master.Variables[parts.ExcessColumn(new BlockId(period, s, d))]);
            master.Add("scenario_cost", cost == master.ExpressionOf(floors[s]) + excess);
        }
    }

    /// <summary>W.</summary>
    public Variable Expected { get; }

    /// <summary>Has the next box begin with a distribution that weighs a scenario. A window without weight is solved for nothing, and then again.</summary>
    public void Favour(int scenario)
    {
        lastCosts = [.. lastCosts];
        lastCosts[scenario] += lastCosts.Max(Math.Abs);
        limits = [];
    }

    /// <summary>Moves to a box, given the limits that hold for all its schedules. Gives the distribution that it had to add, if any.</summary>
    public WorstCase? Enter(double[] boxLimits, bool takesHugeBounds)
    {
        if (boxLimits.AsSpan().SequenceEqual(limits))
        {
            return null;
        }

        limits = boxLimits;
        var lifted = takesHugeBounds ? OutOfReach : double.NegativeInfinity;
        known.RemoveAll(distribution => lazy.Find(distribution) is null);
        known.ForEach(distribution =>
            lazy.Find(distribution)!
                .SetBounds(Meets(distribution.Activities, limits) ? 0 : lifted, double.PositiveInfinity)
        );
        return search.Find(lastCosts, limits) is { } worst && Add(worst) ? worst : null;
    }

    /// <summary>Frees rows that do not hold here and bind even so. True if there was one.</summary>
    public bool ReleaseStrays(Solution solution)
    {
        var strays = known
            .Select(lazy.Find)
            .OfType<Row>()
            .Where(row => row.Lower == OutOfReach && solution.Duals[row.Index] != 0)
            .ToList();
        strays.ForEach(row => row.SetBounds(double.NegativeInfinity, double.PositiveInfinity));
        return strays.Count > 0;
    }

    public double[] ScenarioCosts(double[] values) => Array.ConvertAll(scenarioCosts, cost => values[cost.Index]);

    public PeriodOutlook Assess(double[] costs) =>
        search.Find(lastCosts = costs, limits) is { } worst
            ? new PeriodOutlook(costs, worst, worst.Duals)
            : new PeriodOutlook(costs, null, search.Explain(limits).Weights);

    /// <summary>The true worst case at one schedule.</summary>
    public WorstCase? At(double[] schedule, double[] costs) => emptiness.Find(costs, set.LimitsAt(schedule));

    /// <summary>False if the master has that row already.</summary>
    public bool Add(WorstCase worst)
    {
        if (
            known.Exists(other =>
                lazy.Find(other)?.Lower == 0
                && other.Probabilities.Zip(worst.Probabilities).All(pair => Math.Abs(pair.First - pair.Second) < 1e-11)
            )
        )
        {
            return false;
        }

        var form = FormBuilder.Rent().Add(Expected.Index, 1);
        foreach (var (cost, probability) in scenarioCosts.Zip(worst.Probabilities))
        {
            form.Add(cost.Index, -probability);
        }

        known.Add(new Distribution(worst.Probabilities, ActivitiesOf(worst.Point)));
        return lazy.Add(known[^1], form.Build(), 0, double.PositiveInfinity);
    }

    /// <summary>If the schedule's set is empty, Farkas' proof of that as a form which must not be positive.</summary>
    public LinearForm? ExcludeIfEmpty(double[] schedule)
    {
        var own = set.Moves ? set.LimitsAt(schedule) : null;
        if (own is null || (witness.Length > 0 && Meets(witness, own)))
        {
            return null;
        }

        var conflict = emptiness.Explain(own);
        if (conflict.Violation <= 1e-8)
        {
            witness = ActivitiesOf(conflict.Point);
            return null;
        }

        return set
            .Rows.Zip(conflict.Weights)
            .Aggregate(FormBuilder.Rent(), (sum, row) => sum.Add(row.First.Limit, -1e3 * row.Second))
            .Build();
    }

    public void Dispose()
    {
        search.Dispose();
        emptiness.Dispose();
    }

    private static bool Meets(double[] activities, double[] limits)
    {
        for (var i = 0; i < limits.Length; i++)
        {
            if (activities[i] > limits[i] + 2e-7)
            {
                return false;
            }
        }

        return true;
    }

    private double[] ActivitiesOf(double[] point) => Array.ConvertAll(set.Rows, row => row.Terms.ValueAt(point));

    private sealed record Distribution(IReadOnlyList<double> Probabilities, double[] Activities);
}
