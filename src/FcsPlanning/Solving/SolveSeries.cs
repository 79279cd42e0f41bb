using System.Security.Cryptography;
using System.Text.Json;
using FcsPlanning.Grid;

namespace FcsPlanning;

/// <summary>The solves that one answer takes: the first, more until its plan holds under AC, and one without the spacing rules.</summary>
/// <param name="choices">The case, and how to solve it.</param>
/// <param name="checkpoints">Keeps the state of the later solves; null if nothing does.</param>
/// <param name="progress">Told whenever a bound moves.</param>
/// <param name="cancellationToken">Ends the series, with the best plan so far.</param>
internal sealed class SolveSeries(
    PlannerBuilder choices,
    CheckpointStore? checkpoints,
    IProgress<SolveProgress>? progress,
    CancellationToken cancellationToken
)
{
    // Margins only widen, and settle within a few solves. Those that have not by now are chasing a limit that no plan can keep.
    private const int MostAcSolves = 12;

    /// <param name="problem">The problem of the first solve.</param>
    /// <param name="first">Its settings.</param>
    public async Task<PlanningResult> RunAsync(PlanningProblem problem, SolveSettings first)
    {
        var result = await first.SolveAsync(problem, progress, cancellationToken).ConfigureAwait(false);
        if (choices.IsAcSafe)
        {
            result = await MakeSafeAsync(problem, result).ConfigureAwait(false);
        }

        return choices.PricesRules ? await PriceRulesAsync(result).ConfigureAwait(false) : result;
    }

    private static string KeyOf(GridMargins? margins) =>
        Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(margins)))[..16];

    private async Task<PlanningResult> MakeSafeAsync(PlanningProblem problem, PlanningResult result)
    {
        var margins = problem.Formulation.GridMargins ?? new GridMargins();
        var safety = new AcSafety(Holds: false, margins, Solves: 1, result.TotalCost, result.LowerBound);
        try
        {
            while (await WidenAsync(problem, result.Plan).ConfigureAwait(false) is { } wider)
            {
                if (safety.Solves == MostAcSolves || KeyOf(wider) == KeyOf(safety.Margins))
                {
                    return result with { AcSafety = safety };
                }

                var tighter = choices.WithGridMargins(wider).StartFrom(result.Plan);
                (problem, result) = await SolveAsync("solve", tighter).ConfigureAwait(false);
                safety = safety with { Margins = wider, Solves = safety.Solves + 1 };
            }

            return result with
            {
                AcSafety = safety with { Holds = true },
            };
        }
        catch (OperationCanceledException)
        {
            return result with { Status = PlanStatus.Cancelled, AcSafety = safety };
        }
        catch (NoPlanException)
        {
            return result with { AcSafety = safety };
        }
    }

    private Task<GridMargins?> WidenAsync(PlanningProblem problem, Plan plan) =>
        SolverThread.RunAlone(() => MarginWatch.Widen(problem, plan, choices.Settings, cancellationToken));

    private async Task<PlanningResult> PriceRulesAsync(PlanningResult result)
    {
        if (choices.Case.Rules.Count == 0)
        {
            return result with { RuleCost = new RuleCost(0, result.TotalCost, AtLeast: 0, AtMost: 0) };
        }

        var free = choices.For(choices.Case with { Rules = [] }).WithMarginsOf(result).StartFrom(result.Plan);
        try
        {
            var (_, without) = await SolveAsync("without rules", free).ConfigureAwait(false);

            // The plan with the rules is allowed without them too.
            var cheapest = Math.Min(without.TotalCost, result.TotalCost);
            var atLeast = Math.Max(0, result.LowerBound - cheapest ?? 0);
            return result with
            {
                RuleCost = new RuleCost(
                    result.TotalCost - cheapest,
                    cheapest,
                    atLeast,
                    result.TotalCost - without.LowerBound
                ),
            };
        }
        catch (Exception error) when (error is OperationCanceledException or NoPlanException)
        {
            // The plan is worth more than the figure, and a result without one says that it is missing.
            return result;
        }
    }

    /// <summary>A checkpoint keeps each model's state apart, by its margins.</summary>
    private async Task<(PlanningProblem Problem, PlanningResult Result)> SolveAsync(string name, PlannerBuilder next)
    {
        var problem = await SolverThread.RunAlone(() => next.Compose(cancellationToken)).ConfigureAwait(false);
        var settings = next.Settings with
        {
            Checkpoint = checkpoints?.For($"{name}, margins {KeyOf(next.Formulation.GridMargins)}"),
            Pool = next.Workers?.PoolFor(next),
        };
        return (problem, await settings.SolveAsync(problem, progress, cancellationToken).ConfigureAwait(false));
    }
}
