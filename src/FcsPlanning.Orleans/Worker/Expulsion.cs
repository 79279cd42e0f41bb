namespace FcsPlanning.Clustering;

/// <summary>
/// Takes the place of Orleans' own handler, which ends the whole process when a silo learns that it was voted dead. A pause
/// of some seconds is enough for that vote, and the process may be a user's.
/// </summary>
internal sealed class Expulsion : IFatalErrorHandler
{
    private readonly TaskCompletionSource<string> reason = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Completes when the silo can no longer work.</summary>
    public Task<string> Reason => reason.Task;

    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) =>
        reason.TrySetResult(exception?.Message ?? context ?? "Orleans gave no reason.");
}
