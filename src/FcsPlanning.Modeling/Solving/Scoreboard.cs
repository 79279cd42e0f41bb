using System.Diagnostics;

namespace FcsPlanning.Modeling;

/// <summary>The best plan and bound of a running solve. Any thread may read a whole result from it at any moment.</summary>
internal sealed class Scoreboard(SolveSettings settings, IProgress<SolveProgress>? progress, Action stop)
{
    private const int MostHistory = 1000;

    private readonly Lock gate = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private List<SolveProgress> history = [];
    private PlanningResult? best;
    private double? bound;
    private DualLimit? dualLimit;
    private TreeState? tree;
    private Plan? hint;
    private string? phase;
    private bool isFinal;

    public SolveProgress Now
    {
        get
        {
            lock (gate)
            {
                // A bound a hair above the cost is rounding; one clearly above it is a fault, which Finish reports.
                return new SolveProgress(
                    Math.Round(clock.Elapsed.TotalSeconds, 3),
                    bound > best?.TotalCost ? best?.TotalCost : bound,
                    best?.TotalCost
                );
            }
        }
    }

    public PlanningResult? Best => Volatile.Read(ref best);

    /// <summary>Whether the strategy has proven that no plan exists.</summary>
    public bool IsInfeasible { get; private set; }

    public SearchState State
    {
        get
        {
            lock (gate)
            {
                return new SearchState(best, bound, dualLimit, tree) { Hint = best is null ? hint : null };
            }
        }
    }

    public void Resume(SearchState state)
    {
        hint = state.Hint;
        Change(() => (best, bound, dualLimit, tree) = state);
    }

    /// <summary>Tells whoever watches what the search is doing.</summary>
    public void Announce(string doing)
    {
        lock (gate)
        {
            phase = doing;
            if (!isFinal)
            {
                progress?.Report(Now with { Phase = phase });
            }
        }
    }

    public void Publish(TreeState state) => Change(() => tree = state);

    public void Record(PlanningResult result) =>
        Change(() => best = result.TotalCost < (best?.TotalCost ?? double.PositiveInfinity) ? result : best);

    public void RaiseBound(double value) =>
        Change(() =>
        {
            IsInfeasible |= double.IsPositiveInfinity(value);
            bound = double.IsFinite(value) && !(value <= bound) ? value : bound;
        });

    /// <summary>States what bounds rest on from now on, and with <paramref name="withdrawBound"/> drops those found under the old assumption.</summary>
    public void Assume(DualLimit? limit, bool withdrawBound) =>
        Change(() =>
        {
            dualLimit = limit;
            if (withdrawBound)
            {
                bound = null;
                tree = null;
                history = history.ConvertAll(point => point with { LowerBound = null });
            }
        });

    public void AskStoppingRules()
    {
        lock (gate)
        {
            if (!isFinal && settings.StoppingRules.Any(rule => rule.ShouldStop(Now)))
            {
                stop();
            }
        }
    }

    /// <summary>The result, or null if there is no plan. Nothing is recorded or reported afterwards.</summary>
    public PlanningResult? Finish(PlanStatus statusIfOpen)
    {
        lock (gate)
        {
            isFinal = true;
            if (bound - best?.TotalCost > 1e-6 * Math.Abs(best?.TotalCost ?? 0) + 1e-9)
            {
                throw new SolverException(
                    Invariant(
                        $"The lower bound {bound:N2} lies above the cost {best?.TotalCost:N2} of a known plan, so it is wrong. Try another solver or engine, and report the case."
                    )
                );
            }

            var now = Now;
            return best is null
                ? null
                : best with
                {
                    Status = IsClosed(now) ? PlanStatus.Optimal : statusIfOpen,
                    LowerBound = now.LowerBound,
                    DualLimit = dualLimit,
                    Convergence = [.. history, now],
                };
        }
    }

    /// <summary>Solvers' tolerances leave about a millionth, so a smaller gap counts as none.</summary>
    public bool IsClosed(SolveProgress now) => now.Gap <= Math.Max(settings.RelativeGap, 1e-6);

    private void Change(Action change)
    {
        lock (gate)
        {
            if (isFinal)
            {
                return;
            }

            var before = Now;
            change();
            if (Now is var now && (now.LowerBound, now.UpperBound) != (before.LowerBound, before.UpperBound))
            {
                history = history.Count < MostHistory ? history : [.. history.Where((_, k) => k % 2 == 0)];
                history.Add(now);
                progress?.Report(now with { Phase = phase });
                AskStoppingRules();
            }
        }
    }
}
