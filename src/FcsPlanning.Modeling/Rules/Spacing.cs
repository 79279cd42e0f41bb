namespace FcsPlanning.Modeling;

/// <summary>A spacing rule as sets of sites. From its period on, each set must hold a station that counts. Immutable.</summary>
/// <param name="Rule">The rule.</param>
/// <param name="Class">The class whose pool must be open; null if any station counts.</param>
/// <param name="Chargers">The chargers that this pool must have.</param>
/// <param name="Sets">Of the sites that could count, by their places in <see cref="Traffic.Sites"/>.</param>
public sealed record Spacing(SpacingRule Rule, int? Class, int Chargers, ImmutableArray<ImmutableArray<int>> Sets)
{
    /// <summary>The rule's first period, counted from 0. Nothing is taken down, so it then holds in all later ones.</summary>
    public int Period => Rule.From - 1;

    /// <summary>The rules that begin within the horizon. One that no plan can meet is a fault, and is left out.</summary>
    internal static ImmutableArray<Spacing> Of(PlanningCase planning, Traffic traffic, FaultList faults)
    {
        if (planning.Rules.Count == 0 || !RuleChecks.AreSound(planning, faults))
        {
            return [];
        }

        var roads = planning.BuildRoadNetwork();
        var rules = planning.Rules.Where(rule => rule.From <= planning.Horizon.Periods);
        return [.. rules.OrderBy(rule => rule.Name, StringComparer.Ordinal).Select(SetsOf).OfType<Spacing>()];

        Spacing? SetsOf(SpacingRule rule)
        {
            var chargers = rule.ChargersOf(ChargerKw(planning, rule));
            var eligible = traffic.Sites.Where(site =>
                site.MayStand(rule.From, planning.Station) && planning.ChargerAt(site, rule.Vehicle).Max >= chargers
            );
            var index = new SiteIndex(eligible.Select(site => site.Node));
            var stretches = roads.Stretches(planning.Roads.Where(rule.AppliesTo), index, rule.MaxSpacingKm / 2);
            if (stretches.Any(stretch => stretch.Sites.IsEmpty))
            {
                RuleChecks.NameGaps(rule, chargers, stretches.Where(stretch => stretch.Sites.IsEmpty), faults);
                return null;
            }

            var sets = CoverSets
                .Minimal(stretches.Select(stretch => stretch.Sites))
                .Select(set => set.Select(site => traffic.Index.IndexOf(index.Nodes[site])).ToImmutableArray());
            var classNames = planning.ClassNames;
            int? counted =
                rule.AcceptsAnyStation && classNames.Length > 1 ? null : Array.IndexOf(classNames, rule.Vehicle);
            return new Spacing(
                rule,
                counted,
                (int)Math.Min(chargers, Limits.Chargers),
                [.. sets.Where(set => !IsMetAnyway(set))]
            );

            bool IsMetAnyway(ImmutableArray<int> set) =>
                rule.AcceptsAnyStation && set.Any(site => traffic.Sites[site].MustStand(rule.From));
        }
    }

    internal static double ChargerKw(PlanningCase planning, SpacingRule rule) =>
        (planning.VehicleOf(rule.Vehicle).Charger ?? planning.Station.Charger).Kw;

    /// <summary>Whether a site's station counts at a point of the first stage.</summary>
    internal bool Counts(StationStocks station, double[] point)
    {
        if (Class is not { } number)
        {
            return station.Open.AmountAt(point, Period) == 1;
        }

        var pool = station.Pools[number];
        return pool.Open.AmountAt(point, Period) == 1 && pool.Chargers.AmountAt(point, Period) >= Chargers;
    }
}
