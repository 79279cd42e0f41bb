namespace FcsPlanning.Benders;

/// <summary>A range of charger counts over which the service curve is a line: g(z) = Slope · z + Intercept.</summary>
internal readonly record struct ChargerRange(int Fewest, int Most, double Slope, double Intercept);

/// <summary>Sites that differ at most in the price of the station itself, so that what is worked out for one holds for all.</summary>
/// <param name="Example">One of them.</param>
/// <param name="Sites">The numbers of all of them.</param>
internal sealed record SiteKind(StationStocks Example, int[] Sites)
{
    public StationDesign Design => Example.Design;

    public static int FewestChargers(PoolStocks pool) => Math.Max(pool.Design.Min, (int)pool.Chargers.Asset.Existing);

    /// <summary>The kinds of a problem, the commonest first.</summary>
    public static SiteKind[] Of(PlanningProblem problem) =>
        By(problem, station =>
            (
                SupplyOf(station),
                station.Chargers.Asset with
                {
                    Place = "",
                },
                station.Design.Charger.Min,
                station.Substation.Asset with
                {
                    Place = "",
                },
                station.Design.Substation,
                station.Site.HasBus
            )
        );

    /// <summary>Coarser kinds, whose sites may differ in their chargers too.</summary>
    public static SiteKind[] BySupply(PlanningProblem problem) => By(problem, SupplyOf);

    /// <summary>By site, the place of its kind.</summary>
    public static int[] NumbersOf(SiteKind[] kinds) =>
        [
            .. kinds
                .SelectMany((kind, k) => kind.Sites.Select(site => (Site: site, Kind: k)))
                .Order()
                .Select(pair => pair.Kind),
        ];

    /// <summary>The connections that can be held in a period counted from 0; only null where the site has a substation.</summary>
    public GridConnection?[] ConnectionsIn(int period) =>
        Example.Connections.Length == 0
            ? [null]
            : [.. Example.Connections.Where(connection => connection.AvailableFrom <= period + 1)];

    /// <summary>Ranges that together hold every allowed count of chargers.</summary>
    public static ChargerRange[] ChargerRanges(PoolStocks pool)
    {
        var service = pool.Class.Service;
        var corners = service
            .Breakpoints.Select(point => point.Chargers)
            .Where(chargers => chargers > FewestChargers(pool) && chargers < pool.Design.Max);
        double[] ends = [FewestChargers(pool), .. corners, pool.Design.Max];
        return
        [
            .. ends.Zip(ends.Skip(1), (from, to) => Between((int)Math.Ceiling(from), (int)Math.Floor(to)))
                .Where(range => range.Fewest <= range.Most),
        ];

        ChargerRange Between(int fewest, int most)
        {
            var slope =
                most > fewest ? (service.VehiclesPerHour(most) - service.VehiclesPerHour(fewest)) / (most - fewest) : 0;
            return new ChargerRange(fewest, most, slope, service.VehiclesPerHour(fewest) - slope * fewest);
        }
    }

    private static object SupplyOf(StationStocks station) =>
        (
            station.Solar.Asset with
            {
                Place = "",
            },
            station.Storage.Asset with
            {
                Place = "",
            },
            station.Site.Profile,
            string.Join(' ', station.Connections.Select(one => Invariant($"{one.Kw}/{one.Cost}/{one.AvailableFrom}")))
        );

    private static SiteKind[] By(PlanningProblem problem, Func<StationStocks, object> key)
    {
        var stations = problem.FirstStage.Stations;
        return
        [
            .. Enumerable
                .Range(0, stations.Length)
                .GroupBy(site => key(stations[site]))
                .Select(alike => new SiteKind(stations[alike.First()], [.. alike]))
                .OrderByDescending(kind => kind.Sites.Length),
        ];
    }
}
