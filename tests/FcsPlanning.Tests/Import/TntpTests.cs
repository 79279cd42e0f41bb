namespace FcsPlanning.Tests;

public sealed class TntpTests
{
    private const string Network = """
        <NUMBER OF ZONES> 2
        <FIRST THRU NODE> 3
        <NUMBER OF LINKS> 4
        <END OF METADATA> ~ from to capacity length ;
        ~ a comment
          1  3  1.5e+006  10  1 ;
          3  1  900  1.25e1  1;
          3  2  900  0;
          02  3  900  7
        """;

    private const string Trips = """
        <TOTAL OD FLOW> 18.5
        <END OF METADATA>
        Origin  1
          1 : 2.5;  2:6;
        Origin 2
          1  :  1e1;  2 : 0.0
        """;

    [Fact]
    public void Links_zones_and_trips_are_read_with_their_quirks()
    {
        var (roads, zones) = Tntp.ParseNetwork(Network, "net", LengthUnit.Miles);
        var (trips, notes) = Tntp.ParseTrips(Trips, "trips");

        Assert.Equal(
            [("1", "3", 16.09344), ("3", "1", 20.1168), ("3", "2", 0), ("2", "3", 11.265408)],
            roads.Select(road => (road.From, road.To, road.Km))
        );
        Assert.Equal(["1", "2"], zones);
        Assert.Equal([("1-1", 2.5), ("1-2", 6), ("2-1", 10)], trips.Select(trip => (trip.Id, trip.VehiclesPerDay)));
        Assert.Empty(notes);
    }

    [Fact]
    public void A_file_that_is_cut_short_is_noticed()
    {
        Assert.Contains(
            "net, line 3: It states 4 links, but 3",
            Assert
                .Throws<InputException>(() =>
                    Tntp.ParseNetwork(Network[..Network.LastIndexOf('\n')], "net", LengthUnit.Km)
                )
                .Message
        );
        Assert.Contains("cut short", Assert.Single(Tntp.ParseTrips(Trips[..Trips.LastIndexOf('\n')], "trips").Notes));
        Assert.Contains(
            "no node",
            Assert.Throws<InputException>(() => Tntp.ParseNodes("node X Y ;\n", "nodes", areDegrees: false)).Message
        );
    }

    [Theory]
    [InlineData("SiouxFalls", 76, 528, 360_600)]
    [InlineData("EMA", 258, 1113, 65_576.38)]
    [InlineData("Anaheim", 914, 1406, 104_694.40)]
    [InlineData("ChicagoSketch", 2950, 93_513, 1_260_907.44)]
    [InlineData("friedrichshain-center", 523, 506, 11_205.10)]
    [InlineData("Terrassa-Asym", 3264, 2215, 25_225_746.76)]
    [InlineData("Braess", 5, 1, 6)]
    public void Public_networks_have_their_published_totals(string name, int links, int count, double volume)
    {
        var (network, trips) = (
            Tntp.ReadNetwork(PublicData($"tntp/{name}_net.tntp"), LengthUnit.Km),
            Tntp.ReadTrips(PublicData($"tntp/{name}_trips.tntp")).Value
        );

        Assert.Equal((links, count), (network.Roads.Count, trips.Count));
        Assert.Equal(volume, trips.Sum(trip => trip.VehiclesPerDay), 0.006);
    }

    [Fact]
    public void Sioux_Falls_gives_the_papers_routes()
    {
        var roads = new RoadNetwork(Tntp.ReadNetwork(PublicData("tntp/SiouxFalls_net.tntp"), LengthUnit.Km).Roads);

        Assert.All(["3-4-5-6-8-16-17-19", "20-21-24-13-12-3", "2-6-8-16-17-19-15"], route =>
            Assert.Equal(route, string.Join('-', roads.ShortestRoute(route.Split('-')[0], route.Split('-')[^1])!))
        );
    }

    [Fact]
    public void Any_input_gives_a_result_or_a_located_error()
    {
        Fuzz.Run(Network, text => Tntp.ParseNetwork(text, "file", LengthUnit.Feet));
        Fuzz.Run(Trips, text => Tntp.ParseTrips(text, "file"));
        Fuzz.Run("Node X Y ;\n1 -96.7 43.6 ;\n2 5 6;", text => Tntp.ParseNodes(text, "file", areDegrees: false));
    }
}
