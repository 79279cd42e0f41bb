namespace FcsPlanning.Benders;

/// <summary>Steps towards a whole plan that fix many numbers at once, for when any fair plan soon is worth more than the best one later.</summary>
internal static class Rounding
{
    /// <summary>Rounds up the share of some fractions that are nearest to whole, and at least one.</summary>
    public static TreeNode RaiseSome(TreeNode node, List<Fraction> fractions, double share)
    {
        foreach (
            var (variable, value) in fractions
                .OrderByDescending(fraction => fraction.Part)
                .Take(1 + (int)(share * fractions.Count))
        )
        {
            node = node.Within(variable, Math.Ceiling(value), double.PositiveInfinity);
        }

        return node;
    }

    /// <summary>Fixes all stations, upgrades and chargers at the next whole number.</summary>
    public static TreeNode RaiseAll(TreeNode node, BranchingVariables variables, double[] values)
    {
        foreach (var (k, variable) in variables.All.Index())
        {
            if (variable.Kind is VariableKind.Siting or VariableKind.Chargers)
            {
                node = node.Fixing(k, Math.Ceiling(variable.ValueAt(values) - Tolerances.Integrality));
            }
        }

        return node;
    }
}
