using System.Collections.Concurrent;

namespace FcsPlanning.Solvers;

/// <summary>
/// A dedicated thread that runs jobs in order. Native solvers keep state per thread and block for long, so their
/// sessions are created, used and destroyed on one of these, never on the thread pool.
/// </summary>
public sealed class SolverThread : IDisposable
{
    private readonly BlockingCollection<Action> jobs = [];

    /// <summary>Starts the thread.</summary>
    public SolverThread()
    {
        // Presolve recurses deeply on large models, and some systems give a new thread only half a megabyte.
        const int StackBytes = 16 << 20;
        new Thread(Work, StackBytes) { IsBackground = true, Name = "FcsPlanning solver" }.Start();
    }

    /// <summary>Runs one job on a thread of its own.</summary>
    public static Task<T> RunAlone<T>(Func<T> job)
    {
        using var thread = new SolverThread();
        return thread.Run(job);
    }

    /// <summary>Queues a job that has a result.</summary>
    public Task<T> Run<T>(Func<T> job)
    {
        var done = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        jobs.Add(() =>
        {
            try
            {
                done.SetResult(job());
            }
            catch (OperationCanceledException error) when (error.CancellationToken.IsCancellationRequested)
            {
                done.SetCanceled(error.CancellationToken);
            }
            catch (Exception error)
            {
                done.SetException(error);
            }
        });
        return done.Task;
    }

    /// <summary>Queues a job that has none.</summary>
    public Task Run(Action job) =>
        Run(() =>
        {
            job();
            return true;
        });

    /// <summary>Waits for all jobs, even if one fails, so that none is still running afterwards.</summary>
    public static T[] Wait<T>(IEnumerable<Task<T>> jobs) => Task.WhenAll(jobs).GetAwaiter().GetResult();

    /// <summary>The thread ends after the jobs that it has been given.</summary>
    public void Dispose() => jobs.CompleteAdding();

    private void Work()
    {
        foreach (var job in jobs.GetConsumingEnumerable())
        {
            job();
        }
    }
}
