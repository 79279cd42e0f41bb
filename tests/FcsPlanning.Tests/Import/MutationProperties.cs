using FcsPlanning.Maps;

namespace FcsPlanning.Tests;

/// <summary>No damaged file gives anything but a case that can be saved, or a message.</summary>
public sealed class MutationProperties : IDisposable
{
    private const int Trials = 300;

    private static readonly Dictionary<string, string> Texts = new()
    {
        ["roads.graphml"] = """
            <graphml xmlns="http://graphml.graphdrawing.org/xmlns"><key id="a" for="edge" attr.name="length_km"><default>5</default></key>
            <key id="x" for="node" attr.name="lon"/><key id="y" for="node" attr.name="lat"/><graph edgedefault="undirected">
            <node id="1"><data key="x">8</data><data key="y">50</data></node><node id="2"><data key="x">9</data><data key="y">50</data></node>
            <edge source="1" target="2"><data key="a">80.5</data></edge><edge source="2" target="3" directed="true"/></graph></graphml>
            """,
        ["gmns/link.csv"] =
            "from_node_id,to_node_id,directed,length,geometry\n1,2,1,80,\"LINESTRING (8 50, 8.5 50.1, 9 50)\"\n2,3,0,70,\n",
        ["gmns/node.csv"] = "node_id,x_coord,y_coord,zone_id\n1,8,50,1\n2,9,50,\n3,10,50,3\n",
        ["gmns/config.csv"] = "long_length,crs\nkm,4326\n",
        ["net.json"] = GridImportTests.PandapowerJson(),
        ["pypsa/buses.csv"] = "name,v_nom\na,110\nb,20\nc,20\n",
        ["pypsa/generators.csv"] = "name,bus,control,p_set\ng,a,Slack,1\nh,c,PQ,2\n",
        ["pypsa/transformers.csv"] = "name,bus0,bus1,s_nom,x,tap_ratio\nT,a,b,20,0.1,0.98\n",
        ["pypsa/lines.csv"] = "name,bus0,bus1,r,x,s_nom\nA,b,c,4,2,7\nB,b,c,1,2,3\n",
        ["matpower/bus.csv"] = "bus_i,type,Pd,Qd,baseKV\n1,3,0,0,12.5\n2,1,1.2,0.4,12.5\n3,4,1,1,12.5\n",
        ["matpower/branch.csv"] = "fbus,tbus,r,x,rateA\n1,2,0.05,0.04,5\n1,2,0.08,0.06,3\n",
        ["places.csv"] = "name,lon,lat,population,chargers\nA,0.25,0,1000,2\nB,0.75,0.01,2000,3\nC,1.75,0,3000,4\n",
        ["series.csv"] =
            "Source,Time Zone\nNSRDB,1\ntime,load\n"
            + string.Concat(
                Enumerable
                    .Range(0, 26)
                    .Select(hour =>
                        Invariant($"{new DateTime(2023, 3, 25).AddHours(hour):dd.MM.yyyy HH:mm}+01:00,{hour + 9}\n")
                    )
            ),
    };

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("roads.geojson")]
    [InlineData("roads.csv")]
    [InlineData("roads.shp")]
    [InlineData("roads.shp", "roads.dbf")]
    [InlineData("roads.gpkg")]
    [InlineData("roads.osm")]
    [InlineData("roads.osm.gz")]
    [InlineData("roads.osm.pbf")]
    [InlineData("roads.graphml")]
    [InlineData("gmns", "gmns/link.csv")]
    [InlineData("gmns", "gmns/node.csv")]
    [InlineData("net.json")]
    [InlineData("pypsa", "pypsa/lines.csv")]
    [InlineData("pypsa", "pypsa/transformers.csv")]
    [InlineData("matpower", "matpower/branch.csv")]
    [InlineData("places.csv")]
    [InlineData("series.csv")]
    public void A_damaged_file_gives_a_case_or_a_message(string name, string? damaged = null)
    {
        var import = Prepare(name);
        var path = scratch[damaged ?? name];
        var sound = File.ReadAllBytes(path);
        var random = new Random(1);
        var refused = 0;
        import.Run();

        // Filling a year from one day takes far longer than reading a map.
        var trials = name == "series.csv" ? Trials / 5 : Trials;
        for (var trial = 0; trial < trials; trial++)
        {
            File.WriteAllBytes(path, Fuzz.Mutate(sound, random));
            var error = Record.Exception(() => CaseFile.ToJson(import.Run().Value));
            Assert.True(error is null or InputException, $"Trial {trial}: {error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, trials);
    }

    [Fact]
    public void A_file_beyond_its_limit_is_refused_unread()
    {
        foreach (
            var (name, gigabytes) in new[]
            {
                ("roads.geojson", 1L),
                ("roads.graphml", 1),
                ("roads.shp", 3),
                ("roads.gpkg", 3),
                ("roads.osm.pbf", 25),
            }
        )
        {
            using (var sparse = File.Create(scratch[name]))
            {
                sparse.SetLength(gigabytes << 30);
            }

            var options = new TableOptions { Maps = new MapFormats() };
            Assert.Contains(
                "limit",
                Assert.Throws<InputException>(() => Tables.ReadRoads(scratch[name], options)).Message,
                StringComparison.Ordinal
            );
        }
    }

    private CaseImport Prepare(string name)
    {
        foreach (var (file, text) in Texts)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(scratch[file])!);
            scratch.Write(file, text);
        }

        var path = scratch[name];
        var roads = Path.Exists(path) ? scratch["roads.geojson"] : path;
        SampleMaps.Write(roads);
        var import = new CaseImport
        {
            Base = StarterCase.Load() with { Trips = [] },
            Tables = new TableOptions { Maps = new MapFormats(), BaseMva = 10 },
        };
        return name switch
        {
            "net.json" or "pypsa" or "matpower" => import with { Grid = new GridImport { File = path } },
            "series.csv" => import with
            {
                Days = new DayImport { Load = new SeriesFile(path), Zone = "Europe/Berlin" },
            },
            "places.csv" => import with
            {
                Roads = new RoadImport { File = roads },
                Trips = new TripImport { Gravity = new GravityModel(path, 100) },
                Sites = new SiteImport { File = path, Stations = path },
            },
            _ => import with
            {
                Roads = new RoadImport { File = path },
                Sites = new SiteImport { EveryKm = 50 },
            },
        };
    }
}
