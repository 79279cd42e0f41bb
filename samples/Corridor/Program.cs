// Builds a small synthetic case in C#, and plans it under the three variants.
using FcsPlanning;
using FcsPlanning.Ambiguity;
using FcsPlanning.Grid;
using FcsPlanning.Modeling;
using FcsPlanning.Network;

var corridor = new PlanningCase
{
    Horizon = new Horizon(Periods: 3, YearsPerPeriod: 2, InterestRate: 0.06)
    {
        TrafficGrowth = new PerPeriod(1, 1.2, 1.4),
    },
    Vehicle = new Vehicle(RangeKm: 300, Reserve: 0.2, KwhPerKm: 0.18),
    Station = new StationDesign
    {
        Cost = 400_000,
        Charger = new ChargerDesign { Min = 2, Max = 24 },
        Solar = new SolarDesign { MaxKw = 1000, LifeYears = 15 },
    },
    Adoption = new Adoption
    {
        Districts = new Dictionary<string, District>
        {
            ["coast"] = new(Initial: 0.1, DiffusionRate: 0.04, Incentive: 0.1),
        },
        ScenarioCount = 8,
    },
    Roads = [new Road("A", "B", Km: 70), new Road("B", "C", Km: 98), new Road("C", "D", Km: 110)],
    Sites = [new Site("B", Bus: "2"), new Site("C", Bus: "3"), new Site("D", Bus: "3")],
    Trips = [new Trip("A", "D", VehiclesPerDay: 450, "coast"), new Trip("D", "B", VehiclesPerDay: 620, "coast")],
    Grid = new PowerGrid
    {
        BaseKv = 35,
        Sources = ["1"],
        Upgrade = new LineUpgrade(Kw: 2000, Kvar: 1000, CostPerKvaKm: 60, LifeYears: 20),
        Buses = [new Bus("1"), new Bus("2", LoadKw: 1900, LoadKvar: 570), new Bus("3", LoadKw: 1800, LoadKvar: 540)],
        Lines =
        [
            new Line("L1", "1", "2", Km: 9, ROhm: 2.4, XOhm: 3.4) { MaxKw = 7000 },
            new Line("L2", "2", "3", Km: 15, ROhm: 4, XOhm: 5.7) { MaxKw = 3000 },
        ],
    },
    Days =
    [
        new Day
        {
            DaysPerYear = 365,
            HoursPerStep = 4,
            Profiles = new Dictionary<string, IReadOnlyList<double>>
            {
                ["traffic"] = [0.007, 0.028, 0.06, 0.072, 0.065, 0.018],
                ["solar"] = [0, 0.02, 0.45, 0.55, 0.08, 0],
                ["load"] = [0.54, 0.59, 0.77, 0.72, 0.87, 0.76],
            },
        },
    ],
};

foreach (var variant in Enum.GetValues<Variant>())
{
    var result = await FcsPlanner.For(corridor).Use(variant).Build().SolveAsync();
    Console.WriteLine($"{variant}: {result.TotalCost:N0}");
    foreach (var period in result.Plan.Periods)
    {
        Console.WriteLine(
            $"  period {period.Period}: {string.Join(", ", period.Stations.Select(station => $"{station.Chargers} chargers at {station.Node}"))}"
        );
    }
}
