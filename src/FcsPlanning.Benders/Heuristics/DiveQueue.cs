namespace FcsPlanning.Benders;

/// <summary>One thread's primal heuristics, and the share of its effort that they may take.</summary>
internal sealed class DiveQueue(SharedState shared, DivingHeuristic heuristic, double firstBudget, bool polishes)
{
    // The longer no better plan turns up, the likelier it is that the bound is what lags, so the share falls from the first towards the least.
    private const double FirstShare = 0.4;
    private const double LeastShare = 0.06;
    private const double RoundsToHalve = 25;

    // Fast dives grow rarer from this pause on, since a wide gap may as well be the bound's fault.
    private const int RoundsBetweenFastDives = 30;

    private readonly Queue<IEnumerator<Relaxation?>> dives = [];
    private double budget = firstBudget;
    private int nextFastRound = RoundsBetweenFastDives;

    public ChargerRounding Chargers => heuristic.Chargers;

    public bool IsBusy => dives.Count > 0;

    /// <summary>Begins a round: adds to the budget, and takes up any rounding of chargers whose time has come.</summary>
    public void BeginRound(double effort)
    {
        var idleRounds = shared.Round - (shared.Incumbent?.Round ?? 0);
        budget += effort * Math.Max(LeastShare, FirstShare / (1 + idleRounds / RoundsToHalve));
        if (!IsBusy && budget >= -effort && DueRounding() is { } rounding)
        {
            dives.Enqueue(rounding.GetEnumerator());
        }
    }

    public void Spend(double effort) => budget -= effort;

    public void Add(TreeNode node) => dives.Enqueue(heuristic.Dive(node).GetEnumerator());

    public void AddFastDive(TreeNode node)
    {
        dives.Enqueue(heuristic.FastDive(node).GetEnumerator());
        nextFastRound = 2 * shared.Round + RoundsBetweenFastDives;
    }

    /// <summary>A careful dive that guesses wrong about a line is wasted, so it waits until such decisions are settled.</summary>
    public void OfferNode(TreeNode node, bool hasMajorFractions, double overdraft)
    {
        if (shared.IsGapWide && shared.Round >= nextFastRound)
        {
            AddFastDive(node);
        }
        else if (!hasMajorFractions)
        {
            Offer(() => heuristic.Dive(node), overdraft);
        }
    }

    /// <summary>Rounding the chargers of a whole siting is cheaper and surer than a dive, so it may overdraw.</summary>
    public void OfferSiting(Relaxation relaxation, double overdraft) =>
        Offer(() => Chargers.Round(relaxation), overdraft);

    /// <summary>Takes one step of the first dive, which may give a plan.</summary>
    public Relaxation? Step()
    {
        var dive = dives.Peek();
        if (dive.MoveNext())
        {
            return dive.Current;
        }

        dives.Dequeue().Dispose();
        return null;
    }

    private void Offer(Func<IEnumerable<Relaxation?>> steps, double overdraft)
    {
        if (budget + overdraft >= 0)
        {
            dives.Enqueue(steps().GetEnumerator());
        }
    }

    private IEnumerable<Relaxation?>? DueRounding() =>
        Chargers.ResumeIfDue() ?? (polishes ? Chargers.PolishIfDue() : null);
}
