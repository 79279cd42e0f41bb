namespace FcsPlanning.Benders;

/// <summary>Turns a siting with its stops into a plan: each station is sized alone, period after period, for its own traffic.</summary>
internal sealed class PlanSizer(SolveContext context, FlowTable flows)
{
    private readonly PlanningProblem problem = context.Problem;

    public Plan Size(PeriodCosts[] costs, SitingSearch search)
    {
        var kinds = SiteKind.BySupply(problem);
        var kindOf = SiteKind.NumbersOf(kinds);
        var standing = new SizedStation?[problem.Siting.Sites];
        var upgraded = problem.Case.Grid.Lines.Where(line => line.Upgraded).Select(line => line.Id).ToHashSet();
        List<PeriodPlan> periods = [];
        foreach (var (p, period) in costs.Index())
        {
            var assignment = search.Periods[p];
            var traffic = TrafficAtSites(period, assignment);

            // Neighbours in load are few pivots apart.
            var open = Enumerable
                .Range(0, standing.Length)
                .Where(site => search.OpensIn[site] <= p)
                .OrderBy(site => kindOf[site])
                .ThenBy(assignment.LoadAt)
                .ToList();
            var shares = open.Chunk(Math.Max(1, (open.Count + context.Team.Size - 1) / context.Team.Size));
            Task.WhenAll(shares.Select((share, member) => context.Team.Start(member, () => SizeAll(share))))
                .GetAwaiter()
                .GetResult();

            upgraded.UnionWith(assignment.Upgrades.Select(line => problem.Feeder.Branches[line].Line.Id));
            periods.Add(
                new PeriodPlan(
                    p + 1,
                    [
                        .. open.Select(site => ToPlan(site, standing[site]!))
                            .OrderBy(station => station.Node, NaturalOrder.Instance),
                    ]
                )
                {
                    UpgradedLines = [.. upgraded.Order(NaturalOrder.Instance)],
                }
            );

            void SizeAll(int[] sites)
            {
                foreach (var alike in sites.GroupBy(site => kindOf[site]))
                {
                    using var program = new SupplyProgram(
                        period.Year,
                        kinds[alike.Key],
                        period.Outlook,
                        context.Solver
                    );
                    foreach (var site in alike)
                    {
                        standing[site] = Size(
                            site,
                            period,
                            traffic[site],
                            assignment.LoadAt(site),
                            standing[site],
                            program
                        );
                    }
                }
            }
        }

        return new Plan(periods);
    }

    /// <summary>By site, by the outlook's scenario and by profile, the stops a day.</summary>
    private double[][][] TrafficAtSites(PeriodCosts period, Assignment assignment)
    {
        double[][][] traffic =
        [
            .. Enumerable
                .Range(0, problem.Siting.Sites)
                .Select(_ => Array.ConvertAll(period.Vehicles, _ => new double[period.Year.Profiles.Length])),
        ];
        foreach (var ((flow, size), sites) in assignment.Stops)
        {
            foreach (var site in sites)
            {
                foreach (var (j, vehicles) in period.Vehicles.Index())
                {
                    traffic[site][j][flows.Profile[flow]] += size * vehicles[flow];
                }
            }
        }

        return traffic;
    }

    private SizedStation Size(
        int site,
        PeriodCosts period,
        double[][] traffic,
        double load,
        SizedStation? before,
        SupplyProgram program
    )
    {
        // The curves are for the usual mix of traffic, so a connection that they put this close behind may be the better one.
        const double CloseCall = 0.01;
        var station = problem.FirstStage.Stations[site];
        var sizer = new ChargerSizer(period.Year, period.Outlook, traffic);
        var fewest = before?.Chargers ?? Math.Max(station.Design.Charger.Min, station.Chargers.Asset.Existing);
        var chargers = sizer.Cheapest(sizer.Choices(station, fewest, stepsPerCharger: 1), load: 1).Chargers;
        var connections = period
            .Connections(site, load)
            .Where(choice => !(choice.Connection?.Kw < before?.Supply.Connection?.Kw))
            .ToList();
        var supplies = connections
            .Where(choice => choice.Cost <= connections[0].Cost + CloseCall * Math.Abs(connections[0].Cost))
            .Select(choice =>
                program
                    .Solve(
                        traffic,
                        choice.Connection,
                        problem.Service.VehiclesPerHour(chargers),
                        before?.Supply,
                        context.CancellationToken
                    )
                    .Supply
            );
        return new SizedStation((int)chargers, supplies.MinBy(supply => supply.Cost)!);
    }

    private StationPlan ToPlan(int site, SizedStation sized)
    {
        var station = problem.FirstStage.Stations[site];
        var substationKva = Math.Max(station.Substation.Asset.Existing, station.Design.SubstationFor(sized.Chargers));
        return new StationPlan(
            station.Site.Node,
            sized.Chargers,
            sized.Supply.SolarKw,
            sized.Supply.StorageKwh,
            substationKva
        )
        {
            ConnectionKw = sized.Supply.Connection?.Kw,
            ContractedKw = sized.Supply.ContractedKw,
        };
    }

    private sealed record SizedStation(int Chargers, Supply Supply);
}
