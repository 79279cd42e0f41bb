namespace FcsPlanning.Benders;

/// <summary>
/// Prices every day as if nothing were congested. Those prices are a dual solution of the day's LP, so the floor that they give
/// holds under any tariff or component. What a day costs above its floor is its <em>excess</em>. Immutable.
/// </summary>
internal sealed class CostFloor
{
    // Against a unit price on broken rows, so that breaking one never pays.
    private const double ElasticCostWeight = 1e-6;

    private readonly PlanningProblem problem;
    private readonly Dictionary<(int Period, int Day), DayFloor> floors;

    /// <param name="context">The solve.</param>
    /// <param name="typical">A first-stage point at whose mix of assets the floor is to be tight; null for one with next to none.</param>
    public CostFloor(SolveContext context, double[]? typical)
    {
        problem = context.Problem;
        var recourse = problem.Recourse;
        var middle = problem.Periods / 2;
        var like = typical is null ? null : recourse.InputsAt(middle, recourse.HeaviestFirst(middle)[0], typical);
        var inputs = recourse.UncongestedInputs(like);

        var days = recourse.Subproblems.Select(KeyOf).Distinct().ToList();
        var found = context.Team.ForDays(days, (solver, day) =>
            Solve(solver, new SubproblemId(day.Period, 0, day.Day), inputs, context.CancellationToken)
        );
        floors = days.Zip(found).ToDictionary();
    }

    /// <summary>The floor under one subproblem, as a form in the first stage.</summary>
    public LinearForm Under(SubproblemId id) =>
        problem.Recourse.Substitute(id.Period, id.Scenario, floors[KeyOf(id)].Floor);

    /// <summary>The floor under a scenario's whole year.</summary>
    public LinearForm Under(int period, int scenario) =>
        LinearForm.Sum(
            Enumerable.Range(0, problem.Days.Length).Select(day => Under(new SubproblemId(period, scenario, day)))
        );

    /// <summary>What a subproblem would cost with no rows at all; null if that is unbounded.</summary>
    public LinearForm? CostWithoutRows(SubproblemId id) =>
        floors[KeyOf(id)].CostWithoutRows is { } least
            ? problem.Recourse.Substitute(id.Period, id.Scenario, least)
            : null;

    /// <summary>One per row of the day's program.</summary>
    public double[] DualsOf(SubproblemId id) => floors[KeyOf(id)].Duals;

    private static DayFloor Solve(
        SubproblemSolver solver,
        SubproblemId id,
        double[] inputs,
        CancellationToken cancellationToken
    )
    {
        var solved = solver.SolveAt(id, inputs, cancellationToken);
        var program = solved.Day.Program;
        if (solved.Solution.IsFeasible)
        {
            return new DayFloor(solved.Solution.Minorant, solved.Solution.Duals, program.CostWithoutRows());
        }

        // A user's constraint may rule out so small a day. The duals of the elastic LP are feasible for the real one all the same.
        var elastic = program.SolveElastic(solver.Solver, inputs, ElasticCostWeight, cancellationToken);
        var duals = Array.ConvertAll(elastic.Duals, dual => dual / ElasticCostWeight);
        return new DayFloor(elastic.Minorant.Times(1 / ElasticCostWeight), duals, program.CostWithoutRows());
    }

    private (int Period, int Day) KeyOf(SubproblemId id) => (problem.Recourse.FirstPeriodLike(id.Period), id.Day);

    private sealed record DayFloor(LinearForm Floor, double[] Duals, LinearForm? CostWithoutRows);
}
