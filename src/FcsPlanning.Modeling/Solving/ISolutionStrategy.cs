namespace FcsPlanning.Modeling;

/// <summary>A way to search for the best plan.</summary>
public interface ISolutionStrategy
{
    /// <summary>
    /// Offers plans and raises the bound until <see cref="SolveContext.GapIsClosed"/>, or until the context's token is cancelled.
    /// Runs on a thread of its own, and may be called for several solves at once.
    /// </summary>
    void Solve(SolveContext context);
}

/// <summary>Ends a solve early, with the best plan so far.</summary>
public interface IStoppingRule
{
    /// <summary>Asked whenever a bound moves, and several times a second; never by two threads at once for one solve.</summary>
    bool ShouldStop(SolveProgress progress);
}
