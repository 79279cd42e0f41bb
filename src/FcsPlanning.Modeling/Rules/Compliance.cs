namespace FcsPlanning.Modeling;

/// <summary>A part of a road that is too far from any station that counts.</summary>
/// <param name="From">One end of the road.</param>
/// <param name="To">Its other end.</param>
/// <param name="FromKm">Where the gap begins, counted from <paramref name="From"/>.</param>
/// <param name="ToKm">Where it ends.</param>
/// <param name="Road">The road's place in <see cref="PlanningCase.Roads"/>, from 0.</param>
public sealed record RuleGap(string From, string To, double FromKm, double ToKm, int Road)
{
    /// <summary>Its length.</summary>
    public double Km => ToKm - FromKm;
}

/// <summary>How far the stations of one period meet one rule.</summary>
/// <param name="Rule">The rule's name.</param>
/// <param name="Period">Counted from 1; 0 for the stations that already stand.</param>
/// <param name="IsDue">Whether the rule holds by then.</param>
/// <param name="RoadKm">The length of the rule's roads.</param>
/// <param name="Share">The share of that length which lies near enough to a station that counts.</param>
/// <param name="ShareOfWholeRoads">The share in roads that have no gap at all, which is how some authorities count.</param>
/// <param name="Gaps">The rest, the longest first.</param>
public sealed record RuleCompliance(
    string Rule,
    int Period,
    bool IsDue,
    double RoadKm,
    double Share,
    double ShareOfWholeRoads,
    IReadOnlyList<RuleGap> Gaps
);

/// <summary>How far stations meet the spacing rules of a case. It takes no solve, and the case need not have a plan.</summary>
/// <param name="Rules">By rule, and then by period.</param>
public sealed record Compliance(IReadOnlyList<RuleCompliance> Rules)
{
    /// <summary>Checks each period of a plan or, without one, the stations that already stand.</summary>
    /// <exception cref="InputException">The case has no rule or a faulty one, or the plan has a station where the case has no site.</exception>
    public static Compliance Of(PlanningCase planning, Plan? plan = null)
    {
        ArgumentNullException.ThrowIfNull(planning);
        var periods = plan?.Periods.OrderBy(period => period.Period).ToList() ?? [PeriodPlan.Existing(planning)];
        Check(planning, periods);
        var roads = planning.BuildRoadNetwork();
        return new Compliance([
            .. planning.Rules.SelectMany(rule => periods.Select(period => Measure(planning, roads, rule, period))),
        ]);
    }

    private static void Check(PlanningCase planning, List<PeriodPlan> periods)
    {
        FaultList faults = [];
        DemandChecks.CheckRoads(planning, faults);
        RuleChecks.AreSound(planning, faults);
        if (planning.Rules.Count == 0)
        {
            faults.Add("rules", "The case has no spacing rule. Add one under rules, or give --rule.");
        }

        var stations = periods.SelectMany(period => period.Stations).Select(station => station.Node);
        foreach (var node in stations.Except(planning.Sites.Select(site => site.Node)))
        {
            faults.Add("plan", $"The case has no site '{node}'. Use a node listed under sites.");
        }

        faults.ThrowIfAny();
    }

    private static RuleCompliance Measure(PlanningCase planning, RoadNetwork roads, SpacingRule rule, PeriodPlan period)
    {
        var chargers = rule.ChargersOf(Spacing.ChargerKw(planning, rule));
        var counted = period.Stations.Where(station =>
            rule.AcceptsAnyStation || station.ChargersOf(rule.Vehicle) >= chargers
        );
        var own = planning.Roads.Index().Where(road => rule.AppliesTo(road.Item)).ToList();
        var numbers = new Dictionary<Road, int>(ReferenceEqualityComparer.Instance);
        own.ForEach(road => numbers[road.Item] = road.Index);
        var gaps = roads
            .Stretches(
                own.Select(road => road.Item),
                new SiteIndex(counted.Select(station => station.Node)),
                rule.MaxSpacingKm / 2
            )
            .Where(stretch => stretch.Sites.IsEmpty)
            .Select(gap => new RuleGap(gap.Road.From, gap.Road.To, gap.FromKm, gap.ToKm, numbers[gap.Road]))
            .OrderByDescending(gap => gap.Km)
            .ToList();
        var roadKm = own.Sum(road => road.Item.Km);
        var kmWithGaps = gaps.DistinctBy(gap => gap.Road).Sum(gap => planning.Roads[gap.Road].Km);
        return new RuleCompliance(
            rule.Name,
            period.Period,
            IsDue: period.Period >= rule.From,
            roadKm,
            ShareWithout(gaps.Sum(gap => gap.Km)),
            ShareWithout(kmWithGaps),
            gaps
        );

        double ShareWithout(double km) => roadKm > 0 ? Math.Max(0, 1 - km / roadKm) : 1;
    }
}
