namespace FcsPlanning.Modeling;

/// <summary>Solves subproblems in batches, here or on other machines.</summary>
public interface ISubproblemPool
{
    /// <summary>Solves some days under all scenarios.</summary>
    /// <param name="batch">The days.</param>
    /// <param name="point">The point of a plan.</param>
    /// <param name="withCuts">Whether each subproblem gives its cut.</param>
    /// <param name="dayDone">Called after each day, from any thread.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>For each period and day asked for, one result per scenario.</returns>
    SubproblemResult[][] Price(
        IReadOnlyList<(int Period, int Day)> batch,
        double[] point,
        bool withCuts,
        Action? dayDone,
        CancellationToken cancellationToken
    );

    /// <summary>Asked several times a second during a solve.</summary>
    /// <exception cref="IOException">The machines behind the pool are gone.</exception>
    void ThrowIfLost() { }
}
