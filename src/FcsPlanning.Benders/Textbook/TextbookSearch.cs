namespace FcsPlanning.Benders;

/// <summary>The paper's Benders under one dual limit.</summary>
internal sealed class TextbookSearch : IDisposable
{
    // Rounds in which the gap must shrink if there is no time limit. Early cuts each rule out one hour, so progress comes in bursts.
    private const int RoundsOfPatience = 200;

    // The master is solved to this share of the gap, which leaves the rest for the cuts.
    private const double MasterGapShare = 0.25;

    // Contracts mostly settle within ten rounds.
    private const int MostSettlingRounds = 30;

    private readonly SolveContext context;
    private readonly PlanningProblem problem;
    private readonly DualLimitGuard guard;
    private readonly List<PricedPlan> trials;
    private readonly Dictionary<(int Period, int Scenario), Variable> estimates = [];
    private readonly SingleLevelModel master;
    private readonly ISolverSession session;

    // The paper's M₀; null where operation can earn money.
    private readonly double? leastCost;

    private double lastBound = double.NegativeInfinity;

    /// <param name="context">The solve.</param>
    /// <param name="guard">Gives the dual limit.</param>
    /// <param name="trials">The plans priced so far, whose cuts hold under any limit. New ones are added.</param>
    public TextbookSearch(SolveContext context, DualLimitGuard guard, List<PricedPlan> trials)
    {
        this.context = context;
        this.guard = guard;
        this.trials = trials;
        problem = context.Problem;
        leastCost = problem.Recourse.LeastCost;
        master = problem.BuildMasterProblem(guard.Limit, AddEstimate);
        guard.Adopt(master);
        trials.ForEach(AddCuts);
        session = context.Solver.Open(master.Model);
    }

    /// <summary>Ends when the gap is closed, or has stopped closing.</summary>
    public void Run()
    {
        var stall = new StallDetector(RoundsOfPatience);
        for (var round = 0; !context.GapIsClosed; round++)
        {
            var hasStalled = !context.HasTimeLimit && stall.HasStalled(round, context.BestCost - context.LowerBound);
            if (hasStalled || !TryIterate())
            {
                return;
            }
        }
    }

    public void Dispose() => session.Dispose();

    private Variable AddEstimate(ModelScope scope, int period, int scenario)
    {
        var estimate = scope.AddVariable("operating_cost", leastCost ?? 0);
        estimates[(period, scenario)] = estimate;
        return estimate;
    }

    private bool TryIterate()
    {
        var solution = SolveMaster();
        if (solution.Status == SolveStatus.Infeasible)
        {
            context.RaiseLowerBound(double.PositiveInfinity);
            return false;
        }

        // Where costs can be negative, zero only stands in for a floor until the first cuts are there.
        var hasFloor = leastCost is not null || trials.Exists(trial => trial.IsFeasible);
        var bound = hasFloor ? solution.Bound : double.NegativeInfinity;

        // The master's coefficients span many orders, and HiGHS has missed its optimum by 2%. So a bound counts once the next master bears it out.
        guard.RaiseBound(Math.Min(bound, lastBound));
        var isUnconfirmed = bound - lastBound > MasterGapShare * context.RelativeGap * Math.Abs(bound);
        lastBound = bound;

        var priced = guard.Price(master.ReadPlan(solution), withCuts: true);
        if (priced is null || IsRepeated(priced.Point))
        {
            return isUnconfirmed;
        }

        Learn(priced);
        if (problem.Case.Prices.DemandPerKwYear is not null)
        {
            SettleContracts(solution);
        }

        return true;
    }

    private Solution SolveMaster()
    {
        var options = new SolveOptions
        {
            RelativeGap = MasterGapShare * context.RelativeGap,
            Start = master.StartFrom(context.BestPlan),
            StallIterations = context.HasTimeLimit ? null : master.StallIterations,
        };
        var solution = session.SolveWithRetry(options, context.CancellationToken);
        return solution.Status is SolveStatus.Infeasible or SolveStatus.Limit
            ? solution
            : solution.Required("the master problem");
    }

    /// <summary>A plan that comes a third time has had all its cuts, so only rounding or the dual limit keeps the gap open.</summary>
    private bool IsRepeated(double[] point) => trials.Count(trial => trial.Point.AsSpan().SequenceEqual(point)) > 1;

    /// <summary>The paper has no contracts. Each is learnt from many cuts, which an LP with the whole numbers held gives far sooner.</summary>
    private void SettleContracts(Solution whole)
    {
        var integers = master
            .Model.Variables.Where(column => column.IsInteger)
            .Select(column => (Column: column, column.Lower, column.Upper))
            .ToList();
        foreach (var (column, _, _) in integers)
        {
            column.SetBounds(Math.Round(whole[column]), Math.Round(whole[column]));
            column.IsInteger = false;
        }

        for (var round = 0; round < MostSettlingRounds; round++)
        {
            var held = session.SolveWithRetry(SolveOptions.Default, context.CancellationToken);
            if (!PromisesBetterPlan(held) || guard.Price(master.ReadPlan(held), withCuts: true) is not { } priced)
            {
                break;
            }

            Learn(priced);
        }

        foreach (var (column, lower, upper) in integers)
        {
            column.SetBounds(lower, upper);
            column.IsInteger = true;
        }
    }

    private bool PromisesBetterPlan(Solution held)
    {
        if (held.Status != SolveStatus.Optimal || context.BestPlan is null)
        {
            return false;
        }

        var estimate = held.Objective * problem.MoneyUnit;
        return estimate < context.BestCost - context.RelativeGap / 2 * Math.Abs(estimate);
    }

    private void Learn(PricedPlan priced)
    {
        trials.Add(priced);
        AddCuts(priced);
    }

    private void AddCuts(PricedPlan priced)
    {
        var model = master.Model;
        if (!priced.IsFeasible)
        {
            foreach (var (_, result) in priced.Subproblems.Where(one => !one.Result.IsFeasible))
            {
                model.Add($"feasibility_cut[{model.Rows.Count}]", model.ExpressionOf(result.Cut!) <= 0);
            }

            return;
        }

        foreach (
            var days in priced.Subproblems.GroupBy(one => (one.Id.Period, one.Id.Scenario), one => one.Result.Cut!)
        )
        {
            var estimate = estimates[days.Key];
            model.Add($"cut[{model.Rows.Count}]", estimate >= days.Sum(model.ExpressionOf));
            estimate.SetBounds(leastCost ?? double.NegativeInfinity, double.PositiveInfinity);
        }
    }
}
