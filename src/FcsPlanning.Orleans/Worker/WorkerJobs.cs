using System.Collections.Concurrent;
using System.Text.Json;
using FcsPlanning.IO;
using Microsoft.Extensions.Logging;

namespace FcsPlanning.Clustering;

/// <summary>Runs a worker's jobs on dedicated threads, one batch and one solve at a time, and keeps recent problems warm.</summary>
internal sealed partial class WorkerJobs(WorkerOptions options, string? primary, ILogger logger) : IDisposable
{
    private const int MostWarmProblems = 2;

    // A job ends when its client has not asked for it this long.
    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan Unwanted = TimeSpan.FromSeconds(2.5);

    private readonly SolverThread pricing = new();
    private readonly SolverThread solving = new();
    private readonly ConcurrentDictionary<(Guid Client, Guid Job), CancellationTokenSource> leases = [];
    private readonly ConcurrentDictionary<Guid, bool> doubted = [];
    private readonly List<(string Key, PlanningProblem Problem, SolverTeam Team)> warm = [];
    private int isDisposed;

    public int Threads => options.Threads;

    public string? Primary => primary;

    public void Renew(Guid client, Guid[] wanted)
    {
        foreach (var ((_, job), lease) in leases.Where(lease => lease.Key.Client == client))
        {
            // A greeting can be older than a job, so one that leaves it out gives the next a chance to name it.
            if (wanted.Contains(job))
            {
                lease.CancelAfter(Lease);
                doubted.TryRemove(job, out _);
            }
            else if (doubted.TryAdd(job, true))
            {
                lease.CancelAfter(Unwanted);
            }
        }
    }

    public Task<Reply> Price(Guid client, Guid job, Batch batch) => Run(pricing, client, job, cancellationToken =>
        {
            if (Warm(batch, cancellationToken) is not var (_, problem, team))
            {
                return new Reply(NeedsProblem: true);
            }

            if (
                batch.Point.Length != problem.FirstStage.PointSize
                || batch.Periods.Any(p => (uint)p >= problem.Periods)
                || batch.Days.Any(d => (uint)d >= problem.Days.Length)
            )
            {
                throw new InputException(
                    "batch",
                    "It does not fit its problem. Run the same release on the client and the workers."
                );
            }

            var blocks = team.Price(
                [.. batch.Periods.Zip(batch.Days)],
                batch.Point,
                batch.WithCuts,
                null,
                cancellationToken
            );
            return new Reply(Array.ConvertAll(blocks, scenarios => Array.ConvertAll(scenarios, WireResult.Of)));
        });

    public Task<Reply> Solve(Guid client, Guid job, ProblemSpec problem, SearchSpec search) =>
        Run(solving, client, job, cancellationToken =>
        {
            var builder = search
                .ApplyTo(problem.ToBuilder(options.Catalog, Threads, cancellationToken), options.Catalog)
                .WithLogger(logger);
            var outcome = builder.TrySolveAsync(null, cancellationToken).GetAwaiter().GetResult();
            cancellationToken.ThrowIfCancellationRequested();
            return new Reply(Outcome: JsonSerializer.Serialize(outcome, JsonFile.Options));
        });

    public Task<Reply> Assess(Guid client, Guid job, ProblemSpec problem, string plan, Sampling sampling) =>
        Run(solving, client, job, cancellationToken =>
        {
            var builder = problem.ToBuilder(options.Catalog, Threads, cancellationToken);
            var assessing = builder.AssessAsync(
                JsonSerializer.Deserialize<Plan>(plan, JsonFile.Options)!,
                sampling,
                progress: null,
                cancellationToken
            );
            return new Reply(Outcome: JsonSerializer.Serialize(assessing.GetAwaiter().GetResult(), JsonFile.Options));
        });

    public Task<Reply> Appraise(Guid client, Guid job, ProblemSpec problem, string result, double? pricePerKwh) =>
        Run(solving, client, job, cancellationToken =>
        {
            var builder = problem.ToBuilder(options.Catalog, Threads, cancellationToken);
            var priced = JsonSerializer.Deserialize<PlanningResult>(result, JsonFile.Options)!;
            var appraising = builder.AppraiseAsync(priced, pricePerKwh, progress: null, cancellationToken);
            return new Reply(Outcome: JsonSerializer.Serialize(appraising.GetAwaiter().GetResult(), JsonFile.Options));
        });

    public void Dispose()
    {
        if (Interlocked.Exchange(ref isDisposed, 1) == 0)
        {
            leases.Values.ToList().ForEach(lease => lease.Cancel());
            _ = pricing.Run(() => warm.ForEach(entry => entry.Team.Dispose()));
            pricing.Dispose();
            solving.Dispose();
        }
    }

    private (string Key, PlanningProblem Problem, SolverTeam Team)? Warm(
        Batch batch,
        CancellationToken cancellationToken
    )
    {
        var place = warm.FindIndex(entry => entry.Key == batch.ProblemKey);
        if (place >= 0)
        {
            warm.Add(warm[place]);
            warm.RemoveAt(place);
        }
        else if (batch.Problem is { } spec)
        {
            var builder = spec.ToBuilder(options.Catalog, Threads, cancellationToken);
            var problem = builder.Compose(cancellationToken);
            if (warm.Count == MostWarmProblems)
            {
                warm[0].Team.Dispose();
                warm.RemoveAt(0);
            }

            warm.Add((spec.ComputeKey(), problem, new SolverTeam(problem, builder.Settings.Solver, Threads)));
            LogProblem(logger, problem.Case.Name, problem.Formulation.Variant);
        }
        else
        {
            return null;
        }

        return warm[^1];
    }

    /// <summary>A fault of the job comes back as data. A cancelled job throws, which makes the client try another worker.</summary>
    private async Task<Reply> Run(SolverThread thread, Guid client, Guid job, Func<CancellationToken, Reply> work)
    {
        ObjectDisposedException.ThrowIf(isDisposed == 1, this);
        var lease = leases[(client, job)] = new CancellationTokenSource(Lease);
        try
        {
            return await thread.Run(() => work(lease.Token)).ConfigureAwait(false);
        }
        catch (Exception error) when (!lease.IsCancellationRequested)
        {
            return new Reply(Fault: error.Message, IsInputFault: error is InputException);
        }
        finally
        {
            leases.TryRemove((client, job), out _);
            doubted.TryRemove(job, out _);
        }
    }

    [LoggerMessage(LogLevel.Information, "Pricing plans of {Case} under {Variant}")]
    private static partial void LogProblem(ILogger logger, string? @case, string variant);
}
