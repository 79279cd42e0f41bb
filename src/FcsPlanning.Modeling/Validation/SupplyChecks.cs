namespace FcsPlanning.Modeling;

/// <summary>Checks the grid and the days.</summary>
internal static class SupplyChecks
{
    private const double MostKw = 1e9;

    public static void CheckGrid(PlanningCase planning, FaultList faults)
    {
        var grid = planning.Grid;
        var (low, high) = grid.VoltageRangePu;
        faults.Within("grid.baseKv", grid.BaseKv, 0.01, 2000);
        faults.Within("grid.voltageRangePu[0]", low, 0, 2);
        faults.Within("grid.voltageRangePu[1]", high, low, 10);
        // With no flow every bus has the source's voltage, so outside the range not even shedding all load would do.
        faults.Within(
            "grid.sourceVoltagePu",
            grid.SourceVoltagePu,
            Math.Max(0.1, Math.Min(low, high)),
            Math.Max(low, high)
        );
        faults.Within("grid.upgrade.kw", grid.Upgrade?.Kw, 0, MostKw);
        faults.Within("grid.upgrade.kvar", grid.Upgrade?.Kvar, 0, MostKw);
        faults.Within("grid.upgrade.costPerKvaKm", grid.Upgrade?.CostPerKvaKm, 0);
        faults.Positive("grid.upgrade.lifeYears", grid.Upgrade?.LifeYears);
        faults.Unique("bus", grid.Buses.Select(bus => bus.Id), "Give each bus its own id.");
        faults.Unique("line", grid.Lines.Select(line => line.Id), "Give each line its own id.");
        faults.Unique("source", grid.Sources, "Keep one.");
        foreach (var bus in grid.Buses)
        {
            faults.Within($"bus '{bus.Id}'.loadKw", bus.LoadKw, -MostKw, MostKw);
            faults.Within($"bus '{bus.Id}'.loadKvar", bus.LoadKvar, -MostKw, MostKw);
        }

        foreach (var line in grid.Lines)
        {
            faults.Within($"line '{line.Id}'.km", line.Km, 0, 1e5);
            faults.Within($"line '{line.Id}'.rOhm", line.ROhm, 0, 1e6);
            faults.Within($"line '{line.Id}'.xOhm", line.XOhm, -1e6, 1e6);
            faults.Within($"line '{line.Id}'.maxKw", line.MaxKw, 0);
            faults.Within($"line '{line.Id}'.maxKvar", line.MaxKvar, 0);
            if (line.Upgraded && grid.Upgrade is null)
            {
                faults.Add(
                    $"line '{line.Id}'",
                    "It is marked as upgraded, but grid.upgrade does not say what that adds. Give grid.upgrade."
                );
            }
        }

        foreach (var (item, message) in grid.TopologyFaults())
        {
            faults.Add(item, message);
        }
        var buses = grid.Buses.Select(bus => bus.Id).ToHashSet();
        foreach (var site in planning.Sites.Where(site => site.HasBus && !buses.Contains(site.Bus)))
        {
            faults.Add(
                $"site '{site.Node}'",
                $"Unknown bus '{site.Bus}'. Add it to grid.buses, correct the id, or leave the bus out for a site that buys for itself."
            );
        }
    }

    public static void CheckDays(PlanningCase planning, FaultList faults)
    {
        if (planning.Days.Count == 0)
        {
            faults.Add("days", "There is no day. List at least one, with its profiles.");
        }

        var unsigned = planning
            .Trips.Select(trip => (trip.Profile, User: $"trip '{trip.Id}'"))
            .Concat(
                planning
                    .Sites.Where(site => site.Adapt(planning.Station).Solar.MaxKw > 0)
                    .Select(site => (site.Profile, User: $"site '{site.Node}'"))
            )
            .DistinctBy(use => use.Profile)
            .ToList();
        var needed = unsigned
            .Concat(
                planning
                    .Grid.Buses.Where(bus => bus.LoadKw != 0 || bus.LoadKvar != 0)
                    .Select(bus => (bus.Profile, User: $"bus '{bus.Id}'"))
            )
            .DistinctBy(use => use.Profile)
            .ToList();
        foreach (var (d, day) in planning.Days.Index())
        {
            var item = day.Name is null ? $"days[{d}]" : $"day '{day.Name}'";
            faults.Positive($"{item}.daysPerYear", day.DaysPerYear, 367);
            faults.Positive($"{item}.hoursPerStep", day.HoursPerStep, 24);
            foreach (var (profile, user) in needed.Where(use => !day.Profiles.ContainsKey(use.Profile)))
            {
                faults.Add(item, $"It has no profile '{profile}', which {user} uses. Add it to the day's profiles.");
            }

            if (day.Steps == 0 || day.Profiles.Values.Any(profile => profile.Count != day.Steps))
            {
                faults.Add(
                    item,
                    $"Its profiles are empty or of unequal length ({string.Join(", ", day.Profiles.Select(p => $"{p.Key} has {p.Value.Count}"))}). Give each one value per step."
                );
            }

            foreach (var (name, values) in day.Profiles)
            {
                var least = unsigned.Exists(use => use.Profile == name) ? 0 : -1e6;
                foreach (
                    var (t, value) in values.Index().Where(step => !(step.Item >= least && step.Item <= 1e6)).Take(1)
                )
                {
                    faults.Within($"{item}.profiles.{name}[{t}]", value, least, 1e6);
                }
            }
        }
    }
}
