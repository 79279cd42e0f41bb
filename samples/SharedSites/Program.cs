// What cars and trucks save by sharing sites, connections, solar and storage. The case and the trucks are synthetic.
using FcsPlanning;
using FcsPlanning.IO;
using FcsPlanning.Modeling;

var cars = CaseFile.Load(Path.Combine(AppContext.BaseDirectory, "cases", "detours.json"));

var truck = new Vehicle(RangeKm: 280, Reserve: 0.1, KwhPerKm: 0.9);
var charger = new ChargerDesign
{
    Kw = 400,
    Cost = 150_000,
    Min = 1,
    Max = 8,
};
var service = new ServiceLevel { MaxMeanWaitMinutes = 15 };
Trip[] freight = [new("A", "E", VehiclesPerDay: 120, District: "A") { Id = "freight" }];

var trucks = cars with
{
    Vehicle = truck,
    Station = cars.Station with { Charger = charger, Service = service },
    Trips = freight,
};
var together = cars with
{
    Vehicles = new Dictionary<string, Vehicle> { ["truck"] = truck with { Charger = charger, Service = service } },
    Trips = [.. cars.Trips, .. freight.Select(trip => trip with { Vehicle = "truck" })],
};

var apart = await CostOf("Cars alone", cars) + await CostOf("Trucks alone", trucks);
var shared = await CostOf("Together", together);
Console.WriteLine($"Sharing saves {apart - shared:N0}, or {1 - shared / apart:P1}.");

// Under SDD all three plans face the same distribution, so the difference is that of sharing alone.
static async Task<double> CostOf(string name, PlanningCase planning)
{
    var result = await FcsPlanner.For(planning).UseSdd().Build().SolveAsync();
    var stations = result.Plan.Periods[^1].Stations.Select(station => $"{station.Node} ({station.AllChargers})");
    Console.WriteLine($"{name}: {result.TotalCost:N0}, with chargers at {string.Join(", ", stations)}");
    return result.TotalCost;
}
