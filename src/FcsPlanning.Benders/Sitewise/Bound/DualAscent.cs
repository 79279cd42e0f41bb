namespace FcsPlanning.Benders;

/// <summary>
/// Raises the Lagrangian bound by subgradient steps. Each flow takes its cheapest stops, and each site its cheapest period
/// to open, softened so that sites do not all flip at once. It only proposes multipliers: <see cref="Certificate"/> says
/// what they prove. It belongs to one thread.
/// </summary>
internal sealed class DualAscent
{
    // At a step size of 1. The difference in cost, in idle stations, at which a site's choice of period begins to blur.
    private const double Softness = 0.2;

    // At a step size of 1: the share of what a flow pays that a toll moves by, and the most that a price level does.
    private const double TollStep = 0.2;
    private const double LevelStep = 0.02;

    // The same for the price of coverage, whose shortfall counts against the share that may be lost, or at least against this one.
    private const double CoverageStep = 0.05;
    private const double LeastSpareCoverage = 0.01;

    // A flow that pays no toll yet is taken to pay this share of a stop, and of an idle station.
    private const double TollFloor = 0.02;
    private const double LeastToll = 1e-6;

    // The weight of each step in the running mean of what a flow pays.
    private const double TollMemory = 0.1;

    private readonly Market[] markets;
    private readonly FlowTable flows;
    private readonly Siting siting;
    private readonly Histories histories;
    private readonly SiteLedger ledger;
    private readonly double stationCost;

    // By period and flow: its cost as a line in the sum of its stops' price levels, and its cost if it cannot be driven.
    private readonly (double Intercept, double Slope, double Lost)[][] tripCosts;
    private readonly double[][] tollScales;

    // By period and site: how far a station stands, and what it would sell.
    private readonly double[][] standing;
    private readonly double[][] sold;

    // By period and pool.
    private readonly double[][] tolls;
    private readonly double[][] open;
    private readonly double[][] takings;
    private readonly double[][] passing;
    private readonly double[] prices;
    private readonly int[] stops;

    public DualAscent(Market[] markets, FlowTable flows)
    {
        this.markets = markets;
        this.flows = flows;
        siting = markets[0].Year.Problem.Siting;
        histories = markets[0].Histories;
        stationCost = markets.Average(market => market.IdleStationCost);
        Multipliers = Array.ConvertAll(markets, _ => new Multipliers(flows, siting));
        Rules = new RulePrices(siting);
        tripCosts = Array.ConvertAll(markets, market =>
            Enumerable.Range(0, flows.Count).Select(f => TripCostOf(market, f)).ToArray()
        );
        tollScales = Array.ConvertAll(markets, _ => new double[flows.Count]);
        var induced = Tariff.InducedCosts(Array.ConvertAll(markets, market => market.Tariff), flows, (_, f) =>
            flows.FewestStops[f]
        );
        ledger = new SiteLedger(markets, Multipliers, Rules, induced);
        standing = ByPeriod(siting.Sites);
        sold = ByPeriod(siting.Sites);
        tolls = ByPeriod(siting.Pools);
        open = ByPeriod(siting.Pools);
        takings = ByPeriod(siting.Pools);
        passing = ByPeriod(siting.Sites);
        prices = new double[siting.Pools];
        stops = new int[siting.Pools];
        for (var p = 0; p < markets.Length; p++)
        {
            for (var f = 0; f < flows.Count; f++)
            {
                foreach (var pool in flows.Runs[f].Sites)
                {
                    passing[p][siting.SiteOf(pool)] += tripCosts[p][f].Slope;
                }
            }
        }

        double[][] ByPeriod(int length) => Array.ConvertAll(markets, _ => new double[length]);
    }

    public Multipliers[] Multipliers { get; }

    public RulePrices Rules { get; }

    /// <summary>Takes steps that shrink from one size to another. A size of 1 suits a cold start.</summary>
    public void Run(int steps, double firstSize, double lastSize, CancellationToken cancellationToken)
    {
        for (var step = 0; step < steps; step++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var size = firstSize * Math.Pow(lastSize / firstSize, (double)step / steps);
            OpenSites(Softness * size * stationCost);
            Rules.Move(size, stationCost, ShareThatCounts);
            for (var p = 0; p < markets.Length; p++)
            {
                MoveTolls(p, size);
                MoveLevels(p, size);
            }
        }
    }

    private (double, double, double) TripCostOf(Market market, int f)
    {
        var demand = Array.ConvertAll(market.Outlook.Scenarios, scenario =>
            market.Year.Problem.Recourse.Demand(market.Year.Period, scenario)[f].Least
        );
        var fewest = flows.FewestStops[f];
        var slope = CostAt(fewest + 1) - CostAt(fewest);
        return (
            CostAt(fewest) - slope * fewest,
            slope,
            siting.Coverage.IsComplete ? double.PositiveInfinity : CostAt(double.PositiveInfinity)
        );

        double CostAt(double levels) =>
            demand
                .Select(
                    (vehicles, j) =>
                        market.Outlook.Weights[j] * vehicles * market.Tariff.TripCost(j, flows.Stream[f], levels)
                )
                .Sum();
    }

    private double ShareThatCounts(Spacing rule, int site) =>
        rule.Class is { } counted ? open[rule.Period][siting.PoolAt(site, counted)] : standing[rule.Period][site];

    /// <summary>Gives each history of a site a weight that falls exponentially with its cost.</summary>
    private void OpenSites(double softness)
    {
        foreach (var sums in open.Concat(standing).Concat(sold))
        {
            Array.Clear(sums);
        }

        var weights = new double[Enumerable.Range(0, siting.Sites).Max(site => histories.Of(site).Length)];
        for (var site = 0; site < siting.Sites; site++)
        {
            ledger.Open(site, tolls);
            var own = histories.Of(site);
            var least = double.PositiveInfinity;
            for (var k = 0; k < own.Length; k++)
            {
                weights[k] = ledger.CostOf(own[k]);
                least = Math.Min(least, weights[k]);
            }

            var total = 0.0;
            for (var k = 0; k < own.Length; k++)
            {
                weights[k] = Math.Exp((least - weights[k]) / softness);
                total += weights[k];
            }

            for (var k = 0; k < own.Length; k++)
            {
                Count(site, own[k], weights[k] / total);
            }
        }
    }

    private void Count(int site, int[] history, double weight)
    {
        for (var p = 0; p < history.Length; p++)
        {
            standing[p][site] += history[p] == Histories.Closed ? 0 : weight;
            sold[p][site] += weight * ledger.Sold(p, history[p]);
            for (var vehicleClass = 0; vehicleClass < siting.Classes; vehicleClass++)
            {
                open[p][siting.PoolAt(site, vehicleClass)] += histories.IsOpen(history[p], vehicleClass) ? weight : 0;
            }
        }
    }

    /// <summary>A toll rises where the flow stops and the site is not open, and falls where the site is open and the flow passes.</summary>
    private void MoveTolls(int p, double size)
    {
        var own = Multipliers[p];
        var levels = own.Levels;
        var isOpen = open[p];
        var sums = tolls[p];
        var taken = takings[p];
        var coverage = 1.0;
        Array.Clear(sums);
        Array.Clear(taken);
        for (var f = 0; f < flows.Count; f++)
        {
            var sites = flows.Runs[f].Sites;
            var toll = own.Tolls[f];
            var (intercept, slope, lost) = tripCosts[p][f];
            for (var place = 0; place < sites.Length; place++)
            {
                prices[place] = slope * levels[sites[place]] + toll[place];
            }

            if (
                intercept + flows.Runs[f].Cheapest(prices, stops, out var count)
                > lost + own.CoveragePrice * flows.Share[f]
            )
            {
                count = 0;
                coverage -= flows.Share[f];
            }

            // A step in proportion to what the flow pays lets a quiet flow that alone needs a station come to pay for it.
            var step = size * TollStep * (tollScales[p][f] + TollFloor * slope + LeastToll * stationCost);
            var paid = 0.0;
            for (var k = 0; k < count; k++)
            {
                paid += toll[stops[k]];
                toll[stops[k]] += step;
                taken[sites[stops[k]]] += slope;
            }

            tollScales[p][f] += TollMemory * (paid / Math.Max(1, count) - tollScales[p][f]);
            for (var place = 0; place < sites.Length; place++)
            {
                var lowered = toll[place] - step * isOpen[sites[place]];
                toll[place] = lowered > 0 ? lowered : 0;
                sums[sites[place]] += toll[place];
            }
        }

        if (!siting.Coverage.IsComplete)
        {
            var least = siting.Coverage.Least(p);
            var shortfall = Math.Clamp((least - coverage) / Math.Max(1 - least, LeastSpareCoverage), -1, 1);
            own.CoveragePrice = Math.Max(
                0,
                own.CoveragePrice + size * CoverageStep * (own.CoveragePrice + stationCost) * shortfall
            );
        }
    }

    /// <summary>A site's price level rises if more stops there than it would sell, and else falls.</summary>
    private void MoveLevels(int p, double size)
    {
        var own = Multipliers[p];
        for (var site = 0; site < siting.Sites; site++)
        {
            var excess = -sold[p][site];
            for (var vehicleClass = 0; vehicleClass < siting.Classes; vehicleClass++)
            {
                excess += takings[p][siting.PoolAt(site, vehicleClass)];
            }

            own.SetLevel(site, own.Levels[site] + size * LevelStep * excess / (passing[p][site] + stationCost));
        }
    }
}
