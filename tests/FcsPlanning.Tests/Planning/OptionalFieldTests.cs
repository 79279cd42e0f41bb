namespace FcsPlanning.Tests;

public sealed class OptionalFieldTests
{
    private static readonly Expected Row = Expected.Of("narrow-set", "II");
    private static readonly PlanningCase Planning = LoadCase("narrow-set");

    [Fact]
    public async Task What_already_stands_pays_no_rent()
    {
        var (horizon, station) = (Planning.Horizon, Planning.Station);
        var rent =
            horizon.Rent(station.Cost, station.LifeYears)
            + 5 * horizon.Rent(station.Charger.Cost, station.Charger.LifeYears)
            + 1000 * horizon.Rent(station.Solar.CostPerKw, station.Solar.LifeYears);

        var result = await With("C", site => site with { Existing = new ExistingStation(Chargers: 5, SolarKw: 1000) })
            .SolveBothWays();

        AssertClose(Row.TotalCost - (horizon.Weight(1) + horizon.Weight(2)) * rent, result.TotalCost, 1e-5);
    }

    [Fact]
    public async Task A_site_has_its_own_costs_and_limits()
    {
        var dearer = await With("D", site => site with { Cost = Planning.Station.Cost + 1000 })
            .EvaluateAsync(Row.Plan, Token);
        var limited = await With("D", site => site with { MaxChargers = 9, MaxStorageKwh = 0 }).SolveBothWays();

        Assert.Equal(
            (Planning.Horizon.Weight(1) + Planning.Horizon.Weight(2))
                * Planning.Horizon.Rent(1000, Planning.Station.LifeYears),
            dearer.TotalCost - Row.TotalCost,
            1.0
        );
        Assert.All(limited.Plan.Periods[1].Stations.Where(station => station.Node == "D"), station =>
            Assert.True(station is { Chargers: <= 9, StorageKwh: 0 })
        );
        Assert.True(limited.TotalCost > Row.TotalCost);
    }

    [Fact]
    public async Task A_site_can_be_forced_or_held_back()
    {
        var (forced, late) = (
            await With("E", site => site with { ForcedFrom = 2 }).SolveBothWays(),
            await With("C", site => site with { AvailableFrom = 2 }).SolveBothWays()
        );

        Assert.Contains(forced.Plan.Periods[1].Stations, station => station.Node == "E");
        Assert.DoesNotContain(late.Plan.Periods[0].Stations, station => station.Node == "C");
    }

    [Fact]
    public async Task A_capital_budget_limits_what_is_bought()
    {
        var budget = 0.8 * Price(Row.Plan.Periods[0]);

        var result = await Row
            .Builder.For(
                Planning with
                {
                    Horizon = Planning.Horizon with { CapitalBudget = new PerPeriod(budget, 1e9) },
                }
            )
            .SolveBothWays();

        Assert.InRange(Price(result.Plan.Periods[0]), 0.9 * budget, budget + 1);
        await Assert.ThrowsAsync<NoPlanException>(() =>
            Row.Builder.For(Planning with { Horizon = Planning.Horizon with { CapitalBudget = 1000 } }).Solve()
        );

        static double Price(PeriodPlan period) =>
            period.Stations.Sum(one =>
                Planning.Station.Cost
                + one.Chargers * Planning.Station.Charger.Cost
                + one.SolarKw * Planning.Station.Solar.CostPerKw
                + one.StorageKwh * Planning.Station.Storage.CostPerKwh
                + one.SubstationKva * Planning.Station.Substation.CostPerKva
            );
    }

    [Theory]
    [InlineData(false, 300)]
    [InlineData(true, 100 + 200)]
    [InlineData(true, 110 + 180)]
    public async Task Separate_stops_draw_what_was_driven_since_the_last_charge(bool separateStops, double chargedKm)
    {
        // Out to the only site, on to the end and back to the site, then home on that charge.
        var (toSite, beyond) = chargedKm == 290 ? (110, 90) : (100, 100);
        var planning = Planning with
        {
            Vehicle = new Vehicle(300, 0.3, 0.2) { SeparateStops = separateStops },
            Roads = [new("A", "C", toSite), new("C", "E", beyond)],
            Sites = [Planning.Sites.Single(site => site.Node == "C")],
            Trips = [new("A", "E", 100, "A")],
            Adoption = Planning.Adoption with
            {
                Districts = new Dictionary<string, District> { ["A"] = new(0.1, 0, 0) },
                Scenarios = [new(1, 0)],
            },
        };
        var plan = new Plan([new(1, [new("C", 8)]), new(2, [new("C", 8)])]);

        var day = await FcsPlanner
            .For(planning)
            .UseSdd()
            .OperateAsync(plan, period: 1, day: "1", cancellationToken: Token);

        var vehicles = 100 * 0.1 * planning.Horizon.TrafficGrowth[1] * planning.Days[0].Profiles["traffic"].Sum();
        Assert.Equal(
            vehicles * chargedKm * 0.2 / planning.Station.Charger.Efficiency,
            day.Stations[0].Steps.Sum(step => step.ChargingKw),
            1e-3
        );
    }

    [Theory]
    [InlineData("benders")]
    [InlineData("extensive")]
    [InlineData("textbook")]
    public async Task A_case_in_which_no_trip_charges_builds_nothing(string engine)
    {
        var result = await FcsPlanner
            .For(Planning with { Vehicle = Planning.Vehicle with { RangeKm = 5000 }, Sites = [] })
            .Solve(engine);

        Assert.Equal((PlanStatus.Optimal, Planning.Trips.Count), (result.Status, result.TripsWithoutCharging));
        Assert.All(result.Plan.Periods, period => Assert.Empty(period.Stations));
    }

    private static PlannerBuilder With(string node, Func<Site, Site> change) =>
        Row.Builder.For(
            Planning with
            {
                Sites = [.. Planning.Sites.Select(site => site.Node == node ? change(site) : site)],
            }
        );
}
