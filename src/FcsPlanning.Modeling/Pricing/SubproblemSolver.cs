namespace FcsPlanning.Modeling;

/// <summary>Solves subproblems, and keeps their LPs warm. Create, use and dispose of it on one thread.</summary>
/// <param name="problem">The problem.</param>
/// <param name="solver">The LP solver.</param>
public sealed class SubproblemSolver(PlanningProblem problem, ISolver solver) : IDisposable
{
    private readonly WarmSessions sessions = new(solver);
    private (int Period, int Day, DayProgram Program)? last;

    /// <summary>The LP solver.</summary>
    public ISolver Solver => solver;

    /// <summary>Solves a subproblem at a point of the first stage, whole or fractional.</summary>
    public SolvedSubproblem Solve(SubproblemId id, double[] point, CancellationToken cancellationToken) =>
        SolveAt(id, problem.Recourse.InputsAt(id.Period, id.Scenario, point), cancellationToken);

    /// <summary>Solves a subproblem's LP at any inputs.</summary>
    public SolvedSubproblem SolveAt(SubproblemId id, double[] inputs, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var day = ProgramOf(id.Period, id.Day);
        var session = sessions.For(id.Period, id.Day, day.Program);
        return new SolvedSubproblem(id, day, inputs, session.Solve(inputs, cancellationToken));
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
    public void Dispose() => sessions.Dispose();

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

    /// <summary>A case with many days does not keep all their programs, and would build one anew for each scenario.</summary>
    private DayProgram ProgramOf(int period, int day)
    {
        if (last is not { } known || (known.Period, known.Day) != (period, day))
        {
            last = (period, day, problem.Recourse.ProgramOf(period, day));
        }

        return last.Value.Program;
    }
}
