namespace FcsPlanning.Modeling;

/// <summary>The paper's Proposition 1: investment and the dual of each period's worst case in one MILP.</summary>
public sealed class SingleLevelModel
{
    // A rough allowance for our copy, and for those that a MIP solver makes.
    private const double BytesPerRowOrColumn = 3000;

    // Simplex iterations times rows and columns, of which a core does this many in some ten minutes.
    private const double EffortOfPatience = 3e10;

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
        DualLimit = dualLimit ?? 10 * PlanningProblem.RoughCostInUnits * problem.MoneyUnit;

        LinearExpression[] schedule = [.. Model.Variables.Take(problem.FirstStage.Schedule.Length)];
        var total = Model.ExpressionOf(Model.Objective);
        foreach (var (p, set) in problem.Sets.Index())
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

    /// <summary>The iterations in which the gap of its MIP must shrink if there is no time limit.</summary>
    internal long StallIterations => 1 + (long)(EffortOfPatience / (Model.Variables.Count + Model.Rows.Count + 1));

    /// <summary>Told when a strategy builds one. A problem serves many solves at once, so this goes with the caller and not with the problem.</summary>
    internal static AsyncLocal<Action<SingleLevelModel>?> OnBuilt { get; } = new();

    /// <summary>What the model's bound rests on; null if no set moves with the plan.</summary>
    internal DualLimit? Assumption =>
        problem.Sets.Any(set => set.Moves)
            ? new DualLimit(
                DualLimit,
                "At the best plan, no dual variable of an ambiguity constraint that moves with the plan exceeds the limit."
            )
            : null;

    /// <summary>The plan in a solution of the model.</summary>
    public Plan ReadPlan(Solution solution) => PlanReader.Read(problem, solution.Values);

    internal static SingleLevelModel Extensive(
        PlanningProblem problem,
        double? dualLimit,
        CancellationToken cancellationToken
    )
    {
        RefuseIfTooLarge(problem, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
        return new SingleLevelModel(problem, dualLimit, takesCuts: false, (scenario, p, s) => Enumerable
                .Range(0, problem.Days.Length)
                .Sum(d =>
                {
                    cancellationToken.ThrowIfCancellationRequested();
                    var cost = problem
                        .Recourse.Block(p, d)
                        .Program.Embed(scenario.Within($"d{d + 1}"), form => problem.Recourse.Substitute(p, s, form));
                    return scenario.Model.ExpressionOf(cost);
                }));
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

        var sample = problem.Recourse.Block(0, 0).Program;
        var copies = steps / problem.Days[0].Steps;
        Refuse(copies * sample.Columns.Length, copies * sample.Rows.Length, "");

        void Refuse(double columns, double rows, string atLeast)
        {
            var bytes = (columns + rows) * BytesPerRowOrColumn;
            if (bytes > 0.8 * availableBytes)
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
    internal Dictionary<Variable, double>? StartFrom(Plan? plan)
    {
        var point = plan is null ? null : PlanPoint.Loosely(problem, plan);
        return point is null
            ? null
            : problem
                .FirstStage.Stage.Stocks.Where(stock => stock.Asset.IsInteger)
                .SelectMany(stock => stock.Variables)
                .ToDictionary(variable => Model.Variables[variable.Index], variable => point[variable.Index]);
    }
}
