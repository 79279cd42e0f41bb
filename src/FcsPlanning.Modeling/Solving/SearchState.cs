namespace FcsPlanning.Modeling;

/// <summary>Keeps a solve's state across runs. The builder's <c>WithCheckpoint</c> keeps it in a file.</summary>
public interface ICheckpoint
{
    /// <summary>The state to go on from; null to start afresh.</summary>
    SearchState? Load();

    /// <summary>Called whenever the state has changed, but for no more than a twentieth of the time.</summary>
    /// <exception cref="IOException">It could not be written; the earlier state is kept.</exception>
    void Save(SearchState state);
}

/// <summary>All that is needed to go on with a solve.</summary>
/// <param name="Best">The best plan.</param>
/// <param name="LowerBound">The bound, in currency.</param>
/// <param name="DualLimit">What that rests on.</param>
/// <param name="Tree">What the strategy gave to <see cref="SolveContext.SaveState"/>, or that as a JSON element with names in camel case.</param>
public sealed record SearchState(
    PlanningResult? Best = null,
    double? LowerBound = null,
    DualLimit? DualLimit = null,
    object? Tree = null
)
{
    /// <summary>A plan to start from, whose cost and bound cannot be taken over.</summary>
    public Plan? Hint { get; init; }
}
