namespace FcsPlanning.Tests;

public sealed class DecisionTests
{
    [Theory]
    [InlineData(0, 0.002)]
    [InlineData(1, 0.03)]
    [InlineData(2, 0.05)]
    [InlineData(7, 0.01)]
    [InlineData(8, 0.1)]
    public async Task Alternatives_are_those_of_enumeration(int seed, double slack)
    {
        var builder = FcsPlanner.For(RandomRules.Corridor(seed)).WithGap(1e-6);
        var result = await builder.Solve();
        var limit = (1 + slack) * result.TotalCost;

        var alternatives = await builder.FindAlternativesAsync(result.Plan, slack, cancellationToken: Token);

        Assert.Equal(builder.Case.Sites.Count, alternatives.Sites.Count);
        foreach (var site in alternatives.Sites)
        {
            var open = Enumeration.Of(builder.Add(new Standing(site.Node, 1))).Optimum;
            var closed = Enumeration.Of(builder.Add(new Standing(site.Node, 0))).Optimum;
            var expected = (open <= limit, closed <= limit) switch
            {
                (true, true) => Opened.Sometimes,
                (true, false) => Opened.Always,
                _ => Opened.Never,
            };
            Assert.Equal(
                (expected, open <= limit, closed <= limit),
                (site.Opened, Shows(site.OpenIn, site.Node, true), Shows(site.ClosedIn, site.Node, false))
            );
            if (site.OpenIn == 0)
            {
                Assert.Equal(double.IsFinite(closed), site.Without!.IsPossible);
                Assert.Equal(
                    closed,
                    result.TotalCost + site.Without.ExtraCost ?? double.PositiveInfinity,
                    1e-5 * limit
                );
            }
        }

        Assert.All(alternatives.Witnesses, witness =>
            Assert.InRange(Enumeration.CostOf(builder, witness.Plan), 0, limit * (1 + 1e-6))
        );

        bool Shows(int? witness, string node, bool isOpen) =>
            witness is { } place
            && alternatives.Witnesses[place].Plan.Periods[^1].Stations.Any(station => station.Node == node) == isOpen;
    }

    [Fact]
    public async Task With_no_time_every_site_is_undecided_and_a_later_run_goes_on()
    {
        using var scratch = new Scratch();
        var row = Expected.Of("detours");
        var builder = row.Builder.WithCheckpoint(scratch["state"]);

        var hurried = await builder
            .WithTimeLimit(TimeSpan.Zero)
            .FindAlternativesAsync(row.Plan, cancellationToken: Token);
        var whole = await builder.FindAlternativesAsync(row.Plan, cancellationToken: Token);
        var searches = 0;
        var stored = await builder.FindAlternativesAsync(
            row.Plan,
            progress: new Relay<StudyProgress>(now => searches += now.Solve is null ? 0 : 1),
            cancellationToken: Token
        );

        Assert.All(hurried.Sites, site => Assert.Equal(Opened.Undecided, site.Opened));
        Assert.DoesNotContain(whole.Sites, site => site.Opened == Opened.Undecided);
        Assert.Equivalent(whole, stored, strict: true);
        Assert.Equal(0, searches);
    }

    [Fact]
    [Trait("Length", "Long")]
    public async Task Each_point_of_a_frontier_is_the_optimum_within_its_budget()
    {
        var planning = LoadCase("partial");

        var frontier = await FcsPlanner.For(planning).TraceFrontierAsync([3e6, 0, 1e6, 2e6], cancellationToken: Token);

        Assert.Equal([0, 1e6, 2e6, 3e6], frontier.Points.Select(point => point.Budget));
        // An unserved charge is 54 kWh at an efficiency of 0.92, and costs 4 a kWh.
        Assert.Equal(235, frontier.LostPerTrip);
        planning = planning with { Prices = planning.Prices with { LostPerTrip = 235 } };
        foreach (var point in frontier.Points)
        {
            var horizon = planning.Horizon with { MinCoverage = 0, CapitalBudget = point.Budget };
            point.Result!.AssertOptimum(Enumeration.Of(FcsPlanner.For(planning with { Horizon = horizon })).Optimum);
            Assert.InRange(point.Capital!.Value, 0, 2 * point.Budget + 1);
        }

        Assert.Equal(0, frontier.Points[0].Result!.Coverage[^1]);
        Assert.NotEmpty(frontier.Entries);
        Assert.All(frontier.Entries, entry =>
            Assert.Equal(frontier.Points.First(point => Opens(point, entry.Node)).Budget, entry.FirstBudget)
        );

        static bool Opens(FrontierPoint point, string node) =>
            point.Result!.Plan.Periods[^1].Stations.Any(station => station.Node == node);
    }

    [Fact]
    public async Task Without_budgets_a_frontier_leads_up_to_full_coverage()
    {
        var frontier = await FcsPlanner
            .For(LoadCase("detours"))
            .WithGap(0.01)
            .TraceFrontierAsync(cancellationToken: Token);

        Assert.Equal(6, frontier.Points.Count);
        Assert.InRange(frontier.Points[0].Result!.Coverage[0], 0, 0.99);
        Assert.Equal(1, frontier.Points[^1].Result!.Coverage[0]);
        Assert.Equal(
            frontier.Points.Select(point => point.Result!.TotalCost).OrderDescending(),
            frontier.Points.Select(point => point.Result!.TotalCost)
        );
    }

    [Theory]
    [InlineData("connections")]
    [InlineData("partial")]
    [InlineData("detours")]
    public async Task The_stations_figures_add_up_to_the_parts_of_the_plans_cost(string name)
    {
        var row = Expected.Of(name);
        var worst = await row.Builder.EvaluateAsync(row.Plan, Token);
        var nominal = await row.Builder.UseSdd().EvaluateAsync(row.Plan, Token);

        var business = await row.Builder.AppraiseAsync(worst, pricePerKwh: 0.3, cancellationToken: Token);

        foreach (var (accounts, result) in new[] { (business.Worst, worst), (business.Nominal, nominal) })
        {
            var costs = result.Costs;
            var tolerance = 1e-5 * result.TotalCost;
            Assert.Equal(
                costs.StationsAndChargers + costs.Solar + costs.Storage + costs.Substations + costs.Connections,
                PresentValue(station => station.Rent),
                tolerance
            );
            Assert.Equal(costs.Electricity, PresentValue(station => station.EnergyCost), tolerance);
            Assert.Equal(costs.DemandCharges, PresentValue(station => station.DemandCharge), tolerance);
            Assert.Equal(costs.Penalties, PresentValue(station => station.Penalties), tolerance);
            Assert.Equal(costs.LostTrips + costs.Detours, accounts.OtherCost, tolerance);

            // A charge is 300 km at 0.18 kWh, and a charger has 120 kW.
            Assert.All(accounts.Stations, station => AssertClose(54 * station.Charges, station.SoldKwh, 1e-9));
            Assert.All(accounts.Stations, station =>
                AssertClose(station.SoldKwh / 0.92 / (120 * 8760 * ChargersOf(station)), station.Utilisation, 1e-9)
            );
            Assert.All(accounts.Stations, station =>
                Assert.Equal(
                    Math.Max(0, (station.BreakEvenPerKwh!.Value - 0.3) * station.SoldKwh),
                    station.Subsidy!.Value,
                    1e-3
                )
            );

            double PresentValue(Func<StationAccount, double> yearly) =>
                accounts.Stations.Sum(station => row.Builder.Case.Horizon.Weight(station.Period) * yearly(station));
        }

        var first = row.Builder.Compose(Token).FirstStage;
        AssertClose(
            first.CapitalIn(1).ValueAt(first.AmountsOf(row.Plan)),
            business.Worst.Stations.Where(station => station.Period == 2).Sum(station => station.Investment),
            1e-9
        );

        int ChargersOf(StationAccount account) =>
            row.Plan.Periods[account.Period - 1].Stations.Single(station => station.Node == account.Node).Chargers;
    }

    [Fact]
    public async Task Two_stations_that_are_as_good_share_the_traffic_whatever_the_solver()
    {
        var planning = LoadCase("detours");
        planning = planning with
        {
            Trips = [planning.Trips.Single(trip => trip.Id == "A-D")],
            Prices = planning.Prices with { DetourPerKm = 0 },
        };
        StationPlan[] stations = [new("C", 6, StorageKwh: 500), new("G", 4, StorageKwh: 500)];
        var builder = FcsPlanner.For(planning).UseSdd();
        var result = await builder.EvaluateAsync(new Plan([new(1, stations), new(2, stations)]), Token);
        PlannerBuilder[] ways = [builder, builder.AsIfLarge(), builder.UseSolver(Solvers.OrTools.OrToolsSolver.Scip)];

        var cases = await Task.WhenAll(ways.Select(way => way.AppraiseAsync(result, cancellationToken: Token)));

        Assert.All(cases[0].Nominal.Stations, station => Assert.InRange(station.Charges, 100, double.MaxValue));
        foreach (
            var (one, other) in cases
                .Skip(1)
                .SelectMany(business => business.Nominal.Stations.Zip(cases[0].Nominal.Stations))
        )
        {
            AssertClose(other.Charges, one.Charges, 1e-3);
            AssertClose(other.PeakDrawKw, one.PeakDrawKw, 1e-3);
        }
    }

    [Fact]
    public async Task A_result_of_another_case_gets_no_business_case()
    {
        var row = Expected.Of("partial");
        var result = await row.Builder.EvaluateAsync(row.Plan, Token);

        var error = await Assert.ThrowsAsync<InputException>(() =>
            row.Builder.For(row.Builder.Case.Scaled(traffic: 1.1)).AppraiseAsync(result, cancellationToken: Token)
        );

        Assert.Contains("Evaluate the plan first", error.Message);
    }

    private sealed record Standing(string Site, int Stations) : IInvestmentComponent
    {
        public void AddTo(InvestmentStage stage) =>
            stage.Model.Add("standing", stage.Stock(AssetNames.Station, Site, stage.Periods.Last()) == Stations);
    }
}
