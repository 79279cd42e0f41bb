namespace FcsPlanning.Solvers;

/// <summary>Shortcuts on <see cref="ISolver"/>.</summary>
public static class SolverExtensions
{
    /// <summary>Solves a model once.</summary>
    public static Solution Solve(
        this ISolver solver,
        Model model,
        SolveOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(solver);
        using var session = solver.Open(model);
        return session.Solve(options, cancellationToken);
    }

    /// <summary>Solves, and once more from nothing if the answer is anything but an optimum or a limit.</summary>
    public static Solution SolveWithRetry(
        this ISolverSession session,
        SolveOptions options,
        CancellationToken cancellationToken
    )
    {
        ArgumentNullException.ThrowIfNull(session);
        ArgumentNullException.ThrowIfNull(options);
        var solution = session.Solve(options, cancellationToken);
        if (solution.Status is not (SolveStatus.Optimal or SolveStatus.Limit or SolveStatus.Cancelled))
        {
            solution = session.Solve(options with { ColdStart = true }, cancellationToken);
        }

        cancellationToken.ThrowIfCancellationRequested();
        return solution;
    }
}
