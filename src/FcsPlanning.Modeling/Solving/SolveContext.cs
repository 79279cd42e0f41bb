using Microsoft.Extensions.Logging;

namespace FcsPlanning.Modeling;

/// <summary>What an <see cref="ISolutionStrategy"/> works with. Plans are priced here, so no strategy can misstate a cost.</summary>
public sealed class SolveContext
{
    private readonly PlanPricer pricer;
    private readonly Lock pricing = new();

    internal SolveContext(
        PlanningProblem problem,
        SolveSettings settings,
        SolverTeam team,
        IOperatingPool pool,
        Scoreboard board,
        CancellationToken cancellationToken
    )
    {
        Problem = problem;
        Settings = settings;
        Team = team;
        Pool = pool;
        Board = board;
        CancellationToken = cancellationToken;
        pricer = new PlanPricer(problem, settings.Solver, pool);
    }

    /// <summary>The problem.</summary>
    public PlanningProblem Problem { get; }

    /// <summary>The solver that the user chose.</summary>
    public ISolver Solver => Settings.Solver;

    /// <summary>The gap that the user asked for.</summary>
    public double RelativeGap => Settings.RelativeGap;

    /// <summary>Where to log.</summary>
    public ILogger Logger => Settings.Logger;

    /// <summary>Cancelled at the time limit, by a stopping rule, or by the user.</summary>
    public CancellationToken CancellationToken { get; }

    /// <summary>The best plan so far. At the outset it is the user's start plan, if that is allowed.</summary>
    public Plan? BestPlan => Board.Best?.Plan;

    /// <summary>Whether the best plan is within the gap of the bound.</summary>
    public bool GapIsClosed => Board.IsClosed(Board.Now);

    internal SolveSettings Settings { get; }

    internal SolverTeam Team { get; }

    internal IOperatingPool Pool { get; }

    internal Scoreboard Board { get; }

    /// <summary>Prices a plan and keeps it if it is the best so far. Safe to call from a solver's callback.</summary>
    /// <returns>Its true cost, or null if its ambiguity set is empty or it cannot be operated.</returns>
    /// <exception cref="InputException">The plan breaks a rule of the case.</exception>
    public double? Offer(Plan plan) =>
        Price(plan, withCuts: false) is { IsFeasible: true } priced ? priced.TotalCost : null;

    /// <summary>States that no plan costs less than this. Infinity states that there is no plan.</summary>
    public void RaiseLowerBound(double bound) => Board.RaiseBound(bound);

    /// <summary>Null if the plan's ambiguity set is empty.</summary>
    /// <param name="plan">The plan.</param>
    /// <param name="withCuts">Whether each operating LP gives its cut.</param>
    /// <param name="beforeRecording">Lets a strategy withdraw a bound that this plan disproves.</param>
    internal PricedPlan? Price(Plan plan, bool withCuts, Action<PricedPlan>? beforeRecording = null)
    {
        PricedPlan priced;
        try
        {
            lock (pricing)
            {
                // Closing a solver inside another one's callback would pull the thread's scheduler from under it.
                priced = SolverThread
                    .RunAlone(() => pricer.Price(plan, withCuts, CancellationToken))
                    .GetAwaiter()
                    .GetResult();
            }
        }
        catch (NoPlanException)
        {
            return null;
        }

        if (priced.IsFeasible)
        {
            beforeRecording?.Invoke(priced);
            if (!(priced.TotalCost >= Board.Best?.TotalCost))
            {
                Board.Record(priced.ToResult(Problem, PlanStatus.Evaluated));
            }
        }

        return priced;
    }
}
