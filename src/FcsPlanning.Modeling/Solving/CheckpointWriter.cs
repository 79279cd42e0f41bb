using System.Diagnostics;
using Microsoft.Extensions.Logging;

namespace FcsPlanning.Modeling;

/// <summary>Saves a solve's state whenever it has changed, but spends no more than a twentieth of the time on that.</summary>
internal sealed partial class CheckpointWriter(ICheckpoint? checkpoint, BoundTracker tracker, ILogger logger)
{
    private static readonly TimeSpan ShortestPause = TimeSpan.FromSeconds(0.5);

    private readonly Stopwatch sinceLast = Stopwatch.StartNew();
    private TimeSpan pause;
    private SearchState? written;
    private bool hasWarned;

    public void SaveIfDue()
    {
        if (sinceLast.Elapsed >= pause)
        {
            Save();
        }
    }

    public void Save()
    {
        var state = tracker.State;
        if (checkpoint is null || state == written)
        {
            return;
        }

        sinceLast.Restart();
        try
        {
            written = state;
            checkpoint.Save(state);
        }
        catch (IOException error) when (!hasWarned)
        {
            hasWarned = true;
            LogFailure(logger, error.Message);
        }
        catch (IOException)
        {
            written = null;
        }

        pause = ShortestPause + 20 * sinceLast.Elapsed;
    }

    [LoggerMessage(LogLevel.Warning, "The solve goes on, and will try its checkpoint again. {Reason}")]
    private static partial void LogFailure(ILogger logger, string reason);
}
