namespace FcsPlanning.Benders;

/// <summary>
/// Branches on the counts of stations on routes. The master may use only distributions that suit every count in a node's domain,
/// so narrowing a count's range loosens a limit and raises the bound, even where the count is whole already.
/// </summary>
internal sealed class AmbiguityBranching(Decomposition decomposition, SharedState shared, MasterProblem master)
{
    // A probe that was cut off shows only part of its cost, so this share of the way to the cutoff is taken for all of it.
    private const double CutOffShare = 0.25;

    // What it last cost to hold a count at or below a number.
    private readonly Dictionary<(int Variable, double At), (double Cost, bool WasCutOff)> shortageCosts = [];

    /// <summary>The branching that promises most; null if no limit that binds can be loosened.</summary>
    public BranchingCandidate? BestCandidate(Relaxation relaxation) =>
        Candidates(relaxation).MaxBy(candidate => Math.Max(candidate.Down, candidate.Up));

    /// <summary>How much dearer the worst cases are at the optimum's own schedule than for the domain as a whole.</summary>
    public double HiddenCost(Relaxation relaxation)
    {
        var problem = decomposition.Problem;
        var hidden = 0.0;
        foreach (
            var (period, estimate) in relaxation
                .Periods.Index()
                .Where(period => problem.AmbiguitySets[period.Index].Moves)
        )
        {
            var own = master.Periods[period].At(relaxation.Values, estimate.Costs)?.ExpectedCost
                ?? double.PositiveInfinity;
            hidden += problem.Weight(period) * Math.Max(0, own - estimate.Worst!.ExpectedCost);
        }

        return hidden;
    }

    public (TreeNode Down, TreeNode Up) Branch(TreeNode node, Relaxation relaxation, BranchingCandidate candidate)
    {
        // The child that keeps the optimum will be solved next anyway.
        var value = ValueOf(candidate.Variable, relaxation);
        var down = ProbedUnless(value <= candidate.At + Tolerances.Integrality, candidate.DownChild(node));
        var up = ProbedUnless(value >= candidate.At + 1 - Tolerances.Integrality, candidate.UpChild(node));
        if (candidate.Up > 0)
        {
            shortageCosts[(candidate.Variable, candidate.At)] = (
                down.Bound - relaxation.Bound,
                down.Bound >= shared.Cutoff
            );
        }

        return (down, up);

        TreeNode ProbedUnless(bool keepsOptimum, TreeNode child) =>
            keepsOptimum ? child with { Start = relaxation.Start } : master.Probe(child, shared.Cutoff);
    }

    /// <summary>Each moves an end of a count's range towards its value, so that a binding limit loosens.</summary>
    private IEnumerable<BranchingCandidate> Candidates(Relaxation relaxation)
    {
        foreach (var (count, (ofLower, ofUpper)) in shared.SetLimits.Sensitivities(relaxation))
        {
            var value = ValueOf(count, relaxation);
            var lower = relaxation.Domain.Lower[count];
            var upper = relaxation.Domain.Upper[count];
            if (ofLower > 0 && value > lower + Tolerances.Integrality)
            {
                var at = HighestHopelessCount(count, lower, value, room: shared.Cutoff - relaxation.Bound);
                yield return new BranchingCandidate(
                    count,
                    at,
                    Down: 0,
                    Up: ofLower * (value - lower),
                    ForAmbiguity: true
                );
            }

            if (ofUpper > 0 && value < upper - Tolerances.Integrality)
            {
                var at = Math.Floor(value + Tolerances.Integrality);
                yield return new BranchingCandidate(
                    count,
                    at,
                    Down: ofUpper * (upper - value),
                    Up: 0,
                    ForAmbiguity: true
                );
            }
        }
    }

    /// <summary>The most stations below the optimum's count that have proved too dear elsewhere; failing that, the least allowed.</summary>
    private double HighestHopelessCount(int count, double least, double value, double room)
    {
        var at = Math.Ceiling(value - Tolerances.Integrality) - 1;
        while (at > least && !WasHopeless(count, at, room))
        {
            at--;
        }

        return at;
    }

    private bool WasHopeless(int count, double at, double room) =>
        shortageCosts.TryGetValue((count, at), out var seen)
        && (seen.Cost >= room || (seen.WasCutOff && seen.Cost >= CutOffShare * room));

    private double ValueOf(int variable, Relaxation relaxation) =>
        decomposition.Variables.All[variable].ValueAt(relaxation.Values);
}
