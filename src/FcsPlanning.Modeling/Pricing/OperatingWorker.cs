namespace FcsPlanning.Modeling;

/// <summary>A solved operating LP with all that is needed to read it.</summary>
internal sealed record SolvedBlock(BlockId Id, OperatingBlock Block, double[] Inputs, ParametricSolution Solution)
{
    /// <summary>The values of all the day's columns, inputs first.</summary>
    public double[] Values => field ??= [.. Inputs, .. Solution.Values];

    /// <summary>By step and by the layout's sites: the stops an hour of routed flows that no vehicle needs.</summary>
    public double[][]? NeedlessRoutedStops { get; init; }
}

/// <summary>Solves operating LPs and keeps them warm. It belongs to one thread.</summary>
internal sealed class OperatingWorker(PlanningProblem problem, ISolver solver) : IDisposable
{
    // Bounds the memory of the solver's instances, at about a kilobyte per column.
    private const int MostColumns = 150_000;
    private const int FewestSessions = 6;

    private readonly List<(int Period, int Day, OperatingBlock Block, ParametricSession Session)> recent = [];

    public ISolver Solver => solver;

    public SolvedBlock Solve(BlockId id, double[] point, CancellationToken cancellationToken) =>
        SolveAt(id, problem.Recourse.InputsAt(id.Period, id.Scenario, point), cancellationToken);

    public SolvedBlock SolveAt(BlockId id, double[] inputs, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var (block, session) = SessionFor(id.Period, id.Day);
        return new SolvedBlock(id, block, inputs, session.Solve(inputs, cancellationToken));
    }

    /// <summary>Operates a whole plan on one day under every scenario, and keeps what <paramref name="read"/> takes from each.</summary>
    public T[] Operate<T>(
        int period,
        int day,
        double[] point,
        Func<SolvedBlock, T> read,
        CancellationToken cancellationToken
    ) => Operate(period, day, problem.Recourse.ScenarioOrder[period], point, read, cancellationToken);

    /// <summary>The same under some scenarios. The others' results are left at their default.</summary>
    public T[] Operate<T>(
        int period,
        int day,
        int[] scenarios,
        double[] point,
        Func<SolvedBlock, T> read,
        CancellationToken cancellationToken
    )
    {
        if (!problem.Recourse.IsLarge)
        {
            return ByScenario(scenarios, scenario =>
                read(Solve(new BlockId(period, scenario, day), point, cancellationToken))
            );
        }

        using var routed = new RoutedDay(problem, solver, period, day, point);
        return ByScenario(scenarios, scenario =>
            read(
                routed.TrySolve(scenario, cancellationToken)
                    ?? Solve(new BlockId(period, scenario, day), point, cancellationToken)
            )
        );
    }

    public BlockResult[] Price(int period, int day, double[] point, bool withCuts, CancellationToken cancellationToken)
    {
        if (!withCuts)
        {
            return Operate(period, day, point, solved => solved.Block.Summarise(solved, cut: null), cancellationToken);
        }

        return ByScenario(problem.Recourse.ScenarioOrder[period], scenario =>
        {
            var solved = Solve(new BlockId(period, scenario, day), point, cancellationToken);
            return solved.Block.Summarise(solved, CutOf(solved));
        });
    }

    public LinearForm CutOf(SolvedBlock solved) =>
        problem.Recourse.Substitute(solved.Id.Period, solved.Id.Scenario, solved.Solution.Minorant);

    public void Dispose() => recent.ForEach(entry => entry.Session.Dispose());

    private T[] ByScenario<T>(int[] scenarios, Func<int, T> solve)
    {
        var results = new T[problem.Scenarios];
        foreach (var scenario in scenarios)
        {
            results[scenario] = solve(scenario);
        }

        return results;
    }

    private (OperatingBlock, ParametricSession) SessionFor(int period, int day)
    {
        var place = recent.FindIndex(entry => entry.Period == period && entry.Day == day);
        var block = place >= 0 ? recent[place].Block : problem.Recourse.Block(period, day);
        if (place < 0 && recent.Count >= Math.Max(FewestSessions, MostColumns / block.Program.Columns.Length))
        {
            // Days share their matrix, so another day of the same period is a good start.
            place = Math.Max(0, recent.FindIndex(entry => entry.Period == period));
        }

        var session = place < 0 ? null : recent[place].Session;
        if (session is not null)
        {
            recent.RemoveAt(place);
            if (!session.TrySwitchTo(block.Program))
            {
                session.Dispose();
                session = null;
            }
        }

        recent.Add((period, day, block, session ?? Open(block, period)));
        return (block, recent[^1].Session);
    }

    private ParametricSession Open(OperatingBlock block, int period)
    {
        var session = new ParametricSession(solver, block.Program);
        if (recent.Count > 0)
        {
            session.StartLike(recent[Math.Max(0, recent.FindLastIndex(entry => entry.Period == period))].Session);
        }

        return session;
    }
}
