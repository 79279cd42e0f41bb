namespace FcsPlanning.Benders;

/// <summary>
/// What a set of multipliers proves, worked out exactly. For any plan, and any way γ of filling each period's slots with
/// scenarios, the plan's rent and its expected cost under the distribution that γ adds up to are at least
/// <see cref="Base"/> + Σ γ · <see cref="TripCosts"/>. Immutable.
/// </summary>
internal sealed class Certificate
{
    // Shares the tolls out evenly where stops cost nothing in any slot.
    private const double LeastStopCost = 1e-12;

    private readonly FlowTable flows;

    public Certificate(
        Market[] markets,
        FlowTable flows,
        Multipliers[] multipliers,
        RulePrices rules,
        CancellationToken cancellationToken
    )
    {
        Markets = markets;
        this.flows = flows;
        var siting = markets[0].Year.Problem.Siting;
        Tolls = Array.ConvertAll(multipliers, own => Array.ConvertAll(own.Tolls, tolls => tolls.ToArray()));
        TollsThatCount = Array.ConvertAll(markets, _ => new double[flows.Count]);
        LossPremiums = Array.ConvertAll(markets, _ => new double[flows.Count]);
        var leastLevels = Array.ConvertAll(markets, _ => new double[flows.Count]);
        TripCosts =
        [
            .. markets.Select((market, p) => PriceTrips(market, multipliers[p], leastLevels[p], cancellationToken)),
        ];

        var induced = Tariff.InducedCosts(Array.ConvertAll(markets, market => market.Tariff), flows, (p, f) =>
            leastLevels[p][f]
        );
        var tolls = Array.ConvertAll(multipliers, own => own.TollsByPool());
        Base = markets
            .Select(
                (market, p) =>
                    market.OtherLoadCost
                    - multipliers[p].CoveragePrice * (1 - siting.Coverage.Least(p) + Coverage.Tolerance)
            )
            .Sum();
        Base += rules.Total;
        OpeningPremiums = new double[siting.Pools][];
        var histories = markets[0].Histories;
        var ledger = new SiteLedger(markets, multipliers, rules, induced);
        for (var site = 0; site < siting.Sites; site++)
        {
            ledger.Open(site, tolls);
            var least = histories.Of(site).Min(ledger.CostOf);
            Base += least;
            for (var vehicleClass = 0; vehicleClass < siting.Classes; vehicleClass++)
            {
                double[] premiums = [.. Enumerable.Repeat(double.PositiveInfinity, markets.Length + 1)];
                foreach (var history in histories.Of(site))
                {
                    var opens = histories.Opening(history, vehicleClass);
                    premiums[opens] = Math.Min(premiums[opens], ledger.CostOf(history) - least);
                }

                OpeningPremiums[siting.PoolAt(site, vehicleClass)] = premiums;
            }
        }
    }

    public Market[] Markets { get; }

    /// <summary>The part that does not depend on the distribution.</summary>
    public double Base { get; }

    /// <summary>By period, slot and scenario: what all trips cost if that scenario has that slot's prices.</summary>
    public double[][][] TripCosts { get; }

    /// <summary>The bound if every slot has its own scenario.</summary>
    public double AtOwnOutlooks => Base + Enumerable.Range(0, Markets.Length).Sum(TripCostAtOwnOutlook);

    /// <summary>By pool and by the period in which it opens: how much dearer than the bound that makes a plan. Those of different sites add up.</summary>
    public double[][] OpeningPremiums { get; }

    /// <summary>By period, flow and place.</summary>
    public double[][][] Tolls { get; }

    /// <summary>By period and flow. Whatever its tolls at a plan's stations come to beyond this makes the plan dearer than the bound.</summary>
    public double[][] TollsThatCount { get; }

    /// <summary>By period and flow: how much dearer than the bound a plan is that leaves it undrivable.</summary>
    public double[][] LossPremiums { get; }

    public double TripCostAtOwnOutlook(int period) =>
        Markets[period]
            .Outlook.Scenarios.Select((s, j) => Markets[period].Outlook.Weights[j] * TripCosts[period][j][s])
            .Sum();

    private double[][] PriceTrips(
        Market market,
        Multipliers own,
        double[] leastLevels,
        CancellationToken cancellationToken
    )
    {
        var problem = market.Year.Problem;
        var p = market.Year.Period;
        var weights = market.Outlook.Weights;
        var demand = Enumerable
            .Range(0, problem.Scenarios)
            .Select(scenario => problem.Recourse.Demand(p, scenario))
            .ToArray();
        var levels = own.Levels.ToArray();
        var costs = Array.ConvertAll(weights, _ => new double[problem.Scenarios]);
        for (var f = 0; f < flows.Count; f++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var patterns = EfficientPatterns(flows.Runs[f], levels, own.Tolls[f]);
            leastLevels[f] = patterns.Count == 0 ? double.PositiveInfinity : patterns[0].Levels;
            var mayBeLost = !problem.Siting.Coverage.IsComplete;
            if (mayBeLost)
            {
                patterns.Add((double.PositiveInfinity, own.CoveragePrice * flows.Share[f]));
            }

            // Each slot takes a part of the tolls, in proportion to what a further stop costs in it. The parts add up to one.
            double[] stopCosts =
            [
                .. market.Outlook.Scenarios.Select(
                    (s, j) =>
                        LeastStopCost
                        + demand[s][f].Least
                            * (
                                market.Tariff.TripCost(j, flows.Stream[f], flows.FewestStops[f] + 1)
                                - market.Tariff.TripCost(j, flows.Stream[f], flows.FewestStops[f])
                            )
                ),
            ];
            var meanStopCost = stopCosts.Zip(weights, (cost, weight) => cost * weight).Sum();
            for (var j = 0; j < weights.Length; j++)
            {
                var part = stopCosts[j] / meanStopCost;
                var perVehicle = patterns.ConvertAll(pattern =>
                    market.Tariff.TripCost(j, flows.Stream[f], pattern.Levels)
                );
                var mostTolls = 0.0;
                var leastPremium = double.PositiveInfinity;
                for (var s = 0; s < problem.Scenarios; s++)
                {
                    var least = double.PositiveInfinity;
                    var last = 0.0;
                    for (var k = 0; k < patterns.Count; k++)
                    {
                        last = demand[s][f].Least * perVehicle[k] + part * patterns[k].Tolls;
                        least = Math.Min(least, last);
                    }

                    costs[j][s] += least;
                    mostTolls = Math.Max(mostTolls, least - demand[s][f].Least * perVehicle[0]);
                    leastPremium = mayBeLost ? Math.Min(leastPremium, last - least) : leastPremium;
                }

                TollsThatCount[p][f] += weights[j] * mostTolls;
                LossPremiums[p][f] += weights[j] * leastPremium;
            }
        }

        return costs;
    }

    /// <summary>
    /// The corners of the lower hull of all patterns' sums of price levels and of tolls, the least levels first. A cost that is
    /// concave and rises with both is least at one of them.
    /// </summary>
    private static List<(double Levels, double Tolls)> EfficientPatterns(
        StopChoice runs,
        double[] levels,
        double[] tolls
    )
    {
        // A pattern that undercuts a chord by less than this share is rounding.
        const double Flat = 1e-12;
        var prices = new double[tolls.Length];
        var stops = new int[tolls.Length];
        if (double.IsInfinity(runs.Cheapest(prices, stops, out _)))
        {
            return [];
        }

        List<(double Levels, double Tolls)> corners = [Cheapest(1, 0), Cheapest(0, 1)];
        var k = 0;
        while (k + 1 < corners.Count)
        {
            var perLevel = corners[k].Tolls - corners[k + 1].Tolls;
            var perToll = corners[k + 1].Levels - corners[k].Levels;
            var between = perLevel > 0 && perToll > 0 ? Cheapest(perLevel, perToll) : corners[k];
            var onChord = perLevel * corners[k].Levels + perToll * corners[k].Tolls;
            var isBelowChord = perLevel * between.Levels + perToll * between.Tolls < (1 - Flat) * onChord;
            if (isBelowChord && !corners.Contains(between))
            {
                corners.Insert(k + 1, between);
            }
            else
            {
                k++;
            }
        }

        return corners;

        (double Levels, double Tolls) Cheapest(double perLevel, double perToll)
        {
            for (var place = 0; place < prices.Length; place++)
            {
                prices[place] = perLevel * levels[runs.Sites[place]] + perToll * tolls[place];
            }

            runs.Cheapest(prices, stops, out var count);
            return (stops[..count].Sum(place => levels[runs.Sites[place]]), stops[..count].Sum(place => tolls[place]));
        }
    }
}
