namespace FcsPlanning.Modeling;

/// <summary>Checks the spacing rules, and says where one cannot be met.</summary>
internal static class RuleChecks
{
    private const double LongestSpacingKm = 100_000;
    private const int MostGapsNamed = 20;
    private const int MostClassesNamed = 10;

    public static bool AreSound(PlanningCase planning, FaultList faults)
    {
        var before = faults.Count;
        faults.Unique("rule", planning.Rules.Select(rule => rule.Name), "Give each rule its own name.");
        foreach (var rule in planning.Rules)
        {
            var item = $"rule '{rule.Name}'";
            faults.Positive($"{item}.maxSpacingKm", rule.MaxSpacingKm, LongestSpacingKm);
            faults.Within($"{item}.minKw", rule.MinKw, 0, 1e9);
            faults.Within($"{item}.from", rule.From, 1);
            if (!planning.ClassNames.Contains(rule.Vehicle))
            {
                faults.Add(
                    item,
                    $"Unknown vehicle '{rule.Vehicle}'. Add it to vehicles, or leave it out for the default class."
                );
            }
            else
            {
                faults.Positive($"{item}, the power of its chargers", Spacing.ChargerKw(planning, rule));
            }

            if (rule.RoadClass is not null && !planning.Roads.Any(rule.AppliesTo))
            {
                var classes = planning
                    .Roads.Select(road => road.Class)
                    .OfType<string>()
                    .Distinct()
                    .Take(MostClassesNamed);
                faults.Add(
                    item,
                    $"No road has the class '{rule.RoadClass}'. Give its roads that class, or use one of: {string.Join(", ", classes.DefaultIfEmpty("(no road has a class)"))}."
                );
            }
        }

        return faults.Count == before;
    }

    /// <summary>One fault for each of the longest stretches that no site can serve.</summary>
    public static void NameGaps(SpacingRule rule, double chargers, IEnumerable<Stretch> gaps, FaultList faults)
    {
        var item = $"rule '{rule.Name}'";
        var longestFirst = gaps.OrderByDescending(gap => gap.Km).ToList();
        var strength = chargers > 1 ? Invariant($" and may have {chargers} chargers") : "";
        foreach (var gap in longestFirst.Take(MostGapsNamed))
        {
            faults.Add(
                item,
                Invariant(
                    $"On the road from '{gap.Road.From}' to '{gap.Road.To}', km {gap.FromKm:0.###} to {gap.ToKm:0.###} is more than "
                )
                    + Invariant(
                        $"{rule.MaxSpacingKm / 2:0.###} km from any site that is available in period {rule.From}{strength}. "
                    )
                    + Repair(gap, rule.MaxSpacingKm)
            );
        }

        if (longestFirst.Count > MostGapsNamed)
        {
            faults.Add(
                item,
                Invariant(
                    $"So are {longestFirst.Count - MostGapsNamed:N0} shorter stretches. Add sites along all roads with 'fcsplan import --site-every'."
                )
            );
        }
    }

    private static string Repair(Stretch gap, double spacingKm)
    {
        var sites = Math.Max(1, (int)Math.Ceiling(gap.Km / spacingKm));
        if (sites == 1)
        {
            var first = Math.Max(0, gap.ToKm - spacingKm / 2);
            var last = Math.Min(gap.Road.Km, gap.FromKm + spacingKm / 2);
            return Invariant($"A site on that road between km {first:0.###} and {last:0.###} would mend it.");
        }

        var step = gap.Km / sites;
        return Invariant(
            $"{sites} sites on that road would mend it: one at km {gap.FromKm + step / 2:0.###}, and then one every {step:0.###} km."
        );
    }
}
