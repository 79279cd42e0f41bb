namespace FcsPlanning.Tests;

public sealed class VehicleClassTests
{
    private static readonly PlanningCase Cars = LoadCase("detours");

    private static readonly PlanningCase Mixed = Cars with
    {
        Vehicles = new Dictionary<string, Vehicle> { ["=truck"] = RandomRules.Truck },
        Trips = [.. Cars.Trips, new("A", "E", 90, "A") { Id = "freight", Vehicle = "=truck" }],
    };

    [Theory]
    [InlineData("benders")]
    [InlineData("extensive")]
    public async Task Classes_that_share_nothing_cost_the_sum_of_their_own_plans(string engine)
    {
        // The trucks have roads and sites of their own. Under SDD, no common worst case ties the two together.
        var trucks = Cars with
        {
            Vehicle = RandomRules.Truck with { Charger = null, Service = null },
            Station = Cars.Station with { Charger = RandomRules.Truck.Charger!, Service = RandomRules.Truck.Service! },
            Roads = [new Road("P", "Q", 120), new Road("Q", "R", 60), new Road("R", "S", 70)],
            Sites = [new("Q"), new("R")],
            Trips = [new("P", "S", 150, "A")],
        };
        var both = Mixed with
        {
            Roads = [.. Cars.Roads, .. trucks.Roads],
            Sites = [.. Cars.Sites, .. trucks.Sites],
            Trips = [.. Cars.Trips, trucks.Trips[0] with { Vehicle = "=truck" }],
        };
        var alone = await FcsPlanner.For(trucks).UseSdd().WithGap(1e-7).Solve("extensive");

        var result = await FcsPlanner.For(both).UseSdd().Solve(engine);

        result.AssertOptimum(Expected.Of("detours", "III").TotalCost + alone.TotalCost);
        AssertClose(result.TotalCost, result.Costs.Parts().Sum(part => part.Cost), 1e-9);
    }

    [Fact]
    public async Task Every_command_takes_a_case_with_classes()
    {
        using var scratch = new Scratch();
        var planning = scratch["case.json"];
        var result = scratch["result.json"];
        CaseFile.Save(Mixed, planning);

        await ToolRun.Successful("solve", planning, "--out", result, "--checkpoint", scratch["checkpoint"]);
        await ToolRun.Successful("solve", planning, "--out", result, "--checkpoint", scratch["checkpoint"]);
        await ToolRun.Successful("evaluate", planning, result, "--out", scratch["again.json"]);
        await ToolRun.Successful("operate", planning, result);
        await ToolRun.Successful("validate", planning);
        await ToolRun.Successful("report", planning, result, "--out", scratch["report.html"]);
        await ToolRun.Successful("export", planning, result, "--out", scratch["tables"], "--format", "csv");
        await ToolRun.Successful("export", planning, result, "--out", scratch["plan.geojson"]);
        await ToolRun.Successful("export", planning, "--out", scratch["model.lp"]);

        var stored = ResultFile.Load(result);
        stored.AssertOptimum((await FcsPlanner.For(Mixed).WithGap(1e-6).Solve("extensive")).TotalCost);
        AssertClose(stored.TotalCost, ResultFile.Load(scratch["again.json"]).TotalCost, 1e-7);
        Assert.Contains(stored.Plan.Periods[0].Stations, station =>
            station.Chargers > 0 && station.ChargersOf("=truck") > 0
        );
        Assert.Contains("Chargers for =truck", await File.ReadAllTextAsync(scratch["report.html"], Token));
        Assert.Contains("\"chargersFor.=truck\"", await File.ReadAllTextAsync(scratch["plan.geojson"], Token));
        Assert.Contains(
            ",'=truck,",
            await File.ReadAllTextAsync(Path.Combine(scratch["tables"], "chargers.csv"), Token)
        );
    }

    [Fact]
    public async Task A_truck_cannot_charge_at_the_cars_chargers()
    {
        var error = await Assert.ThrowsAsync<InputException>(() =>
            FcsPlanner.For(Mixed).EvaluateAsync(Expected.Of("detours").Plan, Token)
        );

        Assert.Contains("Trip 'freight' cannot be driven. Open chargers for '=truck' at one of", error.Message);
    }

    [Fact]
    public void Faults_of_classes_are_told_at_once()
    {
        var broken = Mixed with
        {
            Vehicle = Cars.Vehicle with { Charger = new ChargerDesign() },
            Vehicles = new Dictionary<string, Vehicle>
            {
                ["bus"] = RandomRules.Truck with { Charger = new ChargerDesign { Kw = 0 } },
            },
        };

        var error = Assert.Throws<InputException>(() => FcsPlanner.For(broken).Build(Token));

        Assert.All(
            [
                "Move charger and service to station",
                "vehicles.bus.charger.kw: 0",
                "vehicles.bus.service.breakpoints",
                "Unknown vehicle '=truck'",
            ],
            words => Assert.Contains(words, error.Message)
        );
    }

    [Fact]
    public async Task The_importer_adds_a_class_detours_and_a_rule_to_a_base_case()
    {
        using var scratch = new Scratch();
        CaseFile.Save(Mixed, scratch["base.json"]);
        await File.WriteAllTextAsync(scratch["trucks.csv"], "from,to,vehicles,district\nA,E,40,A\nA,D,25,A\n", Token);

        await ToolRun.Successful(
            "import",
            "--base",
            scratch["base.json"],
            "--trips",
            scratch["trucks.csv"],
            "--vehicle",
            "=truck",
            "--detour",
            "0.2",
            "--max-routes",
            "4",
            "--detour-per-km",
            "0.3",
            "--rule",
            "240km-400kw,vehicle==truck",
            "--out",
            scratch["case.json"]
        );

        var planning = CaseFile.Load(scratch["case.json"]);
        Assert.Equal(
            [.. Cars.Trips.Select(trip => trip.Id), "A-E-=truck", "A-D-=truck"],
            planning.Trips.Select(trip => trip.Id)
        );
        Assert.Equal(
            (0.2, 4, 0.3),
            (planning.VehicleOf("=truck").Detour, planning.Vehicle.MaxRoutes, planning.Prices.DetourPerKm)
        );
        Assert.Equal(1, FcsPlanner.For(planning).Build(Token).Problem.Siting.Rules.Single().Class);
    }
}
