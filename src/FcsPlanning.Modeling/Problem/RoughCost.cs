namespace FcsPlanning.Modeling;

/// <summary>The size of a case's total, known before any solve. It only scales money, so a factor of ten does no harm.</summary>
internal static class RoughCost
{
    // In charges' worth of energy. A price per lost trip beyond this only says "never", and tells nothing of the total.
    private const double DearestLoss = 100;

    // Few trips are lost where that is dear, and in a study of coverage alone they are the whole cost.
    private const double ShareLost = 0.1;

    private const double ShareOfSitesOpen = 0.5;

    public static double Of(PlanningProblem problem)
    {
        var planning = problem.Case;
        var station = planning.Station;
        var energyPerKwh = planning.Prices.EnergyPerKwh;

        var loadKwh = problem.Days.Sum(day =>
            day.DaysPerYear
            * day.HoursPerStep
            * problem.Feeder.Buses.Sum(bus => Math.Abs(bus.LoadKw) * SizeOf(day, bus.Profile))
        );
        var electricTrips = problem.Traffic.Trips.Sum(TripsPerYear);
        var chargingKwh = problem.Classes.Sum(vehicles =>
            vehicles.ChargeKwh
            * problem.Traffic.Trips.Where(routed => routed.Trip.Vehicle == vehicles.Name).Sum(TripsPerYear)
        );
        var energy = energyPerKwh * (loadKwh + chargingKwh);
        var lost =
            ShareLost
            * electricTrips
            * Math.Min(
                planning.Prices.LostPerTrip ?? 0,
                DearestLoss * (1 + energyPerKwh * problem.Classes.Max(vehicles => vehicles.ChargeKwh))
            );
        var rent =
            problem.Traffic.Sites.Count
            * planning.Horizon.Rent(
                station.Cost + station.Charger.Cost * Math.Max(1, station.Charger.Min),
                station.LifeYears
            );
        return Enumerable.Range(0, problem.Periods).Sum(problem.Weight) * (energy + lost + ShareOfSitesOpen * rent);

        double TripsPerYear(RoutedTrip routed) =>
            365 * routed.Trip.VehiclesPerDay * planning.Adoption.Districts[routed.Trip.District].Initial;
    }

    private static double SizeOf(Day day, string profile) =>
        Enumerable.Range(0, day.Steps).Sum(step => Math.Abs(day.ValueOf(profile, step)));
}
