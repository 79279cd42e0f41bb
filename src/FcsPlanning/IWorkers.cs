namespace FcsPlanning;

/// <summary>
/// Other machines that take work. A builder's <see cref="PlannerBuilder.Case"/>, <see cref="PlannerBuilder.Formulation"/> and
/// <see cref="PlannerBuilder.Settings"/> say all that they need. FcsPlanning.Orleans has an implementation.
/// </summary>
public interface IWorkers
{
    /// <summary>Where a problem's batches of subproblems go.</summary>
    ISubproblemPool PoolFor(PlannerBuilder builder);

    /// <summary>Runs <see cref="Solves.TrySolveAsync"/> on a worker, once one is free.</summary>
    /// <param name="builder">The solve.</param>
    /// <param name="followers">The solves that wait for this one. Those with the most should go first.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    Task<SolveOutcome> SolveAsync(PlannerBuilder builder, int followers, CancellationToken cancellationToken);

    /// <summary>Runs <see cref="Studies.AssessAsync"/> on a worker, once one is free.</summary>
    Task<Assessment> AssessAsync(
        PlannerBuilder builder,
        Plan plan,
        Sampling sampling,
        CancellationToken cancellationToken
    );

    /// <summary>Runs <see cref="Decisions.AppraiseAsync"/> on a worker, once one is free.</summary>
    Task<BusinessCase> AppraiseAsync(
        PlannerBuilder builder,
        PlanningResult result,
        double? pricePerKwh,
        CancellationToken cancellationToken
    );
}
