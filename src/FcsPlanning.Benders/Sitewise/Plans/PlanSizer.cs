namespace FcsPlanning.Benders;

/// <summary>Turns a siting with its stops into a plan: each station is sized alone, period after period, for its own traffic.</summary>
internal sealed class PlanSizer
{
    // The curves are for the usual mix of traffic, so a connection that they put this close behind may be the better one.
    private const double CloseCall = 0.01;

    private readonly SolveContext context;
    private readonly FlowTable flows;
    private readonly PlanningProblem problem;
    private readonly Siting siting;
    private readonly SiteKind[] kinds;
    private readonly int[] kindOf;

    // What stands in the period at hand: by pool, null while it is closed, and by site.
    private readonly int?[] chargers;
    private readonly Supply?[] supplies;

    private PlanSizer(SolveContext context, FlowTable flows)
    {
        this.context = context;
        this.flows = flows;
        problem = context.Problem;
        siting = problem.Siting;
        kinds = SiteKind.BySupply(problem);
        kindOf = SiteKind.NumbersOf(kinds);
        chargers = new int?[siting.Pools];
        supplies = new Supply?[siting.Sites];
    }

    public static Plan Size(SolveContext context, FlowTable flows, PeriodCosts[] costs, SitingSearch search)
    {
        var sizer = new PlanSizer(context, flows);
        var problem = context.Problem;
        var upgraded = problem.Case.Grid.Lines.Where(line => line.Upgraded).Select(line => line.Id).ToHashSet();
        List<PeriodPlan> periods = [];
        foreach (var (p, period) in costs.Index())
        {
            var assignment = search.Periods[p];
            var stations = sizer.Size(period, assignment).OrderBy(station => station.Node, NaturalOrder.Instance);
            upgraded.UnionWith(assignment.Stations.Upgrades.Select(line => problem.Feeder.Branches[line].Line.Id));
            periods.Add(
                new PeriodPlan(p + 1, [.. stations]) { UpgradedLines = [.. upgraded.Order(NaturalOrder.Instance)] }
            );
        }

        return new Plan(periods);
    }

    private List<StationPlan> Size(PeriodCosts period, Assignment assignment)
    {
        var p = period.Year.Period;
        var traffic = TrafficAtSites(period, assignment);
        foreach (var pool in Enumerable.Range(0, siting.Pools).Where(assignment.Stations.IsOpen))
        {
            chargers[pool] = SizeChargers(pool, period, traffic[siting.SiteOf(pool)]);
        }

        foreach (var rule in siting.Rules.Where(rule => rule.Period == p))
        {
            Strengthen(rule);
        }

        // Neighbours in load are few pivots apart.
        var standing = Enumerable
            .Range(0, siting.Sites)
            .Where(site =>
                siting.StationMustStand(site, p)
                || problem.Classes.Any(vehicles => ChargersAt(site, vehicles) is not null)
            )
            .OrderBy(site => kindOf[site])
            .ThenBy(assignment.Stations.LoadAt)
            .ToList();
        var shares = standing.Chunk(Math.Max(1, (standing.Count + context.Team.Size - 1) / context.Team.Size));
        Task.WhenAll(shares.Select((share, member) => context.Team.Start(member, () => SizeSupplies(share))))
            .GetAwaiter()
            .GetResult();
        return standing.ConvertAll(ToPlan);

        void SizeSupplies(int[] sites)
        {
            foreach (var alike in sites.GroupBy(site => kindOf[site]))
            {
                using var program = new SupplyProgram(period.Year, kinds[alike.Key], period.Outlook, context.Solver);
                foreach (var site in alike)
                {
                    supplies[site] = SizeSupply(site, period, traffic[site], assignment.Stations.LoadAt(site), program);
                }
            }
        }
    }

    private int? ChargersAt(int site, VehicleClass vehicles) => chargers[siting.PoolAt(site, vehicles.Number)];

    /// <summary>By site, by the outlook's scenario and by stream, the stops a day.</summary>
    private double[][][] TrafficAtSites(PeriodCosts period, Assignment assignment)
    {
        var traffic = Array.ConvertAll(supplies, _ =>
            Array.ConvertAll(period.Vehicles, _ => new double[period.Year.Streams.Length])
        );
        foreach (var ((flow, size), pools) in assignment.Stops)
        {
            foreach (var site in pools.Select(siting.SiteOf))
            {
                foreach (var (j, vehicles) in period.Vehicles.Index())
                {
                    traffic[site][j][flows.Stream[flow]] += size * vehicles[flow];
                }
            }
        }

        return traffic;
    }

    private int SizeChargers(int number, PeriodCosts period, double[][] traffic)
    {
        var pool = problem.FirstStage.Pools[number];
        var station = problem.FirstStage.Stations[siting.SiteOf(number)];
        var sizer = new ChargerSizer(period.Year, period.Outlook, pool.Class, traffic);
        var fewest = chargers[number] ?? SiteKind.FewestChargers(pool);
        return (int)sizer.Cheapest(sizer.Choices(station, pool, fewest, stepsPerCharger: 1), load: 1).Chargers;
    }

    /// <summary>In each set that has no station strong enough for a rule, the strongest gets the chargers that it lacks.</summary>
    private void Strengthen(Spacing rule)
    {
        foreach (var set in rule.Sets.OrderBy(set => set.Length))
        {
            var strongest = siting.PoolsFor(rule, set).MaxBy(pool => chargers[pool]);
            if (chargers[strongest] < rule.Chargers)
            {
                chargers[strongest] = rule.Chargers;
            }
        }
    }

    private Supply SizeSupply(int site, PeriodCosts period, double[][] traffic, double load, SupplyProgram program)
    {
        var before = supplies[site];
        var connections = period
            .Supply.Connections(site, load)
            .Where(choice => !(choice.Connection?.Kw < before?.Connection?.Kw))
            .ToList();
        return connections
            .Where(choice => choice.Cost <= connections[0].Cost + CloseCall * Math.Abs(connections[0].Cost))
            .Select(choice =>
                program.Solve(traffic, choice.Connection, Capacity, before, context.CancellationToken).Supply
            )
            .MinBy(supply => supply.Cost)!;

        double Capacity(VehicleClass vehicles) =>
            ChargersAt(site, vehicles) is { } count ? vehicles.Service.VehiclesPerHour(count) : 0;
    }

    private StationPlan ToPlan(int site)
    {
        var station = problem.FirstStage.Stations[site];
        var supply = supplies[site]!;
        var neededKva = station.SubstationFor(pool => ChargersAt(site, pool.Class) ?? 0);
        var further = problem
            .Classes.Skip(1)
            .Where(vehicles => ChargersAt(site, vehicles) is not null)
            .ToDictionary(vehicles => vehicles.Name!, vehicles => ChargersAt(site, vehicles) ?? 0);
        return new StationPlan(
            station.Site.Node,
            chargers[site] ?? 0,
            supply.SolarKw,
            supply.StorageKwh,
            Math.Max(station.Substation.Asset.Existing, neededKva)
        )
        {
            ChargersFor = further.Count == 0 ? null : further,
            ConnectionKw = supply.Connection?.Kw,
            ContractedKw = supply.ContractedKw,
        };
    }
}
