namespace FcsPlanning.Benders;

/// <summary>
/// One period's worst case in the master: W ≥ Σ πₛ Qₛ for distributions π that lie in the set of every schedule in the current domain.
/// That needs no product of a dual variable and a station, and so no big number.
/// </summary>
internal sealed class WorstCaseRows : IDisposable
{
    // For HiGHS, a row that does not hold in this domain is moved out of reach, not freed: the basis then stays dual feasible.
    public const double OutOfReach = -1e7;

    // Probabilities that differ by less are the same vertex, found again.
    private const double SameProbability = 1e-11;

    // A distribution comes from an LP, so it may pass a limit by twice that solver's feasibility tolerance.
    private const double LimitTolerance = 2e-7;

    // A set that misses by less is left to the pricing of a plan to judge, since no cut could tell it from a thin one.
    private const double LeastViolation = 1e-8;

    private readonly int period;
    private readonly DistributionSet set;
    private readonly WorstCaseSearch inDomain;
    private readonly WorstCaseSearch atSchedule;
    private readonly LazyRows lazy;
    private readonly Variable[] scenarioCosts;
    private readonly List<Distribution> known = [];
    private double[] limits = [];
    private double[] lastCosts;
    private bool hasNewFavourite;

    // The row activities of the last distribution that showed a schedule's set not to be empty.
    private double[]? witness;

    public WorstCaseRows(Decomposition decomposition, int period, Model master, LazyRows lazy, ISolver solver)
    {
        var problem = decomposition.Problem;
        this.period = period;
        this.lazy = lazy;
        set = problem.AmbiguitySets[period];
        inDomain = new WorstCaseSearch(solver, set);
        atSchedule = new WorstCaseSearch(solver, set);

        LinearForm[] floors =
        [
            .. Enumerable.Range(0, problem.Scenarios).Select(scenario => decomposition.Floor.Under(period, scenario)),
        ];
        var ranges = Array.ConvertAll(floors, floor => floor.RangeOver(decomposition.Columns));
        lastCosts = Array.ConvertAll(ranges, range => range.Most);
        Expected = master.AddVariable("worst_case", ranges.Min(range => range.Least));
        scenarioCosts = Array.ConvertAll(floors, _ => master.AddVariable("scenario_cost", double.NegativeInfinity));
        foreach (var (scenario, cost) in scenarioCosts.Index())
        {
            var excess = Enumerable
                .Range(0, problem.Days.Length)
                .Sum(day => master.Variables[decomposition.ExcessColumn(new SubproblemId(period, scenario, day))]);
            master.Add("scenario_cost", cost == master.ExpressionOf(floors[scenario]) + excess);
        }
    }

    /// <summary>W.</summary>
    public Variable Expected { get; }

    /// <summary>Has the next node begin with a distribution that weighs a scenario. A window without weight is solved for nothing, and then again.</summary>
    public void Favour(int scenario)
    {
        lastCosts = [.. lastCosts];
        lastCosts[scenario] += lastCosts.Max(Math.Abs);
        hasNewFavourite = true;
    }

    /// <summary>Moves to a domain, given the limits that hold for all its schedules. Gives the distribution that it had to add, if any.</summary>
    public WorstCase? Enter(double[] domainLimits, bool takesHugeBounds)
    {
        if (!hasNewFavourite && domainLimits.AsSpan().SequenceEqual(limits))
        {
            return null;
        }

        hasNewFavourite = false;

        limits = domainLimits;
        var lifted = takesHugeBounds ? OutOfReach : double.NegativeInfinity;
        known.RemoveAll(distribution => lazy.Find(distribution) is null);
        foreach (var distribution in known)
        {
            var holds = Meets(distribution.Activities, limits);
            lazy.Find(distribution)!.SetBounds(holds ? 0 : lifted, double.PositiveInfinity);
        }

        var worst = inDomain.Find(lastCosts, limits);
        return worst is not null && Add(worst) ? worst : null;
    }

    /// <summary>Frees rows that do not hold here and bind even so, or whose huge bounds may have made a solve fail. True if there was one.</summary>
    public bool FreeStrayRows(Solution solution)
    {
        var strays = known
            .Select(lazy.Find)
            .OfType<Row>()
            .Where(row => row.Lower == OutOfReach)
            .Where(row => solution.Status != SolveStatus.Optimal || solution.Duals[row.Index] != 0)
            .ToList();
        strays.ForEach(row => row.SetBounds(double.NegativeInfinity, double.PositiveInfinity));
        return strays.Count > 0;
    }

    public double[] ScenarioCosts(double[] values) => Array.ConvertAll(scenarioCosts, cost => values[cost.Index]);

    /// <summary>The worst case that holds for the whole domain.</summary>
    public PeriodEstimate Estimate(double[] costs)
    {
        lastCosts = costs;
        var worst = inDomain.Find(costs, limits);
        return new PeriodEstimate(costs, worst, worst?.Duals ?? inDomain.Explain(limits).Weights);
    }

    /// <summary>Whether some distribution lies within the given limits.</summary>
    public bool AllowsAny(double[] otherLimits) => atSchedule.Find(lastCosts, otherLimits) is not null;

    /// <summary>The true worst case at one schedule.</summary>
    public WorstCase? At(double[] schedule, double[] costs) => atSchedule.Find(costs, set.LimitsAt(schedule));

    /// <summary>False if the master has that row already.</summary>
    public bool Add(WorstCase worst)
    {
        if (RowLike(worst.Probabilities) is not null)
        {
            return false;
        }

        AddRow(new Distribution(period, worst.Probabilities, ActivitiesOf(worst.Point)));
        return true;
    }

    /// <summary>The row of a distribution that any master has found; null if it does not hold in this domain.</summary>
    public Row? AddIfItHolds(Distribution distribution) =>
        Meets(distribution.Activities, limits)
            ? lazy.Find(distribution) ?? RowLike(distribution.Probabilities) ?? AddRow(distribution)
            : null;

    /// <summary>If the schedule's set is empty, Farkas' proof of that as a form which must not be positive.</summary>
    public LinearForm? ProofIfEmpty(double[] schedule)
    {
        if (!set.Moves)
        {
            return null;
        }

        var own = set.LimitsAt(schedule);
        if (witness is not null && Meets(witness, own))
        {
            return null;
        }

        var conflict = atSchedule.Explain(own);
        if (conflict.Violation <= LeastViolation)
        {
            witness = ActivitiesOf(conflict.Point);
            return null;
        }

        var proof = new FormBuilder();
        foreach (var (row, weight) in set.Rows.Zip(conflict.Weights))
        {
            proof.Add(row.Limit, -Cut.FeasibilityScale * weight);
        }

        return proof.Build();
    }

    public void Dispose()
    {
        inDomain.Dispose();
        atSchedule.Dispose();
    }

    private static bool AreSame(IReadOnlyList<double> one, IReadOnlyList<double> other) =>
        one.Zip(other).All(pair => Math.Abs(pair.First - pair.Second) < SameProbability);

    private static bool Meets(double[] activities, double[] limits)
    {
        for (var i = 0; i < limits.Length; i++)
        {
            if (activities[i] > limits[i] + LimitTolerance)
            {
                return false;
            }
        }

        return true;
    }

    private double[] ActivitiesOf(double[] point) => [.. set.Rows.Select(row => row.Terms.ValueAt(point))];

    private Row? RowLike(IReadOnlyList<double> probabilities) =>
        known
            .Where(other => AreSame(other.Probabilities, probabilities))
            .Select(lazy.Find)
            .FirstOrDefault(row => row?.Lower == 0);

    private Row AddRow(Distribution distribution)
    {
        var form = new FormBuilder().Add(Expected.Index, 1);
        foreach (var (cost, probability) in scenarioCosts.Zip(distribution.Probabilities))
        {
            form.Add(cost.Index, -probability);
        }

        known.Add(distribution);
        lazy.Add(distribution, form.Build(), 0, double.PositiveInfinity);
        return lazy.Find(distribution)!;
    }
}

/// <summary>A distribution over a period's scenarios, with the activities of the ambiguity set's rows at it.</summary>
internal sealed record Distribution(int Period, IReadOnlyList<double> Probabilities, double[] Activities);
