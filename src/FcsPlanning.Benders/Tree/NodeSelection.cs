namespace FcsPlanning.Benders;

/// <summary>How far from the best bound a node may be, for a thread to go on from it and not from the best node.</summary>
internal static class NodeSelection
{
    // A plunge ends once it has gone this share of the way from the best bound to the cutoff.
    private const double PlungeDepth = 0.4;

    // As shares of that bound, the longest way that counts: while the gap is wide, and later, when the next plan is likely
    // to prune all that lies deeper.
    private const double LongestEarlyWay = 0.003;
    private const double LongestLateWay = 0.0005;

    // A dive starts only within this share of the way from the best bound to the cutoff.
    private const double DiveDepth = 0.3;

    public static bool IsWorthAPlunge(TreeNode node, SharedState shared)
    {
        var best = Math.Min(shared.Bound, node.Bound);
        var longest = shared.IsGapWide ? LongestEarlyWay : LongestLateWay;
        var way = Math.Min(shared.Cutoff - best, longest * Math.Abs(best));
        return node.Bound - best <= PlungeDepth * way;
    }

    public static bool IsWorthADive(TreeNode node, SharedState shared) =>
        shared.Incumbent is null || node.Bound - shared.Bound <= DiveDepth * (shared.Cutoff - shared.Bound);
}
