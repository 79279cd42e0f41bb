using FcsPlanning.Maps;
using NetTopologySuite.Geometries;
using static FcsPlanning.Tests.SampleMaps;

namespace FcsPlanning.Tests;

public sealed class MapTests : ImportTest
{
    private const string Equator = "--roads roads.geojson --road-class trunk --largest-piece ";

    public MapTests() => Write(Files["roads.geojson"]);

    [Theory]
    [InlineData("roads.geojson")]
    [InlineData("roads.csv")]
    [InlineData("roads.shp")]
    [InlineData("roads.gpkg")]
    [InlineData("roads.osm")]
    [InlineData("roads.osm.gz")]
    [InlineData("roads.osm.pbf")]
    public async Task Every_format_gives_the_same_network(string name)
    {
        Write(Files[name]);

        var planning = await Import($"--roads {name} --road-class trunk,motorway");

        Assert.Equal(
            [0.5 * EastKm, NorthKm, NorthKm, 1.5 * EastKm],
            planning.Roads.Select(road => road.Km).Order(),
            (one, other) => Math.Abs(one - other) < 0.005
        );
        var motorway = Assert.Single(planning.Roads, road => road.OneWay);
        Assert.Equal("motorway", motorway.Class);
        Assert.Equal(1, planning.Nodes.Single(node => node.Id == motorway.To).Latitude!.Value, 1e-6);
        AssertSaid("2 pieces");
    }

    [Fact]
    public async Task A_loose_end_is_tied_to_a_road_that_it_nearly_touches()
    {
        Files.Write("roads.geojson", GeoJson().Replace("[1.5, -0.5]", "[1.5, 0.00002]", StringComparison.Ordinal));

        Assert.Equal(3, (await Import("--roads roads.geojson --road-class trunk")).Roads.Count);
        Assert.Equal(2, (await Import("--roads roads.geojson --road-class trunk --join-metres 1")).Roads.Count);
    }

    [Fact]
    public async Task Points_split_their_road_and_keep_its_length()
    {
        Write(Files["roads.osm"]);
        Files.Write(
            "stations.csv",
            "name,lon,lat,power (MW)\nOne,0.3,-0.02,0.5\nTwo,0.301,0,0.35\nSlow,0.9,0,0.05\nFar,0.9,3,1\n"
        );

        var planning = await Import(Equator + "--sites roads.osm --stations stations.csv --site-every 60");

        Assert.Equal(2 * EastKm, planning.Roads.Sum(road => road.Km), 0.005);
        Assert.Equal(0.9 * EastKm, planning.BuildRoadNetwork().ShortestKm("One", "Rest")!.Value, 0.005);
        Assert.Equal(
            (4, 5),
            (planning.Sites.Count, planning.Sites.Single(site => site.Node == "One").Existing!.Chargers)
        );
        Assert.All(planning.Roads, road => Assert.InRange(road.Km, 30, 60));
        AssertSaid(
            "longest snap is 2.211 km, that of 'One'",
            "no road within 10 km (--snap-km): Far",
            "1 rows have none"
        );
    }

    [Fact]
    public async Task New_sites_change_no_route_and_no_path()
    {
        var before = RandomCase.Network(seed: 4, rungs: 5, trips: 12);
        var roads = before.BuildRoadNetwork();
        before = before with
        {
            Trips =
            [
                .. before.Trips.Select(trip =>
                    trip with
                    {
                        OneWay = true,
                        Path = roads.ShortestRoute(trip.Origin, trip.Destination),
                    }
                ),
            ],
        };
        CaseFile.Save(before, Files["base.json"]);

        var after = await Import("--base base.json --site-every 25");

        Assert.True(after.Sites.Count > before.Sites.Count + 10);
        Assert.Equal(Lengths(before), Lengths(after));

        static IEnumerable<double> Lengths(PlanningCase planning) =>
            planning
                .Trips.Select(trip => trip.JourneyOn(planning.BuildRoadNetwork(), planning.Vehicle)!)
                .Select(journey => journey.KmAt(journey.Nodes.Count - 1));
    }

    [Theory]
    [InlineData("origin lon,origin lat,dest lon,dest lat,vehicles\n0.2,0.1,1.7,-0.1,30\n0.2001,0.1,1.7,0.2,12\n", "")]
    [InlineData("o_zone_id,d_zone_id,volume\n7,9,30\n8,9,12\n", "--zones zones.csv")]
    public async Task Trip_ends_are_snapped_and_merged(string trips, string options)
    {
        Files.Write("trips.csv", trips);
        Files.Write("zones.csv", "zone,lon,lat\n07,0.2,0.1\n8,0.2001,0.3\n9,1.7,-0.1\n");

        var planning = await Import($"{Equator} --trips trips.csv {options}");

        var trip = Assert.Single(planning.Trips);
        Assert.Equal(42, trip.VehiclesPerDay);
        Assert.Equal(1.5 * EastKm, planning.BuildRoadNetwork().ShortestKm(trip.Origin, trip.Destination)!.Value, 0.005);
        AssertSaid("longest snap");
    }

    [Fact]
    public async Task A_gravity_model_gives_the_total_and_says_so()
    {
        Files.Write("towns.csv", "town,lon,lat,population\nA,0.25,0,1000\nB,0.75,0,2000\nC,1.75,0,3000\n");

        var planning = await Import(Equator + "--places towns.csv --total-trips 690");

        // In degrees: 2/0.5², 3/1.5² and 6/1², which are as 24 to 4 to 18.
        var vehicles = planning.Trips.ToDictionary(trip => trip.Id, trip => Math.Round(trip.VehiclesPerDay, 2));
        Assert.Equal((180, 30, 135, 135), (vehicles["A-B"], vehicles["A-C"], vehicles["B-C"], vehicles["C-B"]));
        Assert.Contains("gravity model", planning.Description, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(
        "\"features\"",
        "\"crs\": {\"properties\": {\"name\": \"urn:ogc:def:crs:EPSG::5514\"}}, \"features\"",
        "EPSG:5514"
    )]
    [InlineData("[2, 0]", "[500000, 5000000]", "--crs")]
    [InlineData("\"oneway\": \"-1\"", "\"oneway\": \"sometimes\"", "feature 3, column 'oneway'")]
    public async Task What_a_map_leaves_open_is_refused_by_name(string sound, string faulty, string words)
    {
        Files.Write("roads.geojson", GeoJson().Replace(sound, faulty, StringComparison.Ordinal));

        await AssertRefused("--roads roads.geojson", words);
    }

    [Theory]
    [InlineData("--nodes", "node,lon,lat\nA,8,50\nB,9,50\nC,50,10\nD,11,50\n", "line 4, column 'lat'", "Swap")]
    [InlineData("--roads", "from,to,km\nA,B,90\nB,C,99999\nC,D,80\n", "line 3", "absurd")]
    [InlineData("--roads", "from,to,km\nMünster,B,90\nB,Munster,80\n", "'Münster' and 'Munster'", "--exact-ids")]
    [InlineData("--roads", "from,to,Strecke\nA,B,90\n", "the column (length", "--column")]
    [InlineData("--sites", "ID,cost\n2,5\n", "names no road node", "--column \"node=ID\"")]
    [InlineData("--sites", "node,max solar\nA,5\n", "'max solar' names no unit", "--power-unit")]
    public async Task An_implausible_or_open_table_is_named(string option, string text, string cause, string repair)
    {
        Files.Write("table.csv", text);

        await AssertRefused($"{option} table.csv", cause, repair);
    }

    [Fact]
    public async Task Accents_and_widths_make_no_second_node()
    {
        Files.Write("roads.csv", "from,to,km\nA,Köln,90\nKo\u0308ln,Ｂ,80\nb,C,70\n# a remark\n");

        Assert.Equal(240, (await Import("--roads roads.csv")).BuildRoadNetwork().ShortestKm("A", "C"));
        AssertSaid("'b' as 'Ｂ'", "comment: line 5");
    }

    // The worked examples of the Ordnance Survey and of IOGP, and the origins that define the others.
    [Theory]
    [InlineData("EPSG:27700", 651_409.903, 313_177.270, 1.71605, 52.65798)]
    [InlineData("EPSG:2154", 700_000, 6_600_000, 3, 46.5)]
    [InlineData("EPSG:3035", 3_962_799.45, 2_999_718.85, 5, 50)]
    [InlineData("EPSG:25832", 500_000, 0, 9, 0)]
    [InlineData("EPSG:32756", 500_000, 10_000_000, 153, 0)]
    [InlineData("EPSG:3735", 1_968_500, 0, -82.5, 38)]
    public void Projected_coordinates_become_degrees(string crs, double x, double y, double longitude, double latitude)
    {
        var place = new MapFormats().ToDegrees(crs, "test")(new Coordinate(x, y));

        Assert.Equal(longitude, place.X, 1e-4);
        Assert.Equal(latitude, place.Y, 1e-4);
    }

    [Fact]
    public async Task The_public_maps_give_their_published_totals()
    {
        var france = PublicData("france-tent") + "/V1_core_400_150_afir_";
        var planning = await Import(
            $"--roads {france}edge.geojson --column class=nature --road-class \"troncon autoroute,troncon hors autoroute\""
        );
        Assert.Equal(963, planning.Roads.Count);
        AssertClose(5541.8, planning.Roads.Sum(road => road.Km), 5e-4);

        planning = await Import($"--roads {PublicData("etis-trucks/DE/graph.graphml")} --length-unit km --degrees");
        Assert.Equal(
            (419, 545, 14_118.6),
            (planning.Nodes.Count, planning.Roads.Count, Math.Round(planning.Roads.Sum(road => road.Km), 1))
        );

        await AssertRefused($"--roads {PublicData("gmns-lima")}", "--length-unit feet");
        planning = await Import(
            $"--roads {PublicData("gmns-lima")} --length-unit feet --trips {PublicData("gmns-lima/demand.csv")}"
        );
        Assert.Equal((2232, 6095), (planning.Nodes.Count, planning.Roads.Sum(road => road.OneWay ? 1 : 2)));
        AssertSaid("13,000 trips");

        var packed = await Import($"--roads {PublicData("osm/north-bayreuth.osm.pbf")} --road-class motorway");
        AssertSaid("58,631 nodes and 7,801 ways, took 97 ways");
        planning = await Import($"--roads {PublicData("osm/north-bayreuth.osm.gz")} --road-class motorway");
        Assert.Equal(packed.Roads.Sum(road => road.Km), planning.Roads.Sum(road => road.Km), 0.001);
    }
}
