namespace FcsPlanning;

/// <summary>Other machines that take work.</summary>
internal interface IWorkers
{
    /// <summary>Where a problem's batches of operating LPs go.</summary>
    IOperatingPool PoolFor(PlannerBuilder builder);

    /// <summary>Runs a whole solve on a worker, once one is free.</summary>
    Task<SolveOutcome> SolveAsync(PlannerBuilder builder, CancellationToken cancellationToken);
}
