namespace FcsPlanning.Benders;

/// <summary>A quick plan: round stations and upgrades up a few at a time, then all chargers.</summary>
internal static class Rounding
{
    /// <summary>Null if rounding up runs into a budget, an empty ambiguity set or a user's constraint.</summary>
    public static Plan? Up(Decomposition parts, MasterProblem master, TreeNode node, CancellationToken cancellationToken)
    {
        while (parts.Tallies.BoxOf(node.Restrictions) is { } box && master.Solve(box, double.PositiveInfinity, cancellationToken).Relaxed is { } relaxed)
        {
            var values = parts.Tallies.All.Select((tally, k) => (Number: k, tally.Kind, Value: tally.ValueAt(relaxed.Values))).ToList();
            var fractions = values.FindAll(tally => tally.Kind is TallyKind.Siting or TallyKind.Chargers && !Relaxation.IsWhole(tally.Value));
            if (fractions.Count == 0)
            {
                return PlanReader.Read(parts.Problem, relaxed.Values);
            }

            var siting = fractions.Where(tally => tally.Kind == TallyKind.Siting).OrderByDescending(tally => tally.Value % 1).ToList();
            var chosen = siting.Count > 0
                ? siting.Take(1 + siting.Count / 5)
                : values.Where(tally => tally.Kind is TallyKind.Siting or TallyKind.Chargers);
            foreach (var (number, _, value) in chosen)
            {
                var whole = Math.Ceiling(value - 1e-6);
                node = node.Within(number, whole, siting.Count > 0 ? double.PositiveInfinity : whole);
            }
        }

        return null;
    }
}
