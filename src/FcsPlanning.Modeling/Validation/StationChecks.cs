namespace FcsPlanning.Modeling;

/// <summary>Checks prices, the station design and the sites' own figures.</summary>
internal static class StationChecks
{
    public static void Check(PlanningCase planning, FaultList faults)
    {
        var prices = planning.Prices;
        var station = planning.Station;
        faults.Within("prices.energyPerKwh", prices.EnergyPerKwh, 0);
        faults.Within("prices.unservedPerKwh", prices.UnservedPerKwh, 0);
        faults.Within("prices.curtailmentPerKwh", prices.CurtailmentPerKwh, 0);
        faults.Within("prices.sheddingPerKwh", prices.SheddingPerKwh, 0);
        faults.Within("prices.lostPerTrip", prices.LostPerTrip, 0);
        faults.Within("prices.demandPerKwYear", prices.DemandPerKwYear, 0);
        faults.Within("prices.detourPerKm", prices.DetourPerKm, 0);
        CheckDesign(station, faults);
        CheckClasses(planning, faults);
        CheckConnections("station.connections", station.Connections, faults);
        CheckService(
            "station.service",
            station.Service,
            [.. planning.Sites.Select(site => planning.ChargerAt(site, null))],
            faults
        );
        foreach (var site in planning.Sites)
        {
            CheckSite(site, site.Adapt(station), faults);
        }
    }

    private static void CheckClasses(PlanningCase planning, FaultList faults)
    {
        if (planning.Vehicle.Charger is not null || planning.Vehicle.Service is not null)
        {
            faults.Add("vehicle", "The default class has the station's chargers. Move charger and service to station.");
        }

        foreach (var name in planning.ClassNames.OfType<string>())
        {
            var vehicle = planning.VehicleOf(name);
            var charger = vehicle.Charger ?? planning.Station.Charger;
            if (string.IsNullOrWhiteSpace(name))
            {
                faults.Add("vehicles", "A class has no name. Give it one.");
            }

            CheckCharger($"vehicles.{name}.charger", charger, faults);
            CheckService($"vehicles.{name}.service", vehicle.Service ?? planning.Station.Service, [charger], faults);
        }
    }

    private static void CheckCharger(string item, ChargerDesign charger, FaultList faults)
    {
        faults.Positive($"{item}.kw", charger.Kw, 1e6);
        faults.Positive($"{item}.efficiency", charger.Efficiency, 1);
        faults.Within($"{item}.cost", charger.Cost, 0);
        faults.Positive($"{item}.lifeYears", charger.LifeYears);
        faults.Within($"{item}.min", charger.Min, 0, Math.Max(0, charger.Max));
        faults.Within($"{item}.max", charger.Max, 1, Limits.Chargers);
    }

    private static void CheckDesign(StationDesign station, FaultList faults)
    {
        var solar = station.Solar;
        var storage = station.Storage;
        var substation = station.Substation;
        faults.Within("station.cost", station.Cost, 0);
        faults.Positive("station.lifeYears", station.LifeYears);
        CheckCharger("station.charger", station.Charger, faults);
        faults.Within("station.solar.costPerKw", solar.CostPerKw, 0);
        faults.Within("station.solar.maxKw", solar.MaxKw, 0, 1e9);
        faults.Positive("station.solar.lifeYears", solar.LifeYears);
        faults.Within("station.storage.costPerKwh", storage.CostPerKwh, 0);
        faults.Within("station.storage.maxKwh", storage.MaxKwh, 0, 1e9);
        faults.Positive("station.storage.lifeYears", storage.LifeYears);
        faults.Within("station.storage.chargeRate", storage.ChargeRate, 0, 1e3);
        faults.Within("station.storage.dischargeRate", storage.DischargeRate, 0, 1e3);
        faults.Positive("station.storage.chargeEfficiency", storage.ChargeEfficiency, 1);
        faults.Positive("station.storage.dischargeEfficiency", storage.DischargeEfficiency, 1);
        faults.Within("station.substation.spareKva", substation.SpareKva, 0);
        faults.Within("station.substation.costPerKva", substation.CostPerKva, 0);
        faults.Positive("station.substation.lifeYears", substation.LifeYears);
    }

    private static void CheckConnections(string item, IReadOnlyList<GridConnection>? connections, FaultList faults)
    {
        foreach (var (k, connection) in (connections ?? []).Index())
        {
            faults.Within($"{item}[{k}].kw", connection.Kw, 0, 1e9);
            faults.Within($"{item}[{k}].cost", connection.Cost, 0);
            faults.Within($"{item}[{k}].availableFrom", connection.AvailableFrom, 1);
        }

        faults.Unique(
            $"{item}, size",
            (connections ?? []).Select(connection => Invariant($"{connection.Kw} kW")),
            "A plan names a connection by its kW, so keep one of each size."
        );
    }

    private static void CheckService(string name, ServiceLevel service, List<ChargerDesign> chargers, FaultList faults)
    {
        var item = $"{name}.breakpoints";
        faults.Positive($"{name}.maxMeanWaitMinutes", service.MaxMeanWaitMinutes);
        if (service.Breakpoints is not { } points)
        {
            return;
        }

        if (service.MaxMeanWaitMinutes is not null)
        {
            faults.Add(name, "It has both breakpoints and maxMeanWaitMinutes. Keep one of them.");
        }

        foreach (var (count, served) in points)
        {
            faults.Within(item, count, 0, 1e6);
            faults.Within(item, served, 0, 1e6);
        }

        if (points.Count == 0 || points.Zip(points.Skip(1)).Any(pair => pair.First.Chargers >= pair.Second.Chargers))
        {
            faults.Add(item, "List [chargers, vehicles an hour] pairs in rising order of chargers.");
            return;
        }

        var min = chargers.Min(charger => (int?)charger.Min);
        var max = chargers.Max(charger => (int?)charger.Max);
        if (points[0].Chargers > min || points[^1].Chargers < max)
        {
            faults.Add(
                item,
                Invariant(
                    $"They run from {points[0].Chargers} to {points[^1].Chargers} chargers, but a station may have from {min} to {max}. Extend them, or change charger.min and charger.max."
                )
            );
        }
    }

    private static void CheckSite(Site site, StationDesign design, FaultList faults)
    {
        var item = $"site '{site.Node}'";
        faults.Within($"{item}.cost", site.Cost, 0);
        faults.Within($"{item}.chargerCost", site.ChargerCost, 0);
        faults.Within($"{item}.minChargers", site.MinChargers, 0, design.Charger.Max);
        faults.Within($"{item}.maxChargers", site.MaxChargers, Math.Max(1, design.Charger.Min), Limits.Chargers);
        faults.Within($"{item}.solarCostPerKw", site.SolarCostPerKw, 0);
        faults.Within($"{item}.maxSolarKw", site.MaxSolarKw, 0, 1e9);
        faults.Within($"{item}.storageCostPerKwh", site.StorageCostPerKwh, 0);
        faults.Within($"{item}.maxStorageKwh", site.MaxStorageKwh, 0, 1e9);
        faults.Within($"{item}.spareKva", site.SpareKva, 0);
        faults.Within($"{item}.substationCostPerKva", site.SubstationCostPerKva, 0);
        faults.Within($"{item}.availableFrom", site.AvailableFrom, 1);
        faults.Within($"{item}.forcedFrom", site.ForcedFrom, Math.Max(1, site.AvailableFrom ?? 1));
        CheckConnections($"{item}.connections", site.Connections, faults);
        var standsFrom = site.Existing is null ? site.ForcedFrom : 1;
        if (
            design.Connections is { Count: > 0 } connections
            && connections.All(connection => connection.AvailableFrom > standsFrom)
        )
        {
            faults.Add(
                item,
                $"A station must stand here from period {standsFrom}, but none of its connections is available by then. Add one, at a cost of 0 if it is there already."
            );
        }

        if (site.Existing is { } existing)
        {
            faults.Within($"{item}.existing.chargers", existing.Chargers, 0, design.Charger.Max);
            faults.Within($"{item}.existing.solarKw", existing.SolarKw, 0, design.Solar.MaxKw);
            faults.Within($"{item}.existing.storageKwh", existing.StorageKwh, 0, design.Storage.MaxKwh);
            faults.Within($"{item}.existing.substationKva", existing.SubstationKva, 0, 1e9);
            if (site.AvailableFrom > 1)
            {
                faults.Add(
                    item,
                    "A station already stands here, yet availableFrom is after period 1. Remove one of the two."
                );
            }
        }
    }
}
