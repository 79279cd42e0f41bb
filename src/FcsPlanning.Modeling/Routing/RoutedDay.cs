namespace FcsPlanning.Modeling;

/// <summary>
/// Solves one day of a whole plan exactly, by column generation. The LP holds the open stations, and in place of a stop
/// variable per trip and site only moves of traffic between sites. Its duals price the stops, shortest paths show which
/// moves would pay, and it is done when none would. It belongs to one thread.
/// </summary>
internal sealed class RoutedDay : IDisposable
{
    /// <summary>The share of a day's cost by which it may lie above the optimum: that of an LP solver's own tolerances.</summary>
    private const double CostTolerance = 1e-7;

    // As a share of the mean price of a stop. Smaller savings add up to less than the tolerance above.
    private const double PriceTolerance = 1e-8;

    // Most days take under ten rounds. One that takes this many may be cycling, and one at the limit goes to the whole LP.
    private const int RoundsBeforeKeepingOffers = 25;
    private const int MostRounds = 400;

    // The first routing settles within a few passes. A full station is priced this much above an idle one, so that no stop is added.
    private const int BalancingPasses = 4;
    private const double MostSurcharge = 0.5;

    // In that routing, a detour of this many stops a km is taken only to save a stop or to spare a full station.
    private const double StopsPerDetourKm = 0.01;

    // Keep a station without chargers, or a day without traffic, from dividing by zero.
    private const double LeastCapacity = 1e-6;
    private const double LeastVehicles = 1e-9;

    private readonly PlanningProblem problem;
    private readonly int period;
    private readonly int day;
    private readonly double[] point;
    private readonly Bundle[] bundles;
    private readonly DayProgram program;
    private readonly ParametricSession session;
    private readonly List<Variable> moveColumns = [];
    private StepRouting[] steps = [];

    // By step, a row for each of the slots.
    private Row[][] links = [];
    private Basis? basis;

    public RoutedDay(PlanningProblem problem, ISolver solver, int period, int day, double[] point)
    {
        this.problem = problem;
        this.period = period;
        this.day = day;
        this.point = point;
        (var layout, bundles) = Bundling.Of(problem, period, point);
        program = new DayProgram(problem, period, day, layout);
        session = new ParametricSession(solver, program.Program);
    }

    private DayLayout Layout => program.Day.Layout;

    private int[] Pools => program.Day.Pools;

    /// <summary>Null if only the whole LP can tell, as where a user's constraint rules out the routing at hand.</summary>
    public SolvedSubproblem? TrySolve(int scenario, CancellationToken cancellationToken)
    {
        var inputs = problem.Recourse.InputsAt(period, scenario, point, Layout);
        SetTraffic(scenario);
        for (var round = 0; round < MostRounds; round++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            WriteMoves();
            if (session.TrySolve(inputs, cancellationToken) is not var (solution, raw))
            {
                basis = null;
                return null;
            }

            FollowMoves(raw);
            var (savings, turnover) = Offer(raw, keepsOffers: round >= RoundsBeforeKeepingOffers);
            if (savings <= CostTolerance * turnover)
            {
                return new SolvedSubproblem(new SubproblemId(period, scenario, day), program, inputs, solution)
                {
                    NeedlessRoutedStops = Array.ConvertAll(steps, step => step.NeedlessStops()),
                    RoutedDetours = problem.Traffic.HasDetours ? steps.Sum(step => step.Detouring) : 0,
                };
            }
        }

        return null;
    }

    public void Dispose() => session.Dispose();

    private void SetTraffic(int scenario)
    {
        var demand = problem.Recourse.Demand(period, scenario);
        var perDay = Array.ConvertAll(bundles, bundle =>
            bundle.Flows.Sum(flow => demand[flow].Vehicles.ValueAt(point))
        );
        var isFirst = steps.Length == 0;
        var (patterns, prices) = isFirst ? Balance(perDay) : ([], []);
        if (isFirst)
        {
            steps =
            [
                .. program.Day.Steps.Select(step => new StepRouting(bundles, Pools.Length, patterns, seed: step.Index)),
            ];
        }

        foreach (var (t, step) in steps.Index())
        {
            for (var b = 0; b < bundles.Length; b++)
            {
                step.VehiclesPerHour[b] = perDay[b] * program.Day.Day.ValueOf(bundles[b].Profile, t);
            }

            if (isFirst)
            {
                step.Offer(prices, tie: 1, keepsOffers: false);
            }
        }
    }

    /// <summary>A routing to start from, with the fewest stops and about the same use of every station's chargers.</summary>
    private (ulong[] Patterns, double[] Prices) Balance(double[] perDay)
    {
        double[] capacities =
        [
            .. Pools.Select(pool =>
                Math.Max(LeastCapacity, point[problem.FirstStage.Pools[pool].Capacity[period].Index])
            ),
        ];
        var fairUse = Math.Max(LeastVehicles, perDay.Sum()) / capacities.Sum();
        var arrivals = new double[capacities.Length + Slots.BeyondPools];
        double[] prices = [.. capacities.Select(_ => 1.0), StopsPerDetourKm, double.PositiveInfinity];
        var patterns = new ulong[bundles.Length];
        int[] busiestFirst = [.. Enumerable.Range(0, bundles.Length).OrderByDescending(b => perDay[b])];
        for (var pass = 0; pass < BalancingPasses; pass++)
        {
            foreach (var b in busiestFirst)
            {
                bundles[b].Send(patterns[b], -perDay[b], arrivals);
                foreach (var site in bundles[b].Choice.Sites)
                {
                    var use = (arrivals[site] + perDay[b] / 2) / capacities[site] / fairUse;
                    prices[site] = 1 + MostSurcharge * use / (1 + use);
                }

                patterns[b] = bundles[b].Cheapest(prices);
                bundles[b].Send(patterns[b], perDay[b], arrivals);
            }
        }

        return (patterns, prices);
    }

    /// <summary>Replaces the rows arrivals = those of the routing + those of the moves. Basic moves keep their columns.</summary>
    private void WriteMoves()
    {
        Array.ForEach(steps, step => step.GatherMoves());
        var moves = steps.SelectMany(step => step.Moves).ToList();
        var free = new Queue<Variable>(
            moveColumns.Except(moves.Where(move => move.IsBasic).Select(move => move.Column!))
        );
        foreach (var column in free)
        {
            column.SetBounds(0, 0);
            basis?.Columns[column.Index] = Basis.AtLower;
        }

        foreach (var move in moves)
        {
            if (!move.IsBasic)
            {
                move.Column = free.Count > 0 ? free.Dequeue() : AddMoveColumn();
            }

            move.Column!.SetBounds(-move.Backward, move.Forward);
        }

        session.Model.Remove(links.SelectMany(rows => rows));
        links = [.. steps.Select(AddLinks)];
        if (basis is not null)
        {
            session.StartFrom(
                basis with
                {
                    Columns =
                    [
                        .. basis.Columns,
                        .. Enumerable.Repeat(Basis.AtLower, session.Model.Variables.Count - basis.Columns.Length),
                    ],
                }
            );
        }
    }

    private Variable AddMoveColumn()
    {
        moveColumns.Add(session.Model.AddVariable("move"));
        return moveColumns[^1];
    }

    private Row[] AddLinks(StepRouting step, int t)
    {
        var operation = program.Day.Steps[t];
        Variable[] totals = [.. operation.RoutedArrivals, operation.RoutedDetourKm!, operation.RoutedLost!];
        var detourSlot = Slots.DetourKm.GetOffset(totals.Length);
        var moves = step
            .Moves.SelectMany(move =>
                move.Changes(detourSlot).Select(change => (change.Slot, move.Column!.Index, change.Change))
            )
            .ToLookup(term => term.Slot);
        return
        [
            .. step.Arrivals()
                .Select(
                    (arrivals, slot) =>
                    {
                        var link = new FormBuilder().Add(totals[slot].Index - program.Program.InputCount, 1);
                        foreach (var (_, column, change) in moves[slot])
                        {
                            link.Add(column, -change);
                        }

                        return session.Model.Add("routed", link.Build(), arrivals, arrivals);
                    }
                ),
        ];
    }

    private void FollowMoves(Solution raw)
    {
        basis = session.CopyBasis();
        foreach (var step in steps)
        {
            foreach (var move in step.Moves)
            {
                var column = move.Column!.Index;
                move.Pending = raw.Values[column];
                move.IsBasic = basis is null ? raw.ReducedCosts[column] == 0 : basis.Columns[column] == Basis.Basic;
            }

            step.FollowMoves();
        }
    }

    /// <returns>What another routing could save at most, and the scale against which that is small.</returns>
    private (double Savings, double Turnover) Offer(Solution raw, bool keepsOffers)
    {
        var prices = Array.ConvertAll(links, rows => Array.ConvertAll(rows, raw.Dual));
        var turnover = prices
            .Zip(links, (price, rows) => price.Zip(rows, (one, row) => Math.Abs(one) * row.Lower).Sum())
            .Sum();
        turnover = Math.Max(turnover, Math.Abs(raw.Objective));
        var vehicles = steps.Sum(step => step.VehiclesPerHour.Sum());
        var tie = PriceTolerance * turnover / Math.Max(vehicles, LeastVehicles);
        if (problem.Siting.Coverage.IsComplete)
        {
            Array.ForEach(prices, price => price[Slots.Lost] = double.PositiveInfinity);
        }

        return (steps.Zip(prices, (step, price) => step.Offer(price, tie, keepsOffers)).Sum(), turnover);
    }
}
