namespace FcsPlanning.Benders;

/// <summary>Fixes the stations and upgrades whose reduced costs show that moving them would pass the cutoff.</summary>
internal static class ReducedCostFixing
{
    /// <summary>The node with those fixed, and the least bound of what that leaves out.</summary>
    public static (TreeNode Node, double PrunedBound) Apply(
        BranchingVariables variables,
        TreeNode node,
        Relaxation relaxation,
        double cutoff
    )
    {
        var domain = relaxation.Domain;
        var prunedBound = double.PositiveInfinity;
        foreach (var k in variables.NumbersOf(VariableKind.Siting).Where(k => !domain.IsFixed(k)))
        {
            var column = variables.All[k].Columns[0];
            var reducedCost = relaxation.ReducedCosts[column];
            var cheapEnd = reducedCost > 0 ? domain.Lower[k] : domain.Upper[k];
            var isAtCheapEnd = Math.Abs(relaxation.Values[column] - cheapEnd) < Tolerances.Integrality;
            var boundIfMoved = relaxation.Bound + Math.Abs(reducedCost);
            if (isAtCheapEnd && boundIfMoved >= cutoff)
            {
                prunedBound = Math.Min(prunedBound, boundIfMoved);
                node = node.Fixing(k, cheapEnd);
            }
        }

        return (node, prunedBound);
    }
}
