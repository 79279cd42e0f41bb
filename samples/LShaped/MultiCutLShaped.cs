using FcsPlanning.Modeling;
using FcsPlanning.Solvers;

namespace LShaped;

/// <summary>
/// The multi-cut L-shaped method. The master holds the investments, the dual of each period's worst case, and one estimate θ for
/// each subproblem. Every round solves it, solves all subproblems at its optimum, and adds their cuts.
/// </summary>
public sealed class MultiCutLShaped : ISolutionStrategy
{
    // The product of a dual variable and a station needs a bound on the dual. None comes near the whole cost.
    private static readonly double MostDual = 10 * PlanningProblem.RoughCostInUnits;

    // A cut that passes its estimate by less says nothing that the solver's tolerance would not hide.
    private const double LeastViolation = 1e-6;

    public void Solve(SolveContext context)
    {
        var problem = context.Problem;
        var leastCost = problem.Recourse.LeastCost ?? double.NegativeInfinity;
        var master = problem.FirstStage.CreateModel(takesCuts: true);
        var theta = problem.Recourse.Subproblems.ToDictionary(id => id, id => master.AddVariable("theta", leastCost));
        context.Assume(new DualLimit(MostDual * problem.MoneyUnit, "No dual of an ambiguity set exceeds the limit."));

        using var session = context.Solver.Open(master);
        using var subproblems = new SubproblemSolver(problem, context.Solver);
        var options = new SolveOptions { RelativeGap = context.RelativeGap / 4 };

        // Cuts at the cheapest investment give each θ a floor, even where a negative price lets a day earn money.
        var cheapest = session.SolveWithRetry(options, context.CancellationToken).Required("the first stage");
        AddCuts(cheapest, estimateOf: _ => double.NegativeInfinity);
        AddObjective(master, problem, theta);

        var hasNewCuts = true;
        while (hasNewCuts && !context.GapIsClosed)
        {
            var solution = session.SolveWithRetry(options, context.CancellationToken);
            if (solution.Status == SolveStatus.Infeasible)
            {
                context.RaiseLowerBound(double.PositiveInfinity);
                return;
            }

            solution = solution.Required("the master problem");
            context.RaiseLowerBound(solution.Bound * problem.MoneyUnit);
            context.Offer(problem.FirstStage.PlanAt(solution.Values));
            hasNewCuts = AddCuts(solution, estimateOf: id => solution[theta[id]]);
        }

        bool AddCuts(Solution at, Func<SubproblemId, double> estimateOf)
        {
            var point = at.Values[..problem.FirstStage.PointSize];
            var rowsBefore = master.Rows.Count;
            foreach (var id in problem.Recourse.Subproblems)
            {
                var solved = subproblems.Solve(id, point, context.CancellationToken);
                if (!solved.Solution.IsFeasible)
                {
                    master.Add("feasibility_cut", master.ExpressionOf(solved.Cut) <= 0);
                }
                else if (solved.Solution.Objective > estimateOf(id) + LeastViolation)
                {
                    master.Add("optimality_cut", theta[id] >= master.ExpressionOf(solved.Cut));
                }
            }

            return master.Rows.Count > rowsBefore;
        }
    }

    /// <summary>min c·x + Σₚ Dₚ · max over the period's set of Σₛ πₛ Σ_d θₚₛ_d, with each maximum written as its dual.</summary>
    private static void AddObjective(Model master, PlanningProblem problem, Dictionary<SubproblemId, Variable> theta)
    {
        LinearExpression[] schedule = [.. problem.FirstStage.Schedule.Select(open => master.Variables[open.Index])];
        var total = master.ExpressionOf(problem.FirstStage.Cost);
        foreach (var (period, set) in problem.AmbiguitySets.Index())
        {
            var scope = master.Within($"p{period + 1}");
            var scenarioCosts = theta
                .Where(estimate => estimate.Key.Period == period)
                .GroupBy(estimate => estimate.Key.Scenario, estimate => estimate.Value)
                .Select(days => days.Sum(day => day))
                .ToList();

            // The dual alone would give a schedule whose set is empty a cost of minus infinity.
            set.AddWitness(scope, schedule);
            total += problem.Weight(period) * set.AddDual(scope, scenarioCosts, schedule, MostDual);
        }

        master.Minimize(total);
    }
}
