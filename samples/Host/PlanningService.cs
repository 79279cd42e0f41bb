using FcsPlanning;
using FcsPlanning.Modeling;
using FcsPlanning.Solvers;
using Microsoft.Extensions.Logging;

namespace PlanningHost;

/// <summary>The planner as a service. Solvers, strategies and components all come from the container, and are safe to share.</summary>
public sealed partial class PlanningService(
    ISolver solver,
    ISolutionStrategy strategy,
    IEnumerable<IModelComponent> components,
    ILogger<PlanningService> logger
)
{
    public Task<PlanningResult> PlanAsync(
        PlanningCase planning,
        Variant variant,
        CancellationToken cancellationToken
    ) =>
        components
            .Aggregate(FcsPlanner.For(planning), (builder, component) => builder.Add(component))
            .Use(variant)
            .UseSolver(solver)
            .SolveWith(strategy)
            .WithThreads(Math.Max(1, Environment.ProcessorCount / 2))
            .WithLogger(logger)
            .Build(cancellationToken)
            .SolveAsync(new Progress<SolveProgress>(now => LogProgress(variant, now.Gap)), cancellationToken);

    [LoggerMessage(LogLevel.Information, "{Variant}: gap {Gap:P3}")]
    private partial void LogProgress(Variant variant, double? gap);
}
