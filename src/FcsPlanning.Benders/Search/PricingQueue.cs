namespace FcsPlanning.Benders;

/// <summary>A plan that waits for its true cost.</summary>
/// <param name="Plan">The plan.</param>
/// <param name="Estimate">What the master takes it to cost, which is never too much.</param>
/// <param name="Leaf">The leaf that it came from; null if a dive found it.</param>
/// <param name="Round">When it was found.</param>
internal sealed record Candidate(Plan Plan, double Estimate, TreeNode? Leaf, int Round);

/// <summary>
/// Pricing a plan takes as long as a hundred nodes may, and a better plan often follows at once. So one that would close little of the gap
/// waits here for a while.
/// </summary>
internal sealed class PricingQueue(Decomposition decomposition, SharedState shared)
{
    // A plan that would close this share of the gap is priced at once.
    private const double UrgentShare = 0.2;

    // Any other waits until each thread has spent this many times the effort of a pricing, but only for so many rounds:
    // the tree prunes less meanwhile, and a time limit would lose the plan.
    private const double Patience = 2.5;
    private const double MostRoundsToWait = 20;

    private readonly List<Candidate> waiting = [];
    private readonly double roundsToWait = Math.Min(
        MostRoundsToWait,
        Patience * PricingEffort(decomposition) / TreeWorker.EffortPerRound
    );

    /// <summary>They are open nodes until their plans are priced.</summary>
    public IEnumerable<TreeNode> Leaves => waiting.Select(candidate => candidate.Leaf).OfType<TreeNode>();

    public void Add(IEnumerable<Candidate> candidates) => waiting.AddRange(candidates);

    /// <summary>Removes the candidates that can no longer matter, and gives their leaves.</summary>
    public List<TreeNode> TakeBeaten()
    {
        var beaten = waiting.FindAll(IsBeaten);
        waiting.RemoveAll(IsBeaten);
        return [.. beaten.Select(candidate => candidate.Leaf).OfType<TreeNode>()];
    }

    /// <summary>The cheapest candidate, if it is time to price one.</summary>
    public Candidate? TakeDue()
    {
        if (waiting.MinBy(candidate => candidate.Estimate) is not { } cheapest)
        {
            return null;
        }

        var hasWaitedEnough = shared.Round - waiting[0].Round >= roundsToWait;
        if (!hasWaitedEnough && !IsUrgent(cheapest))
        {
            return null;
        }

        waiting.Remove(cheapest);
        return cheapest;
    }

    private static double PricingEffort(Decomposition decomposition) =>
        decomposition.SubproblemCount
        * Effort.OfSubproblem(decomposition.Problem.Recourse.ProgramOf(0, 0).Program, iterations: 0);

    // A dive's plan is of use even within the gap, since the user gets the cheaper one.
    private bool IsBeaten(Candidate candidate) =>
        candidate.Estimate >= (candidate.Leaf is null ? shared.IncumbentCost : shared.Cutoff);

    private bool IsUrgent(Candidate candidate)
    {
        var saving = shared.IncumbentCost - candidate.Estimate;
        return saving >= UrgentShare * (shared.Cutoff - shared.Bound);
    }
}
