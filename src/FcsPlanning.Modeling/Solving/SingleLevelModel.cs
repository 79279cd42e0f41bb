namespace FcsPlanning.Modeling;

/// <summary>The paper's Proposition 1: investment and the dual of each period's worst case in one MILP.</summary>
public sealed class SingleLevelModel
{
    // A rough allowance for our copy, and for those that a MIP solver makes.
    private const double BytesPerRowOrColumn = 3000;

    // Simplex iterations times rows and columns, of which a core does this many in some ten minutes.
    private const double EffortOfPatience = 3e10;

    // No single row's dual has come near the whole cost, and a much larger limit spoils the relaxation's numerics.
    private const double UsualLimitInTotals = 10;

    // The rest is for the process itself.
    private const double UsableShareOfMemory = 0.8;

    private readonly PlanningProblem problem;

    internal SingleLevelModel(
        PlanningProblem problem,
        double? dualLimit,
        bool takesCuts,
        Func<ModelScope, int, int, LinearExpression> scenarioCost
    )
    {
        FaultList faults = [];
        faults.Positive("dual limit", dualLimit, 1e9 * problem.MoneyUnit);
        faults.ThrowIfAny();
        this.problem = problem;
        Model = problem.FirstStage.CreateModel(takesCuts);
        DualLimit = dualLimit ?? UsualLimitInTotals * PlanningProblem.RoughCostInUnits * problem.MoneyUnit;

        LinearExpression[] schedule = [.. Model.Variables.Take(problem.FirstStage.Schedule.Length)];
        var total = Model.ExpressionOf(Model.Objective);
        foreach (var (p, set) in problem.AmbiguitySets.Index())
        {
            var period = Model.Within($"p{p + 1}");
            LinearExpression[] costs =
            [
                .. Enumerable.Range(0, problem.Scenarios).Select(s => scenarioCost(period.Within($"s{s + 1}"), p, s)),
            ];
            set.AddWitness(period, schedule);
            total += problem.Weight(p) * set.AddDual(period, costs, schedule, DualLimit / problem.MoneyUnit);
        }

        Model.Minimize(total);
    }

    /// <summary>The model. Power is in MW, and the objective in <see cref="MoneyUnit"/>s.</summary>
    public Model Model { get; }

    /// <summary>The currency that one unit of the objective stands for.</summary>
    public double MoneyUnit => problem.MoneyUnit;

    /// <summary>The limit on the dual variables of constraints that move with the plan, in currency a year.</summary>
    public double DualLimit { get; }

    /// <summary>A value for <see cref="SolveOptions.StallIterations"/> that is worth some ten minutes at this model's size.</summary>
    public long StallIterations => 1 + (long)(EffortOfPatience / (Model.Variables.Count + Model.Rows.Count + 1));

    /// <summary>Told when a strategy builds one that rests on an assumption. A problem serves many solves at once, so this goes with the caller and not with the problem.</summary>
    internal static AsyncLocal<Action<DualLimit>?> OnAssumed { get; } = new();

    /// <summary>What the model's bound rests on; null if no set moves with the plan.</summary>
    internal DualLimit? Assumption =>
        problem.AmbiguitySets.Any(set => set.Moves)
            ? new DualLimit(
                DualLimit,
                "At the best plan, no dual variable of an ambiguity constraint that moves with the plan exceeds the limit."
            )
            : null;

    /// <summary>The plan in a solution of the model.</summary>
    public Plan ReadPlan(Solution solution)
    {
        ArgumentNullException.ThrowIfNull(solution);
        return PlanReader.Read(problem, solution.Values);
    }

    internal static SingleLevelModel Extensive(
        PlanningProblem problem,
        double? dualLimit,
        CancellationToken cancellationToken
    )
    {
        RefuseIfTooLarge(problem, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
        return new SingleLevelModel(problem, dualLimit, takesCuts: false, AddScenario);

        LinearExpression AddScenario(ModelScope scope, int period, int scenario) =>
            Enumerable
                .Range(0, problem.Days.Length)
                .Sum(day => AddDay(scope.Within($"d{day + 1}"), new SubproblemId(period, scenario, day)));

        LinearExpression AddDay(ModelScope scope, SubproblemId id)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var program = problem.Recourse.ProgramOf(id.Period, id.Day).Program;
            return scope.ExpressionOf(
                program.Embed(scope, form => problem.Recourse.Substitute(id.Period, id.Scenario, form))
            );
        }
    }

    internal SingleLevelModel Announced()
    {
        if (Assumption is { } assumption)
        {
            OnAssumed.Value?.Invoke(assumption);
        }

        return this;
    }

    internal static void RefuseIfTooLarge(PlanningProblem problem, double availableBytes)
    {
        var steps = (double)problem.Periods * problem.Scenarios * problem.Days.Sum(day => day.Steps);
        if (problem.Recourse.IsLarge)
        {
            // Even one day of a national case takes minutes to build, and its stop variables alone may tell.
            var stops = steps * problem.Recourse.StopsPerStep;
            Refuse(stops, stops, "at least ");
        }

        var sample = problem.Recourse.ProgramOf(0, 0).Program;
        var copies = steps / problem.Days[0].Steps;
        Refuse(copies * sample.Columns.Length, copies * sample.Rows.Length, "");

        void Refuse(double columns, double rows, string atLeast)
        {
            var bytes = (columns + rows) * BytesPerRowOrColumn;
            if (bytes > UsableShareOfMemory * availableBytes)
            {
                throw new InputException(
                    "extensive form",
                    Invariant(
                        $"It would have {atLeast}{columns:N0} columns and {rows:N0} rows and need about {bytes / 1e9:0.#} GB, and there are {availableBytes / 1e9:0.#} GB. Use the benders engine, or fewer scenarios or days."
                    )
                );
            }
        }
    }

    /// <summary>The values of a plan's integer stocks, from which a MIP can start.</summary>
    public IReadOnlyDictionary<Variable, double>? StartFrom(Plan? plan)
    {
        if (plan is null)
        {
            return null;
        }

        var amounts = problem.FirstStage.AmountsOf(plan);
        var integers = problem
            .FirstStage.Stocks.Where(stock => stock.Asset.IsInteger)
            .SelectMany(stock => stock.Variables);
        return integers.ToDictionary(variable => Model.Variables[variable.Index], variable => amounts[variable.Index]);
    }
}
