namespace FcsPlanning.Benchmarks;

/// <summary>What a national case can be given, to see what each part of the model costs in time.</summary>
internal static class Additions
{
    private const double CarsPerTruck = 4;

    private static readonly Vehicle Car = new(RangeKm: 350, Reserve: 0.15, KwhPerKm: 0.2)
    {
        StartCharge = 0.8,
        Charger = new ChargerDesign
        {
            Kw = 150,
            Cost = 75_000,
            Min = 2,
            Max = 80,
        },
        Service = new ServiceLevel { MaxMeanWaitMinutes = 10 },
    };

    public static Dictionary<string, Func<PlanningCase, PlanningCase>> ByName { get; } =
        new()
        {
            ["detours"] = WithDetours,
            ["rule"] = WithRule,
            ["cars"] = WithCars,
        };

    private static PlanningCase WithDetours(PlanningCase planning) =>
        planning with
        {
            Vehicle = planning.Vehicle with { Detour = 0.05 },
        };

    private static PlanningCase WithRule(PlanningCase planning) =>
        new CaseImport
        {
            Base = planning,
            Sites = new SiteImport { EveryKm = 30 },
            Rules = new RuleImport { Spacing = ["60km"] },
        }
            .Run()
            .Value;

    /// <summary>Synthetic: one trip of cars against the direction of each of the case's own.</summary>
    private static PlanningCase WithCars(PlanningCase planning)
    {
        var cars = planning.Trips.Select(trip => new Trip(
            trip.Destination,
            trip.Origin,
            CarsPerTruck * trip.VehiclesPerDay,
            trip.District
        )
        {
            Id = $"{trip.Id} by car",
            OneWay = trip.OneWay,
            Vehicle = "car",
        });
        return planning with
        {
            Vehicles = new Dictionary<string, Vehicle> { ["car"] = Car },
            Trips = [.. planning.Trips, .. cars],
        };
    }
}
