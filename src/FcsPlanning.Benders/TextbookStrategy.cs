namespace FcsPlanning.Benders;

/// <summary>
/// The paper's Algorithm 2, as a baseline: solve the master MILP, solve every subproblem at its plan, add one cut per period and
/// scenario, and repeat. It shares the warm, parallel subproblems of the other strategies, and nothing else.
/// </summary>
public sealed class TextbookStrategy : ISolutionStrategy
{
    private const int MostSettlingRounds = 30;

    // Rounds in which the gap must shrink if there is no time limit. Early cuts each rule out one hour, so progress comes in bursts.
    private const int RoundsOfPatience = 200;

    /// <summary>The first limit on dual variables, in currency a year. It is widened when a plan shows it to be too low.</summary>
    public double? DualLimit { get; init; }

    /// <inheritdoc/>
    public void Solve(SolveContext context)
    {
        var guard = new DualLimitGuard(context, DualLimit);
        List<PricedPlan> trials = [];
        do
        {
            Iterate(context, guard, trials);
        } while (guard.TryWiden());
    }

    private static void Iterate(SolveContext context, DualLimitGuard guard, List<PricedPlan> trials)
    {
        var problem = context.Problem;
        var floor = CostFloor(problem);
        Dictionary<(int Period, int Scenario), Variable> estimates = [];
        var master = new SingleLevelModel(problem, guard.Limit, takesCuts: true, (scope, p, s) =>
            estimates[(p, s)] = scope.AddVariable("operating_cost", floor ?? 0)
        );
        guard.Adopt(master);
        trials.ForEach(AddCuts);
        using var session = context.Solver.Open(master.Model);
        var hasTimeLimit = context.Settings.TimeLimit is not null;
        var options = new SolveOptions
        {
            RelativeGap = context.RelativeGap / 4,
            StallIterations = hasTimeLimit ? null : master.StallIterations,
        };
        var stall = new StallDetector(RoundsOfPatience);
        for (var round = 0; !context.GapIsClosed; round++)
        {
            var now = context.Board.Now;
            if (!hasTimeLimit && stall.HasStalled(round, now.UpperBound - now.LowerBound ?? double.PositiveInfinity))
            {
                return;
            }
            var solution = session.SolveWithRetry(
                options with
                {
                    Start = master.StartFrom(context.BestPlan),
                },
                context.CancellationToken
            );
            if (solution.Status == SolveStatus.Infeasible)
            {
                context.RaiseLowerBound(double.PositiveInfinity);
                return;
            }

            // Where costs can be negative, zero only stands in for a floor until the first cuts are there.
            var bound = (
                solution.Status == SolveStatus.Limit ? solution : solution.Required("the master problem")
            ).Bound;
            if (floor is not null || trials.Exists(trial => trial.IsFeasible))
            {
                guard.RaiseBound(bound);
            }

            var priced = context.Price(master.ReadPlan(solution), withCuts: true, guard.Check);
            var isStuck =
                priced is null
                || (
                    trials.Count(trial => trial.Point.AsSpan().SequenceEqual(priced.Point)) > 1 && !context.GapIsClosed
                );
            if (isStuck || priced is null)
            {
                return;
            }

            trials.Add(priced);
            AddCuts(priced);
            if (problem.Case.Prices.DemandPerKwYear is not null)
            {
                SettleContracts(solution);
            }
        }

        // The paper has no contracts. Each is learnt from many cuts, which an LP with the whole numbers held gives far sooner.
        void SettleContracts(Solution whole)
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
                if (
                    held.Status != SolveStatus.Optimal
                    || !(
                        held.Objective * problem.MoneyUnit
                        < context.Board.Best?.TotalCost
                            - context.RelativeGap / 2 * Math.Abs(held.Objective * problem.MoneyUnit)
                    )
                    || context.Price(master.ReadPlan(held), withCuts: true, guard.Check) is not { } priced
                )
                {
                    break;
                }

                trials.Add(priced);
                AddCuts(priced);
            }

            foreach (var (column, lower, upper) in integers)
            {
                column.SetBounds(lower, upper);
                column.IsInteger = true;
            }
        }

        void AddCuts(PricedPlan priced)
        {
            var model = master.Model;
            foreach (var (_, block) in priced.AllBlocks.Where(block => !block.Result.IsFeasible))
            {
                model.Add($"feasibility_cut[{model.Rows.Count}]", model.ExpressionOf(block.Cut!) <= 0);
            }

            foreach (var ((p, s), estimate) in estimates.Where(_ => priced.IsFeasible))
            {
                model.Add(
                    $"cut[{model.Rows.Count}]",
                    estimate >= priced.Blocks[p].Sum(day => model.ExpressionOf(day[s].Cut!))
                );
                estimate.SetBounds(floor ?? double.NegativeInfinity, double.PositiveInfinity);
            }
        }
    }

    /// <summary>The paper's M₀: zero, unless a negative price or a user's component can make operation earn money.</summary>
    private static double? CostFloor(PlanningProblem problem) =>
        problem.Formulation.Operations.Count == 0
        && problem.Days.All(day => day.Profiles.GetValueOrDefault(Day.PriceProfile, []).All(price => price >= 0))
            ? 0
            : null;
}
