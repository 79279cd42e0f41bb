using Microsoft.Extensions.Logging;

namespace FcsPlanning.Modeling;

/// <summary>Runs a strategy on its own thread, and returns the best plan on time even if a solver is slow to stop.</summary>
internal static partial class SolveRunner
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(700);

    public static async Task<PlanningResult> RunAsync(
        PlanningProblem problem,
        SolveSettings settings,
        IProgress<SolveProgress>? progress,
        CancellationToken cancellationToken
    )
    {
        using var deadline = new CancellationTokenSource(settings.TimeLimit ?? Timeout.InfiniteTimeSpan);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, deadline.Token);
        var token = stop.Token;
        var board = new Scoreboard(settings, progress, stop.Cancel);
        LogStart(
            settings.Logger,
            problem.Formulation.Variant,
            problem.Traffic.Trips.Count,
            problem.Traffic.Sites.Count,
            problem.Periods * problem.Scenarios * problem.Days.Length
        );
        var checkpoint = new CheckpointWriter(settings.Checkpoint, board, settings.Logger);
        if (settings.Checkpoint?.Load() is { } stored)
        {
            board.Resume(stored.WithoutShortcut());
            settings = stored.Hint is { } hint ? settings with { StartPlan = hint, StartIsOnlyAHint = true } : settings;
        }
        var search = SolverThread.RunAlone(() => Search(problem, settings, board, token));
        try
        {
            while (!search.IsCompleted && !token.IsCancellationRequested)
            {
                await Task.WhenAny(search, Task.Delay(Tick, token)).ConfigureAwait(false);
                board.AskStoppingRules();
                checkpoint.SaveIfDue();
                settings.Pool?.ThrowIfLost();
            }

            if (await Task.WhenAny(search, Task.Delay(Grace, CancellationToken.None)).ConfigureAwait(false) == search)
            {
                await search.ConfigureAwait(false);
            }
        }
        catch (Exception error) when (error is SolverException or IOException && board.Best is not null)
        {
            throw new SolveFailedException(board.Finish(PlanStatus.Cancelled)!, error);
        }
        finally
        {
            await stop.CancelAsync().ConfigureAwait(false);
            checkpoint.Save();
        }

        var timedOut = deadline.IsCancellationRequested && !cancellationToken.IsCancellationRequested;
        var endedByItself = search is { IsCompletedSuccessfully: true, Result: true };
        if (
            board.Finish(
                endedByItself ? PlanStatus.Stalled
                : timedOut ? PlanStatus.TimeLimit
                : PlanStatus.Cancelled
            ) is
            { } result
        )
        {
            LogEnd(settings.Logger, result.Status, result.TotalCost, result.LowerBound);
            return result;
        }

        cancellationToken.ThrowIfCancellationRequested();
        throw new NoPlanException(
            timedOut ? "No plan was found within the time limit. Allow more time."
            : endedByItself && !board.IsInfeasible
                ? "The strategy ended without offering a plan that is allowed. That does not show that there is none: try another strategy."
            : endedByItself
                ? await SolverThread
                    .RunAlone(() => WhyNoPlanExists(problem, settings.Solver, cancellationToken))
                    .ConfigureAwait(false)
            : "The solve was stopped before any plan was found."
        );
    }

    /// <summary>True if the strategy ran to its end.</summary>
    private static bool Search(
        PlanningProblem problem,
        SolveSettings settings,
        Scoreboard board,
        CancellationToken token
    )
    {
        using var team = new SolverTeam(problem, settings.Solver, settings.Threads);
        var context = new SolveContext(problem, settings, team, settings.Pool ?? team, board, token);
        // Any bound of a strategy that builds the single-level model may come from that model.
        SingleLevelModel.OnBuilt.Value = model =>
            board.Assume(model.Assumption ?? board.State.DualLimit, withdrawBound: false);
        try
        {
            if (!context.GapIsClosed)
            {
                OfferStartPlan(context);
                settings.Strategy.Solve(context);
            }

            return !token.IsCancellationRequested;
        }
        catch (OperationCanceledException) when (token.IsCancellationRequested)
        {
            return false;
        }
    }

    private static void OfferStartPlan(SolveContext context)
    {
        var level = context.Settings.StartIsOnlyAHint ? LogLevel.Debug : LogLevel.Warning;
        try
        {
            if (context.Settings.StartPlan is { } plan && context.Offer(plan) is null)
            {
                LogUnusableStart(context.Logger, level, "its ambiguity set is empty, or it cannot be operated");
            }
        }
        catch (InputException error)
        {
            LogUnusableStart(context.Logger, level, error.Message);
        }
    }

    private static string WhyNoPlanExists(PlanningProblem problem, ISolver solver, CancellationToken cancellationToken)
    {
        var unreachable = CoverageCheck.ExplainUnreachable(problem, solver, cancellationToken);
        string?[] suspects =
        [
            problem.Case.Horizon.CapitalBudget is null ? null : "raise horizon.capitalBudget",
            problem.Formulation.Investments.Count + problem.Formulation.Operations.Count == 0
                ? null
                : "loosen the constraints of the added components",
            unreachable is null ? null
            : problem.Siting.Coverage.IsComplete ? "give prices.lostPerTrip"
            : "lower horizon.minCoverage",
            unreachable is null && problem.Sets.Any(set => set.Moves)
                ? "widen adoption.meanTolerance or adoption.secondMomentRange"
                : null,
        ];
        return $"{unreachable ?? "No plan meets all the constraints."} To mend that, {string.Join(", or ", suspects.OfType<string>().DefaultIfEmpty("check the sites' limits"))}.";
    }

    [LoggerMessage(LogLevel.Information, "Solving {Variant}: {Trips} trips, {Sites} sites, {Problems} operating LPs")]
    private static partial void LogStart(ILogger logger, string variant, int trips, int sites, int problems);

    [LoggerMessage(LogLevel.Information, "Ended as {Status}: cost {Cost}, bound {Bound}")]
    private static partial void LogEnd(ILogger logger, PlanStatus status, double cost, double? bound);

    [LoggerMessage(Message = "The start plan is not allowed here, so it serves only as a hint: {Reason}")]
    private static partial void LogUnusableStart(ILogger logger, LogLevel level, string reason);
}
