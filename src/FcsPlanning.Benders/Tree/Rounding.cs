namespace FcsPlanning.Benders;

/// <summary>Steps towards a whole plan that fix many numbers at once, for when any fair plan soon is worth more than the best one later.</summary>
internal static class Rounding
{
    /// <summary>Of the stations and upgrades that are fractions, raises the share that are nearest to whole.</summary>
    public static TreeNode RaiseSome(TreeNode node, List<Fraction> fractions, double share) =>
        fractions
            .OrderByDescending(fraction => fraction.Value % 1)
            .Take(1 + (int)(share * fractions.Count))
            .Aggregate(node, (raised, fraction) =>
                raised.Within(fraction.Tally, Math.Ceiling(fraction.Value), double.PositiveInfinity)
            );

    /// <summary>Fixes all stations, upgrades and chargers at the next whole number.</summary>
    public static TreeNode RaiseAll(TreeNode node, Tallies tallies, double[] values) =>
        tallies
            .All.Index()
            .Where(tally => tally.Item.Kind is TallyKind.Siting or TallyKind.Chargers)
            .Select(tally => (tally.Index, Whole: Math.Ceiling(tally.Item.ValueAt(values) - 1e-6)))
            .Aggregate(node, (raised, tally) => raised.Within(tally.Index, tally.Whole, tally.Whole));

    public static List<Fraction> Fractions(Tallies tallies, TallyKind kind, double[] values) =>
        [
            .. tallies
                .All.Index()
                .Where(tally => tally.Item.Kind == kind)
                .Select(tally => new Fraction(tally.Index, tally.Item.ValueAt(values)))
                .Where(fraction => !Relaxation.IsWhole(fraction.Value)),
        ];
}

/// <summary>A tally whose value is not whole.</summary>
internal readonly record struct Fraction(int Tally, double Value);
