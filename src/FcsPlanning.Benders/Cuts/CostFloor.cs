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
    private readonly Dictionary<
        (int Period, int Day),
        (LinearForm Floor, double[] Duals, LinearForm? Least)
    > references;

    public CostFloor(SolveContext context, double[]? typical)
    {
        problem = context.Problem;
        var middle = problem.Periods / 2;
        var inputs = problem.Recourse.RoomyInputs(
            like: typical is null
                ? null
                : problem.Recourse.InputsAt(middle, problem.Recourse.ScenarioOrder[middle][0], typical)
        );
        var days = Enumerable
            .Range(0, problem.Periods)
            .SelectMany(p => Enumerable.Range(0, problem.Days.Length).Select(d => Key(p, d)))
            .Distinct()
            .ToList();
        var found = context.Team.ForDays(days, (worker, day) =>
        {
            var (_, block, _, solution) = worker.SolveAt(
                new BlockId(day.Period, 0, day.Day),
                inputs,
                context.CancellationToken
            );
            if (solution.IsFeasible)
            {
                return (solution.Minorant, solution.Duals, LeastOf(block.Program));
            }

            var elastic = ElasticProgram.Solve(
                worker.Solver,
                block.Program,
                inputs,
                ElasticCostWeight,
                context.CancellationToken
            );
            return (
                FormBuilder.Rent().Add(elastic.Minorant, 1 / ElasticCostWeight).Build(),
                Array.ConvertAll(elastic.Duals, dual => dual / ElasticCostWeight),
                LeastOf(block.Program)
            );
        });
        references = days.Zip(found).ToDictionary();
    }

    /// <summary>The floor under one operating LP, as a form in the first stage.</summary>
    public LinearForm Under(BlockId id) =>
        problem.Recourse.Substitute(id.Period, id.Scenario, references[Key(id.Period, id.Day)].Floor);

    /// <summary>The floor under a scenario's whole year.</summary>
    public LinearForm Under(int period, int scenario) =>
        Enumerable
            .Range(0, problem.Days.Length)
            .Aggregate(FormBuilder.Rent(), (sum, day) => sum.Add(Under(new BlockId(period, scenario, day))))
            .Build();

    /// <summary>What an operating LP would cost with no rows at all; null if that is unbounded.</summary>
    public LinearForm? LeastCost(BlockId id) =>
        references[Key(id.Period, id.Day)].Least is { } least
            ? problem.Recourse.Substitute(id.Period, id.Scenario, least)
            : null;

    /// <summary>One per row of the day's program.</summary>
    public double[] DualsOf(BlockId id) => references[Key(id.Period, id.Day)].Duals;

    private static LinearForm? LeastOf(ParametricProgram program) =>
        Cut.Range(program.OwnCost, program.Columns).Least is var least && double.IsFinite(least)
            ? program.InputCost.WithConstant(program.InputCost.Constant + least)
            : null;

    private (int Period, int Day) Key(int period, int day) =>
        (problem.Formulation.Operations.Count == 0 ? 0 : period, day);
}
