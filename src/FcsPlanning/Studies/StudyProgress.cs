namespace FcsPlanning;

/// <summary>Where a study stands.</summary>
/// <param name="Step">What it is doing.</param>
/// <param name="Done">The steps that are finished.</param>
/// <param name="Total">All its steps.</param>
/// <param name="Solve">The bounds, if the step is a solve.</param>
public sealed record StudyProgress(string Step, int Done, int Total, SolveProgress? Solve = null);

/// <summary>Reports on the caller's thread, where <see cref="Progress{T}"/> would reorder reports.</summary>
internal sealed class Relay<T>(Action<T> report) : IProgress<T>
{
    public void Report(T value) => report(value);
}
