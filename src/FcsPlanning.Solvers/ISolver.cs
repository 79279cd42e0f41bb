namespace FcsPlanning.Solvers;

/// <summary>An LP and MIP solver. Implementations are safe to share between threads.</summary>
public interface ISolver
{
    /// <summary>Starts a session on a model. Open, use and dispose of it on one thread.</summary>
    /// <exception cref="SolverException">The solver is not installed or not licensed.</exception>
    ISolverSession Open(Model model);
}

/// <summary>A solver's copy of one model, kept between solves.</summary>
public interface ISolverSession : IDisposable
{
    /// <summary>
    /// Solves the model as it stands now, from the last basis where there is one. Cancellation and limits end the
    /// solve with a status, not an exception.
    /// </summary>
    Solution Solve(SolveOptions? options = null, CancellationToken cancellationToken = default);
}
