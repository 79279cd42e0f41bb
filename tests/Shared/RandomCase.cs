namespace FcsPlanning.Tests;

/// <summary>Tiny seeded cases. The seed's bits turn on tight moment windows, large incentives, tariffs, a congested feeder, surplus solar and more.</summary>
internal static class RandomCase
{
    /// <summary>The same, with a random choice of one-way trips, lost trips, sites off the feeder, connections and a demand charge.</summary>
    public static PlanningCase Corridor(int seed) => WithCorridorFields(Of(seed), new Random(~seed));

    /// <summary>A road with four to seven sites and strong incentives, so that any limit of the sets can bind. Half have the corridor fields, and some a budget.</summary>
    public static PlanningCase Hard(int seed)
    {
        var random = new Random(seed ^ 0x5EED);
        var planning = Of(seed);
        int[] siteCounts = [4, 4, 4, 5, 5, 5, 6, 7];
        string[] towns =
        [
            .. Enumerable.Range(0, 2 + siteCounts[random.Next(siteCounts.Length)]).Select(k => Invariant($"t{k}")),
        ];
        var incentive = 0.1 + 0.5 * random.NextDouble();
        planning = planning with
        {
            Horizon = planning.Horizon with
            {
                CapitalBudget =
                    random.Next(4) == 0
                        ? new PerPeriod(3e6 + 4e6 * random.NextDouble(), 3e6 * random.NextDouble())
                        : null,
            },
            Adoption = planning.Adoption with
            {
                Districts = new Dictionary<string, District>
                {
                    ["n"] = new(0.1, 0.05, incentive),
                    ["s"] = new(0.08, 0.03, 2 * incentive * random.NextDouble()),
                },
            },
            Roads = [.. towns.Zip(towns.Skip(1), (from, to) => new Road(from, to, random.Next(50, 95)))],
            Sites = [.. towns[1..^1].Select((town, k) => new Site(town, k < 2 ? "2" : "3"))],
            Trips =
            [
                new Trip(towns[0], towns[^1], random.Next(100, 400), "n"),
                new Trip(towns[0], towns[random.Next(3, towns.Length - 1)], random.Next(100, 400), "s"),
                new Trip(towns[^1], towns[random.Next(1, towns.Length - 3)], random.Next(100, 500), "n"),
            ],
        };
        return random.Next(2) == 0 ? planning : WithCorridorFields(planning, random);
    }

    public static PlanningCase WithCorridorFields(PlanningCase planning, Random random)
    {
        var (mayLose, hasConnections, hasDemandCharge) = (Chance(0.6), Chance(0.6), Chance(0.5));
        var sitesOffFeeder = new[] { 0, 0.4, 1 }[random.Next(3)];
        var kw = planning.Station.Charger.Kw * planning.Station.Charger.Max;
        GridConnection[] connections =
        [
            new(0.6 * kw, 2e5 + 3e5 * random.NextDouble()),
            new(0.25 * kw, 4e4),
            new(1.2 * kw, 4e5) { AvailableFrom = 2 },
        ];
        return planning with
        {
            Horizon = planning.Horizon with
            {
                MinCoverage =
                    mayLose && Chance(0.6)
                        ? new PerPeriod(0.4 * random.NextDouble(), 0.75 * random.NextDouble())
                        : null,
            },
            Vehicle = planning.Vehicle with
            {
                StartCharge = mayLose ? 0.4 + 0.6 * random.NextDouble() : 0.7,
                EndCharge = Chance(0.5) ? 0.1 : 0,
            },
            Prices = planning.Prices with
            {
                LostPerTrip = mayLose ? 4 + 40 * random.NextDouble() : null,
                DemandPerKwYear = hasDemandCharge ? 150 * random.NextDouble() : null,
            },
            Station = planning.Station with { Connections = hasConnections ? connections : null },
            Sites =
            [
                .. planning.Sites.Select(site =>
                    (Chance(sitesOffFeeder) ? new Site(site.Node) : site) with
                    {
                        Connections = Chance(0.2) ? connections[..2] : null,
                    }
                ),
            ],
            Trips = [.. planning.Trips.Select(trip => trip with { OneWay = Chance(0.5) })],
            Grid = sitesOffFeeder == 1 ? PowerGrid.None : planning.Grid,
        };

        bool Chance(double share) => random.NextDouble() < share;
    }

    /// <summary>A ladder of roads with a site at every node, and trips at two times of day. Some rungs are one-way, so not all trips return as they came.</summary>
    public static PlanningCase Network(int seed, int rungs, int trips)
    {
        var random = new Random(seed);
        var planning = Of(seed);
        string[] nodes = [.. Enumerable.Range(0, 2 * rungs).Select(k => Invariant($"n{k}"))];
        var rails = nodes.Zip(nodes.Skip(2), (from, to) => new Road(from, to, random.Next(35, 75)));
        var crossings = nodes
            .Chunk(2)
            .Select(
                (ends, k) => new Road(ends[0], ends[1], random.Next(10, 40)) { OneWay = k % 3 == 1 && seed % 4 == 0 }
            );
        var pairs = Enumerable
            .Range(0, 10 * trips)
            .Select(_ => (From: random.Next(nodes.Length), To: random.Next(nodes.Length)))
            .Where(pair => Math.Abs(pair.From - pair.To) >= rungs)
            .Distinct()
            .Take(trips);
        return WithCorridorFields(
            planning with
            {
                Roads = [.. rails, .. crossings],
                Sites = [.. nodes.Select((node, k) => new Site(node, k % 2 == 0 ? "2" : "3"))],
                Trips =
                [
                    .. pairs.Select(pair => new Trip(
                        nodes[pair.From],
                        nodes[pair.To],
                        1500 * random.NextDouble() / trips,
                        pair.From % 2 == 0 ? "n" : "s"
                    )
                    {
                        Profile = random.Next(4) == 0 ? "night" : "traffic",
                    }),
                ],
                Days =
                [
                    .. planning.Days.Select(day =>
                        day with
                        {
                            Profiles = new Dictionary<string, IReadOnlyList<double>>(day.Profiles)
                            {
                                ["night"] = [0.08, 0, 0.045],
                            },
                        }
                    ),
                ],
            },
            random
        );
    }

    public static PlanningCase Of(int seed)
    {
        var random = new Random(seed);
        var (isTight, hasLargeIncentive, hasTariff, isCongested) = (Bit(0), Bit(1), Bit(2), Bit(3));
        string[] towns = ["A", "B", "C", "D", "E"];
        var scenarios = Enumerable
            .Range(0, 4)
            .Select(s => new Scenario(0.25, s % 2)
            {
                Factors = new Dictionary<string, double>
                {
                    ["n"] = 0.85 + 0.1 * s + Between(-0.04, 0.04),
                    ["s"] = 0.85 + 0.1 * s + Between(-0.08, 0.08),
                },
            });
        return new PlanningCase
        {
            Name = Invariant($"random {seed}"),
            Horizon = new Horizon(2, 2, seed % 5 == 0 ? 0 : 0.06)
            {
                TrafficGrowth = new PerPeriod(1, Between(0.9, 1.5)),
                LoadGrowth = new PerPeriod(1, 1.1),
            },
            Vehicle = new Vehicle(300, 0.2, 0.18) { StartsFull = seed % 7 != 3, SeparateStops = seed % 11 == 4 },
            Prices = new Prices { UnservedPerKwh = Between(1, 100), CurtailmentPerKwh = seed % 3 * 2 },
            Station = new StationDesign
            {
                Cost = Between(1e5, 6e5),
                Charger = new ChargerDesign { Min = 1, Max = 12 },
                Service = new ServiceLevel
                {
                    Breakpoints = (seed % 3) switch
                    {
                        0 => [(1, 1), (12, 21)],
                        1 => [(1, 0.5), (5, 6), (12, 22)],
                        _ => [(1, 1.5), (6, 13), (12, 20)],
                    },
                },
                Solar = new SolarDesign { MaxKw = Between(300, 2500) * (seed % 5 == 3 ? 8 : 1), LifeYears = 15 },
                Storage = new StorageDesign { MaxKwh = 1500, CostPerKwh = Between(100, 400) },
                Substation = new SubstationDesign { SpareKva = Between(400, 1500) },
            },
            Adoption = new Adoption
            {
                IncentiveLag = random.Next(2),
                MeanTolerance = isTight ? Between(0.04, 0.09) : 0.2,
                SecondMomentRange = isTight ? (0.88, 1.14) : (0.7, 1.4),
                Districts = new Dictionary<string, District>
                {
                    ["n"] = new(0.1, 0.05, hasLargeIncentive ? 0.5 : 0.1),
                    ["s"] = new(0.08, 0.03, hasLargeIncentive ? 0.3 : 0.03),
                },
                Scenarios = [.. scenarios],
            },
            Roads = [.. towns.Zip(towns.Skip(1), (from, to) => new Road(from, to, Math.Round(Between(55, 100))))],
            Sites = [new Site("B", "2"), new Site("C", "3"), new Site("D", "3")],
            Trips =
            [
                new Trip("A", "E", Between(200, 500), "n"),
                new Trip("A", "D", Between(100, 400), "s"),
                new Trip("E", "C", Between(200, 600), "n"),
            ],
            Grid = new PowerGrid
            {
                BaseKv = 20,
                Sources = ["1"],
                SourceVoltagePu = 1.03,
                Upgrade = new LineUpgrade(1200, 600, Between(20, 120), 20),
                Buses =
                [
                    new Bus("1"),
                    new Bus("2", Between(500, 1500), 300),
                    new Bus("3", seed % 9 == 2 ? -300 : Between(400, 900), 200),
                ],
                Lines =
                [
                    new Line("L1", "1", "2", 8, 2, 3) { MaxKw = isCongested ? Between(2200, 3200) : 9000 },
                    new Line("L2", "2", "3", 12, 3, 4)
                    {
                        MaxKw = isCongested ? Between(1100, 1800) : 6000,
                        MaxKvar = 900,
                    },
                ],
            },
            Days =
            [
                .. Enumerable
                    .Range(0, 1 + seed % 2)
                    .Select(d => new Day
                    {
                        Name = Invariant($"day {d}"),
                        DaysPerYear = 365.0 / (1 + seed % 2),
                        HoursPerStep = 8,
                        Profiles = new Dictionary<string, IReadOnlyList<double>>
                        {
                            ["traffic"] = [Between(0.005, 0.02), Between(0.04, 0.08), Between(0.03, 0.07)],
                            ["solar"] = [0, Between(0.3, 0.8), Between(0, 0.2)],
                            ["load"] = [Between(0.4, 0.6), Between(0.6, 0.9), Between(0.8, 1)],
                            ["price"] = hasTariff
                                ? [Between(-0.3, 0.6), Between(0.5, 1.5), Between(1.5, 4)]
                                : [1, 1, 1],
                        },
                    }),
            ],
        };

        bool Bit(int place) => (seed >> place & 1) == 1;

        double Between(double low, double high) => low + (high - low) * random.NextDouble();
    }
}
