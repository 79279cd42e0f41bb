namespace FcsPlanning.Tests;

/// <summary>Adds detours, a class of trucks and spacing rules to random cases. A seed's remainder by 7 chooses which, in every combination.</summary>
internal static class RandomRules
{
    public static Vehicle Truck { get; } =
        new(280, 0.1, 0.9)
        {
            Charger = new ChargerDesign
            {
                Kw = 400,
                Cost = 1.5e5,
                Min = 1,
                Max = 4,
            },
            Service = new ServiceLevel { Breakpoints = [(1, 0.6), (4, 4.5)] },
        };

    /// <summary>A corridor with a bypass, small enough to enumerate.</summary>
    public static PlanningCase Corridor(int seed)
    {
        var random = new Random(seed ^ 0xD70);
        var planning = random.Next(2) == 0 ? RandomCase.Of(seed) : RandomCase.Corridor(seed);
        var direct = planning.Roads[1].Km + planning.Roads[2].Km;
        var bypassKm = Math.Round(direct * (1 + 0.25 * random.NextDouble()));
        var firstLegKm = Math.Round(bypassKm * (0.3 + 0.4 * random.NextDouble()));
        var onBypass = planning.Sites[1] with
        {
            Node = "G",
            Cost = planning.Station.Cost * (0.4 + random.NextDouble()),
        };

        // Each class multiplies the schedules, so a case with trucks has fewer sites.
        Site[] sites = HasTrucks(seed)
            ? [planning.Sites[0], planning.Sites[2], onBypass]
            : [.. planning.Sites, onBypass];
        Road[] roads = [.. planning.Roads, new("B", "G", firstLegKm), new("G", "D", bypassKm - firstLegKm)];
        return AddTo(planning with { Roads = roads, Sites = sites }, seed, spacingKm: 150 + 80 * random.NextDouble());
    }

    /// <summary>A ladder of roads.</summary>
    public static PlanningCase Network(int seed, int rungs, int trips) =>
        AddTo(RandomCase.Network(seed, rungs, trips), seed, spacingKm: 80 + seed % 4 * 20);

    private static bool Has(int seed, int bit) => ((seed % 7 + 1) >> bit & 1) == 1;

    private static bool HasTrucks(int seed) => Has(seed, 2);

    private static PlanningCase AddTo(PlanningCase planning, int seed, double spacingKm)
    {
        var random = new Random(seed ^ 0xA51);
        var vehicle = planning.Vehicle with { Detour = Has(seed, 0) ? 0.3 : null, MaxRoutes = random.Next(2, 5) };
        var sites = planning.Sites.Select(site => site.Node).ToHashSet();
        var trucks = planning.Trips.Where((_, k) => HasTrucks(seed) && k % 3 == 0);
        var rule = new SpacingRule("core", spacingKm)
        {
            RoadClass = "core",
            From = random.Next(1, 3),
            MinKw = random.Next(3) * 450,
            Vehicle = HasTrucks(seed) && random.Next(3) == 0 ? "truck" : null,
        };
        return planning with
        {
            Vehicle = vehicle,
            Vehicles = HasTrucks(seed)
                ? new Dictionary<string, Vehicle> { ["truck"] = Truck with { Detour = vehicle.Detour } }
                : null,
            Prices = planning.Prices with { DetourPerKm = random.Next(3) * 0.04 },
            Roads = [.. planning.Roads.Select(road => road with { Class = IsCore(road) ? "core" : null })],
            Trips =
            [
                .. planning.Trips,
                .. trucks.Select(trip =>
                    trip with
                    {
                        Id = trip.Id + " truck",
                        Vehicle = "truck",
                        VehiclesPerDay = trip.VehiclesPerDay / 4,
                    }
                ),
            ],
            Rules = Has(seed, 1) ? [rule] : [],
        };

        bool IsCore(Road road) => sites.Contains(road.From) && sites.Contains(road.To);
    }
}
