namespace FcsPlanning.Modeling;

/// <summary>Solves subproblems, and keeps their LPs warm. Create, use and dispose of it on one thread.</summary>
/// <param name="problem">The problem.</param>
/// <param name="solver">The LP solver.</param>
public sealed class SubproblemSolver(PlanningProblem problem, ISolver solver) : IDisposable
{
    // Bounds the memory of the solver's instances, at about a kilobyte per column.
    private const int MostColumns = 150_000;
    private const int FewestSessions = 6;

    // The least recently used first.
    private readonly List<WarmDay> recent = [];

    /// <summary>The LP solver.</summary>
    public ISolver Solver => solver;

    /// <summary>Solves a subproblem at a point of the first stage, whole or fractional.</summary>
    public SolvedSubproblem Solve(SubproblemId id, double[] point, CancellationToken cancellationToken) =>
        SolveAt(id, problem.Recourse.InputsAt(id.Period, id.Scenario, point), cancellationToken);

    /// <summary>Solves a subproblem's LP at any inputs.</summary>
    public SolvedSubproblem SolveAt(SubproblemId id, double[] inputs, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var warm = WarmUp(id.Period, id.Day);
        return new SolvedSubproblem(id, warm.Program, inputs, warm.Session.Solve(inputs, cancellationToken));
    }

    /// <summary>Operates a whole plan on one day. On a large case that is far quicker than <see cref="Solve"/>, but gives no cuts.</summary>
    /// <param name="period">The period.</param>
    /// <param name="day">The day.</param>
    /// <param name="scenarios">The scenarios, best in the order of <see cref="Recourse.HeaviestFirst"/>.</param>
    /// <param name="point">The plan.</param>
    /// <param name="read">Takes what is wanted from each.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>By scenario. Those that were not asked for are left at their default.</returns>
    public T[] Operate<T>(
        int period,
        int day,
        IEnumerable<int> scenarios,
        double[] point,
        Func<SolvedSubproblem, T> read,
        CancellationToken cancellationToken
    )
    {
        ArgumentNullException.ThrowIfNull(scenarios);
        ArgumentNullException.ThrowIfNull(read);
        using var routed = problem.Recourse.IsLarge ? new RoutedDay(problem, solver, period, day, point) : null;
        var results = new T[problem.Scenarios];
        foreach (var scenario in scenarios)
        {
            var solved = routed?.TrySolve(scenario, cancellationToken)
                ?? Solve(new SubproblemId(period, scenario, day), point, cancellationToken);
            results[scenario] = read(solved);
        }

        return results;
    }

    /// <inheritdoc/>
    public void Dispose() => recent.ForEach(warm => warm.Session.Dispose());

    /// <summary>By scenario.</summary>
    internal SubproblemResult[] Price(
        int period,
        int day,
        double[] point,
        bool withCuts,
        CancellationToken cancellationToken
    )
    {
        var scenarios = problem.Recourse.HeaviestFirst(period);
        if (!withCuts)
        {
            return Operate(
                period,
                day,
                scenarios,
                point,
                solved => solved.Day.Summarise(solved, cut: null),
                cancellationToken
            );
        }

        var results = new SubproblemResult[problem.Scenarios];
        foreach (var scenario in scenarios)
        {
            var solved = Solve(new SubproblemId(period, scenario, day), point, cancellationToken);
            results[scenario] = solved.Day.Summarise(solved, solved.Cut);
        }

        return results;
    }

    private WarmDay WarmUp(int period, int day)
    {
        var reused = recent.Find(warm => warm.Period == period && warm.Day == day);
        var program = reused?.Program ?? problem.Recourse.ProgramOf(period, day);
        var isFull =
            recent.Count >= Math.Max(FewestSessions, MostColumns / Math.Max(1, program.Program.Columns.Length));
        if (reused is null && isFull)
        {
            // Days share their matrix, so another day of the same period is a good start.
            reused = recent.Find(warm => warm.Period == period) ?? recent[0];
        }

        var session = reused is null ? null : TakeOver(reused, program);
        recent.Add(new WarmDay(period, day, program, session ?? Open(program, period)));
        return recent[^1];
    }

    /// <summary>Null if the matrices differ.</summary>
    private ParametricSession? TakeOver(WarmDay warm, DayProgram program)
    {
        recent.Remove(warm);
        if (warm.Session.TrySwitchTo(program.Program))
        {
            return warm.Session;
        }

        warm.Session.Dispose();
        return null;
    }

    private ParametricSession Open(DayProgram program, int period)
    {
        var session = new ParametricSession(solver, program.Program);
        if (recent.Count > 0)
        {
            var nearest = recent.FindLast(warm => warm.Period == period) ?? recent[0];
            session.StartLike(nearest.Session);
        }

        return session;
    }

    private sealed record WarmDay(int Period, int Day, DayProgram Program, ParametricSession Session);
}
