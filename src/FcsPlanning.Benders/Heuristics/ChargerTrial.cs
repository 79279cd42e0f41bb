namespace FcsPlanning.Benders;

/// <summary>The counts of chargers that have been chosen so far for one siting, and the ways to choose them.</summary>
/// <param name="variables">The branching variables.</param>
/// <param name="steps">The master.</param>
/// <param name="siting">The node that fixes stations and upgrades.</param>
internal sealed class ChargerTrial(BranchingVariables variables, DiveSteps steps, TreeNode siting)
{
    // For one period in a row. Each brings in the cuts that the last one broke.
    private const int MostMips = 3;

    // In a row, at one choice of counts. After so many, the plan's own pricing is the quicker way to learn.
    private const int MostSeparationRounds = 8;

    // By period and branching variable; null for a period that has not been rounded.
    private readonly Dictionary<int, double>?[] counts = new Dictionary<int, double>?[
        variables.ChargersByPeriod.Length
    ];

    // By period: what its counts cost above fractional ones when they were chosen.
    private readonly double[] losses = new double[variables.ChargersByPeriod.Length];

    public IEnumerable<int> Periods => Enumerable.Range(0, counts.Length);

    /// <summary>Where the cuts last settled; null if that cannot beat the incumbent.</summary>
    public Relaxation? Optimum { get; private set; }

    /// <summary>How much the cuts raised it. One that passed the cutoff counts as far as that.</summary>
    public double RiseFromCuts { get; private set; }

    public bool HasCounts(int period) => counts[period] is not null;

    /// <summary>What the counts cost under the cuts that are known now.</summary>
    public double Cost() => steps.BoundOf(Node());

    public void TakeCounts(int period, double[] values) =>
        counts[period] = variables
            .ChargersByPeriod[period]
            .ToDictionary(k => k, k => Math.Round(variables.All[k].ValueAt(values)));

    /// <summary>Separates the siting's optimum with chargers in fractions, and pauses after each round.</summary>
    public IEnumerable<Relaxation?> SettleFractional(bool thoroughly) => Settle(siting, thoroughly);

    /// <summary>The same with the counts that were chosen.</summary>
    public IEnumerable<Relaxation?> SettleWhole(bool thoroughly) => Settle(Node(), thoroughly);

    /// <summary>Rounds all counts up, unless that loses more than is bearable.</summary>
    public bool TryRoundUp(Relaxation fractional, double bearableLoss)
    {
        var raised = Rounding.RaiseAll(siting, variables, fractional.Values);
        if (steps.Solve(raised, fractional.Bound + bearableLoss) is not { } whole)
        {
            return false;
        }

        foreach (var period in Periods)
        {
            TakeCounts(period, whole.Values);
        }

        return true;
    }

    /// <summary>Chooses one period's counts by a MIP, with those of the others held. It may find none.</summary>
    public void RoundByMip(int period, double bearableLoss)
    {
        var best = counts[period];
        var leastCost = best is null ? double.PositiveInfinity : Cost();
        var fractional = steps.Solve(Node(freePeriod: period));
        var fractionalCost = fractional?.Bound ?? steps.Cutoff;
        var losesNoMoreThanBefore = leastCost - fractionalCost <= losses[period] + bearableLoss / 2;
        if (losesNoMoreThanBefore)
        {
            return;
        }

        var chargers = variables.ChargersByPeriod[period].Select(k => variables.All[k].Columns[0]);
        for (var attempt = 0; attempt < MostMips && fractional is not null; attempt++)
        {
            if (steps.SolveAsMip(fractional, period, chargers) is not { } found)
            {
                break;
            }

            // The MIP knows only the cuts that were in the master. Costing its counts brings in those that they break.
            TakeCounts(period, found.Values);
            var cost = Cost();
            if (cost < leastCost)
            {
                best = counts[period];
                leastCost = cost;
            }

            if (leastCost <= found.Cost + bearableLoss)
            {
                break;
            }

            fractional = steps.Solve(Node(freePeriod: period));
        }

        counts[period] = best;
        losses[period] = double.IsFinite(leastCost) ? leastCost - fractionalCost : 0;
    }

    private IEnumerable<Relaxation?> Settle(TreeNode node, bool thoroughly)
    {
        Optimum = steps.Solve(node);
        var before = Optimum?.Bound;
        for (var round = 0; round < MostSeparationRounds; round++)
        {
            if (Optimum is null || !steps.IsCutOffFinely(Optimum, thoroughly))
            {
                break;
            }

            yield return null;
            Optimum = steps.Solve(node);
        }

        var after = Optimum?.Bound ?? steps.Cutoff;
        RiseFromCuts = after - before ?? 0;
        yield return null;
    }

    private TreeNode Node(int? freePeriod = null)
    {
        var held = counts.Where((_, period) => period != freePeriod).SelectMany(period => period ?? []);
        return held.Aggregate(siting, (node, count) => node.Fixing(count.Key, count.Value));
    }
}
