namespace FcsPlanning.Benders;

/// <summary>One thread's dives, and the share of its effort that they may take.</summary>
internal sealed class DiveQueue(Knowledge knowledge, Diver diver, double headStart)
{
    private const double FirstShare = 0.4;
    private const double LeastShare = 0.06;
    private const double RoundsToHalve = 25;
    private const int RoundsBetweenHasty = 30;

    private readonly Queue<IEnumerator<Plan?>> dives = [];
    private double allowance = headStart;
    private int nextHastyRound = RoundsBetweenHasty;
    private int begun;

    public bool IsBusy => dives.Count > 0;

    /// <summary>The longer no better plan turns up, the likelier it is that the bound is what lags.</summary>
    public void Earn(double effort) =>
        allowance +=
            effort * Math.Max(LeastShare, FirstShare / (1 + (knowledge.Round - knowledge.RoundOfBest) / RoundsToHalve));

    public void Spend(double effort) => allowance -= effort;

    public void Add(TreeNode node) => dives.Enqueue(diver.Dive(node).GetEnumerator());

    /// <summary>These grow rarer, since a wide gap may as well be the bound's fault.</summary>
    public void AddHasty(TreeNode node)
    {
        dives.Enqueue(diver.Plummet(node).GetEnumerator());
        nextHastyRound = 2 * knowledge.Round + RoundsBetweenHasty;
    }

    /// <summary>A careful dive that guesses wrong about a line is wasted, so it waits until such questions are settled.</summary>
    public void OfferNode(TreeNode node, bool isUnsettled)
    {
        if (knowledge.IsFar && knowledge.Round >= nextHastyRound)
        {
            AddHasty(node);
        }
        else if (!isUnsettled)
        {
            Offer(() => diver.Dive(node), overdraft: 0);
        }
    }

    /// <summary>Sizing a whole siting is cheaper and surer than a dive, so it may overdraw.</summary>
    public void OfferSiting(Relaxation relaxed, double overdraft) => Offer(() => diver.Size(relaxed), overdraft);

    /// <summary>Takes one step of the first dive, which may give a plan.</summary>
    public Plan? Step()
    {
        if (dives.Peek().MoveNext())
        {
            return dives.Peek().Current;
        }

        dives.Dequeue().Dispose();
        return null;
    }

    /// <summary>Once the gap is small, every other turn goes to polishing the best plan.</summary>
    private void Offer(Func<IEnumerable<Plan?>> steps, double overdraft)
    {
        if (allowance + overdraft >= 0)
        {
            dives.Enqueue(
                (
                    begun++ % 2 == 1 && knowledge is { IsClose: true, BestPoint: { } best }
                        ? diver.Polish(best)
                        : steps()
                ).GetEnumerator()
            );
        }
    }
}
