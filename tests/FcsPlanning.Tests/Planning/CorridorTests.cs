using System.Text.Json;

namespace FcsPlanning.Tests;

public sealed class CorridorTests
{
    private static readonly PlanningCase Partial = LoadCase("partial");

    public static IEnumerable<TheoryDataRow<string, string>> Rows =>
        Expected.Corridors.Select(row => new TheoryDataRow<string, string>(row.Case, row.Strategy));

    [Theory]
    [MemberData(nameof(Rows))]
    [Trait("Length", "Long")]
    public async Task The_engines_reach_the_optimum_of_a_separate_implementation(string name, string strategy)
    {
        var row = Expected.Of(name, strategy);

        var (result, priced) = (
            await row.Builder.Solve("benders"),
            await row.Builder.AsIfLarge().EvaluateAsync(row.Plan, Token)
        );

        result.AssertOptimum(row.TotalCost);
        (await row.Builder.Solve("extensive")).AssertOptimum(row.TotalCost);

        AssertClose(row.TotalCost, priced.TotalCost, 1e-6);
        AssertClose(result.TotalCost, result.Costs.Parts().Sum(part => part.Cost), 1e-9);
        Assert.Equal(row.Coverage!, priced.Coverage, (expected, actual) => Math.Abs(expected - actual) < 1e-6);
    }

    /// <summary>It takes about a minute for each row of <c>connections</c>, so the random corridors stand in for those.</summary>
    [Theory]
    [InlineData("partial", "I")]
    [InlineData("partial", "II")]
    [InlineData("partial", "III")]
    [InlineData("detours", "III")]
    [InlineData("spacing", "II")]
    public async Task The_textbook_method_reaches_it_too(string name, string strategy)
    {
        var row = Expected.Of(name, strategy);

        (await row.Builder.Solve("textbook")).AssertOptimum(row.TotalCost);
    }

    [Theory]
    [InlineData(4, 3, "fixedPaths")]
    [InlineData(8, 7, "fixedPaths")]
    [InlineData(12, 5, "fixedPaths")]
    [InlineData(12, 16, "fixedPaths")]
    [InlineData(4, 10, "anyShortestPath")]
    [InlineData(8, 7, "anyShortestPath")]
    [InlineData(12, 5, "anyShortestPath")]
    public async Task The_25_node_problem_covers_what_a_separate_implementation_does(
        int range,
        int stations,
        string routes
    )
    {
        var roads = Tables
            .ReadRoads(PublicData("25node/25-Node_Network_Edges.csv"), new TableOptions { LengthUnit = LengthUnit.Km })
            .Value;
        var volumes = Tables
            .ReadTrips(PublicData("25node/25-Node_Network_Traffic_Flow.csv"))
            .Value.ToDictionary(trip => trip.Id);
        var optima = JsonElement.Parse(await File.ReadAllTextAsync(PublicData("../cases/25-node-optima.json"), Token));
        var planning = new PlanningCase
        {
            Horizon = new Horizon(1, 1, 0) { CapitalBudget = stations },
            Vehicle = new Vehicle(range, 0, 1)
            {
                StartsFull = false,
                Detour = 0,
                MaxRoutes = 50,
            },
            Prices = new Prices { EnergyPerKwh = 0, LostPerTrip = 1 },
            Station = new StationDesign
            {
                Cost = 1,
                Charger = new ChargerDesign
                {
                    Cost = 0,
                    Min = 1,
                    Max = 1,
                },
                Service = new ServiceLevel { Breakpoints = [(1, 1e5)] },
                Solar = new SolarDesign { MaxKw = 0 },
                Storage = new StorageDesign { MaxKwh = 0 },
            },
            Adoption = new Adoption
            {
                Districts = new Dictionary<string, District> { ["all"] = new(1, 0, 0) },
                Scenarios = [new(1, 0)],
            },
            Roads = roads,
            Sites =
            [
                .. roads.SelectMany(road => new[] { road.From, road.To }).Distinct().Select(node => new Site(node)),
            ],
            Trips =
            [
                .. optima
                    .GetProperty("paths")
                    .Deserialize<string[][]>()!
                    .Select(path =>
                        volumes[$"{path[0]}-{path[^1]}"] with
                        {
                            Path = routes == "fixedPaths" ? path : null,
                        }
                    ),
            ],
            Days =
            [
                new Day
                {
                    DaysPerYear = 365,
                    HoursPerStep = 24,
                    Profiles = new Dictionary<string, IReadOnlyList<double>> { ["traffic"] = [1 / 24.0] },
                },
            ],
        };

        var result = await FcsPlanner.For(planning).UseSdd().WithGap(1e-6).Solve();

        Assert.Equal(
            optima.GetProperty(routes).GetProperty(Invariant($"{range}"))[stations - 1].GetDouble(),
            100 * result.Coverage[0],
            1e-3
        );
    }

    [Fact]
    public void A_coverage_beyond_the_sites_names_the_highest_and_the_trips_in_the_way()
    {
        var planning = Partial with
        {
            Horizon = Partial.Horizon with { MinCoverage = new PerPeriod(0, 0.99) },
            Roads = [.. Partial.Roads, new("A", "far", 900)],
            Trips = [.. Partial.Trips, new("A", "far", 250, "A")],
        };

        var fault = Assert.Single(Assert.Throws<InputException>(() => FcsPlanner.For(planning).Build(Token)).Faults);

        // Of the case's own 1,173 vehicles, 993 need a charge, and 993 / (993 + 250) is 0.798873.
        Assert.All(["coverage of 0.99 in period 2", "the highest is 0.798873", "'A-far' (250 vehicles a day)"], words =>
            Assert.Contains(words, fault.Message)
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_coverage_beyond_the_budget_names_the_highest_that_one_station_gives(bool asIfLarge)
    {
        var builder = FcsPlanner.For(
            Partial with
            {
                Horizon = Partial.Horizon with { MinCoverage = 0.7, CapitalBudget = 2e6 },
            }
        );

        var error = await Assert.ThrowsAsync<NoPlanException>(() =>
            (asIfLarge ? builder.AsIfLarge() : builder).Solve()
        );

        var coverage = builder.Build(Token).Problem.Siting.Coverage;
        var highest = Enumerable.Range(0, Partial.Sites.Count).Max(only => coverage.Of(site => site == only));
        Assert.All(
            [
                "coverage of 0.7 in period 1",
                $"the highest is {Coverage.InWords(highest)}",
                "trips in the way",
                "capitalBudget",
            ],
            words => Assert.Contains(words, error.Message)
        );
    }

    [Fact]
    public void Faults_of_the_corridor_fields_are_told_at_once()
    {
        var planning = LoadCase("connections");
        var broken = planning with
        {
            Horizon = planning.Horizon with { MinCoverage = 0.5 },
            Prices = planning.Prices with { DemandPerKwYear = -1 },
            Vehicle = planning.Vehicle with { StartCharge = 0.1 },
            Station = planning.Station with { Connections = [new(350, 1), new(350, -2)] },
            Sites =
            [
                .. planning.Sites.Skip(1),
                new("B") { Existing = new ExistingStation(2), Connections = [new(900, 0) { AvailableFrom = 2 }] },
            ],
            Trips = [.. planning.Trips, new("A", "B", 1, "A") { Id = "A-E" }],
        };

        var message = Assert.Throws<InputException>(() => FcsPlanner.For(broken).Build(Token)).Message;

        Assert.All(
            [
                "Give prices.lostPerTrip",
                "demandPerKwYear: -1",
                "vehicle.endCharge leave for it is 24 km",
                "connections[1].cost: -2",
                "'350 kW': It is listed 2 times",
                "none of its connections is available",
                "give each its own id",
            ],
            words => Assert.Contains(words, message)
        );
    }

    [Theory]
    [InlineData(null, 900, 100.0, "Set connectionKw to one of: 350, 900, 3000")]
    [InlineData(3000.0, 3000, 100.0, "not available before period 2")]
    [InlineData(900.0, 350, 100.0, "falls from 900 to 350 kW")]
    [InlineData(900.0, 900, null, "Set contractedKw")]
    public async Task A_typed_plan_is_told_what_its_supply_lacks(
        double? firstKw,
        double laterKw,
        double? contractedKw,
        string words
    )
    {
        var row = Expected.Of("connections");
        var plan = new Plan([
            .. row.Plan.Periods.Select(period =>
                period with
                {
                    Stations =
                    [
                        .. period.Stations.Select(station =>
                            station.Node != "E"
                                ? station
                                : station with
                                {
                                    ConnectionKw = period.Period == 1 ? firstKw : laterKw,
                                    ContractedKw = contractedKw,
                                }
                        ),
                    ],
                }
            ),
        ]);

        Assert.Contains(
            words,
            (await Assert.ThrowsAsync<InputException>(() => row.Builder.EvaluateAsync(plan, Token))).Message
        );
    }

    [Fact]
    public async Task A_plan_below_the_least_coverage_is_refused()
    {
        var error = await Assert.ThrowsAsync<InputException>(() =>
            FcsPlanner.For(Partial).EvaluateAsync(new Plan([new(1, []), new(2, [])]), Token)
        );

        Assert.Contains("Its coverage is 0, below the 0.2 of horizon.minCoverage", error.Message);
    }

    [Fact]
    public async Task Two_trips_between_the_same_nodes_have_their_own_ids_and_factors()
    {
        var trip = Partial.Trips[0];
        var halves = Partial with
        {
            Trips =
            [
                .. Partial.Trips.Skip(1),
                trip with
                {
                    VehiclesPerDay = trip.VehiclesPerDay / 2,
                },
                trip with
                {
                    Id = "twin",
                    VehiclesPerDay = trip.VehiclesPerDay / 2,
                },
            ],
        };
        var doubled = halves.Adoption.Scenarios!.Select(scenario =>
            scenario with
            {
                Factors = new Dictionary<string, double>(scenario.Factors) { ["twin"] = 2 * scenario.Factors["A"] },
            }
        );
        var row = Expected.Of("partial", "III");

        var split = await row.Builder.For(CaseFile.Parse(CaseFile.ToJson(halves))).EvaluateAsync(row.Plan, Token);
        var byFactor = await row
            .Builder.For(halves with { Adoption = halves.Adoption with { Scenarios = [.. doubled] } })
            .EvaluateAsync(row.Plan, Token);
        var byVolume = await row
            .Builder.For(
                Partial with
                {
                    Trips = [.. Partial.Trips.Skip(1), trip with { VehiclesPerDay = 1.5 * trip.VehiclesPerDay }],
                    Horizon = Partial.Horizon with { MinCoverage = 0 },
                }
            )
            .EvaluateAsync(row.Plan, Token);

        AssertClose(row.TotalCost, split.TotalCost, 1e-6);
        AssertClose(byVolume.TotalCost, byFactor.TotalCost, 1e-7);
        Assert.Contains(split.Adoption, curve => curve.Trip == "twin");
    }

    [Fact]
    public async Task A_component_sees_connections_contracts_and_lost_trips()
    {
        var connections = await Expected.Of("connections", "II").Builder.Add(new SmallSupplies()).SolveBothWays();
        var dearer = await FcsPlanner
            .For(Partial with { Prices = Partial.Prices with { LostPerTrip = Partial.Prices.LostPerTrip + 20 } })
            .WithGap(1e-6)
            .Solve();

        (await FcsPlanner.For(Partial).Add(new LossSurcharge(20)).Solve()).AssertOptimum(dearer.TotalCost);
        Assert.InRange(connections.Plan.Periods[1].Stations.Sum(station => station.ContractedKw)!.Value, 499, 500.001);
        Assert.All(connections.Plan.Periods[1].Stations, station => Assert.NotEqual(550, station.ConnectionKw));
    }

    [Theory]
    [InlineData("connections", "Contracted, kW", "Demand charges")]
    [InlineData("partial", "can drive their trip", "Trips lost a year")]
    [InlineData("detours", "Extra km a year")]
    [InlineData("spacing", "not yet due", "100.00%")]
    public async Task Every_command_takes_a_corridor(string name, params string[] inReport)
    {
        using var scratch = new Scratch();
        var (planning, result) = (CasePath(name), scratch["result.json"]);
        string[] solve = ["solve", planning, "--out", result, "--checkpoint", scratch["checkpoint"]];
        await ToolRun.Successful(solve);
        await ToolRun.Successful(solve);
        await ToolRun.Successful("validate", planning);
        await ToolRun.Successful("operate", planning, result);
        await ToolRun.Successful(
            "assess",
            planning,
            result,
            "--out",
            scratch["assessment.json"],
            "--csv",
            scratch["assessment"]
        );
        await ToolRun.Successful("compare", planning, "--out", scratch["comparison.json"]);
        await ToolRun.Successful(
            "sweep",
            planning,
            "--traffic",
            "1",
            "--incentive",
            "1",
            "--out",
            scratch["sweep.json"]
        );
        await ToolRun.Successful(
            "report",
            planning,
            result,
            "--out",
            scratch["report.html"],
            "--comparison",
            scratch["comparison.json"],
            "--sweep",
            scratch["sweep.json"]
        );
        await ToolRun.Successful("export", planning, result, "--out", scratch["tables"], "--format", "csv");
        await ToolRun.Successful("export", planning, result, "--out", scratch["plan.geojson"]);
        await ToolRun.Successful("export", planning, "--out", scratch["model.lp"]);

        var (stored, comparison) = (ResultFile.Load(result), StudyFile.LoadComparison(scratch["comparison.json"]));
        var last = stored.Plan.Periods[^1].Stations[^1];
        stored.AssertOptimum(Expected.Of(name).TotalCost);
        Assert.All(comparison.Strategies.Take(3), one =>
            one.Result!.AssertOptimum(Expected.Of(name, one.Strategy).TotalCost)
        );
        AssertClose(
            comparison.Strategies[0].Result!.TotalCost,
            comparison.Strategies[0].OutOfSample!.WorstCost!.Value,
            1e-7
        );
        Assert.All(inReport, words => Assert.Contains(words, File.ReadAllText(scratch["report.html"])));
        Assert.EndsWith(
            Invariant($",{last.ConnectionKw},{last.ContractedKw}"),
            File.ReadLines(Path.Combine(scratch["tables"], "stations.csv")).Last()
        );
    }

    private sealed record LossSurcharge(double PerTrip) : IOperatingComponent
    {
        public void AddTo(OperatingDay day) =>
            day.AddCost(PerTrip * day.Steps.Sum(step => step.Hours * step.LostPerHour));
    }

    private sealed record SmallSupplies : IInvestmentComponent
    {
        public void AddTo(InvestmentStage stage)
        {
            stage.Model.Add("contracts", stage.Case.Sites.Sum(site => stage.ContractedKw(site.Node, 2)) <= 500);
            stage.Model.Add("connections", stage.Case.Sites, site => stage.ConnectionKw(site.Node, 2) <= 400);
        }
    }
}
