namespace FcsPlanning.Tests;

public sealed class TruckFlowTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Yearly_one_way_volumes_and_nodes_in_the_table_of_roads_make_a_case()
    {
        scratch.Write(
            "segments.csv",
            """
            source,target,position_x,position_y,capacity,segment_length
            1,2,7.5,50.0,9000.0,200
            2,1,9.0,51.0,9000.0,200
            2,3,9.0,51.0,9000.0,150
            3,2,10.5,52.0,9000.0,150
            """
        );
        scratch.Write("traffic.csv", "origin,destination,volume\n1,3,73000\n3,1,36500\n1,2,500000\n2,2,9\n");

        var planning = await Import(scratch.Folder);

        Assert.Equal(
            [("1-3", 200, true), ("3-1", 100, true)],
            planning.Trips.Select(trip => (trip.Id, trip.VehiclesPerDay, trip.OneWay))
        );
        Assert.Equal(
            [(7.5, 50), (9, 51), (10.5, 52)],
            planning.Nodes.Select(node => (node.Longitude!.Value, node.Latitude!.Value))
        );
        Assert.Equal([new("1"), new("2"), new Site("3")], planning.Sites);
        Assert.Equal([1, 1, 1], (await FcsPlanner.For(planning).WithGap(0.01).Solve()).Coverage);
    }

    [Fact]
    public async Task Austria_is_planned_from_its_published_tables()
    {
        var planning = await Import(PublicData("etis-trucks/AT"));

        var result = await FcsPlanner.For(planning).WithGap(0.05).Solve();

        Assert.Equal(64, planning.Sites.Count);
        Assert.Equal(2421.1, planning.Roads.Sum(road => road.Km), 0.05);
        Assert.Equal((PlanStatus.Optimal, null), (result.Status, result.DualLimit));
    }

    private async Task<PlanningCase> Import(string folder)
    {
        var segments = Path.Combine(folder, "segments.csv");
        await ToolRun.Successful(
            "import",
            "--base",
            CasePath("trucks-base"),
            "--roads",
            segments,
            "--nodes",
            segments,
            "--degrees",
            "--length-unit",
            "km",
            "--trips",
            Path.Combine(folder, "traffic.csv"),
            "--trips-per",
            "year",
            "--one-way",
            "--long-trips",
            "--out",
            scratch["case.json"]
        );
        return CaseFile.Load(scratch["case.json"]);
    }
}
