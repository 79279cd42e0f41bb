namespace FcsPlanning;

/// <summary>Other machines that take work.</summary>
internal interface IWorkers
{
    /// <summary>Where a problem's batches of operating LPs go.</summary>
    IOperatingPool PoolFor(PlannerBuilder builder);

    /// <summary>Runs a whole solve on a worker, once one is free. Of the solves that wait, the one with the longest chain of followers goes first.</summary>
    Task<SolveOutcome> SolveAsync(PlannerBuilder builder, int followers, CancellationToken cancellationToken);

    /// <summary>Runs a whole assessment on a worker, once one is free.</summary>
    Task<Assessment> AssessAsync(
        PlannerBuilder builder,
        Plan plan,
        Sampling sampling,
        CancellationToken cancellationToken
    );
}
