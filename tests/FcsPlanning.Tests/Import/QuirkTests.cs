namespace FcsPlanning.Tests;

/// <summary>The synthetic files in <c>tests/inputs</c>, each with the quirk of a real export.</summary>
public sealed class QuirkTests : ImportTest
{
    private const string Roads = "--roads roads.csv --trips trips.csv ";
    private const string Tables = "--buses buses.csv --lines lines.csv --base-kv 20 ";
    private const string Pvgis = "--solar solar.csv --solar-column P --solar-capacity 1000";

    [Theory]
    [InlineData("bast-counts", "--traffic counts.csv --traffic-column KFZ_R1,KFZ_R2", "traffic", 17)]
    [InlineData("bast-counts", "--traffic renamed.csv", "traffic", 17)]
    [InlineData("entsoe-intervals", "--load load.csv", "load", 18)]
    [InlineData("entsoe-intervals", "--load renamed.csv", "load", 18)]
    [InlineData("hour-ending-stamp", "--load load.csv", "load", 18)]
    [InlineData("hour-ending-stamp", "--load renamed.csv", "load", 18)]
    [InlineData("hour-ending-stamp", "--load load.csv --load-stamps start", "load", 19)]
    [InlineData("offsets-dropped", "--solar solar.csv --traffic traffic.csv", "solar", 12)]
    [InlineData("offsets-dropped", "--solar solar.csv --traffic traffic.csv", "traffic", 17)]
    [InlineData("pvgis-footer", Pvgis, "solar", 12)]
    [InlineData("pvgis-utc-night-sun", Pvgis + " --zone +10", "solar", 12)]
    [InlineData(
        "pvwatts-no-year",
        "--solar solar.csv --solar-column \"AC System Output (W)\" --solar-capacity 4000",
        "solar",
        12
    )]
    [InlineData("pvwatts-no-year", "--solar solar.csv", "solar", 12)]
    [InlineData("smard-german-headers", "--load load.csv", "load", 18)]
    [InlineData("unnamed-time-column", "--solar solar.csv", "solar", 12)]
    [InlineData("unnamed-time-column", "--load load.csv", "load", 18)]
    [InlineData("webtris-counts", "--traffic counts.csv", "traffic", 17)]
    [InlineData("xlsx-times", "--load hour-24.xlsx", "load", 23)]
    [InlineData("xlsx-times", "--load dates-1904.xlsx", "load", 23)]
    public async Task A_series_peaks_at_its_true_hour(string folder, string options, string profile, int hour)
    {
        var planning = await Import(From(folder) + options);

        Assert.Equal(hour, PeakHour(planning, profile));
        AssertSaid($"'{profile}' peaks at hour {hour}");
        if (profile == "solar")
        {
            Assert.Equal(0.8, planning.Days.Max(day => day.Profiles["solar"].Max()), 1e-9);
        }
    }

    [Theory]
    [InlineData(
        "bus-places-swapped",
        Tables + "--nodes nodes.csv --bus-places places.csv",
        "longest tie is 5,690.4 km",
        "swap"
    )]
    [InlineData("matpower-tables-units", "--buses bus.csv --lines branch.csv --base-kv 12.5", "MW", "--base-mva")]
    [InlineData("pandapower-json", "--grid net.json", "JSON and not MATPOWER", "--buses and --lines")]
    [InlineData("pvgis-utc-night-sun", Pvgis, "far from noon", "--zone +10")]
    [InlineData("station-list-ids", "--sites stations.csv", "no longitude and latitude", "--nodes")]
    [InlineData("xlsx-formula-without-value", "--sites sites.xlsx", "Cell B2", "save it")]
    public Task What_cannot_be_known_is_refused_with_a_repair(
        string folder,
        string options,
        string cause,
        string repair
    ) => AssertRefused(From(folder) + options, cause, repair);

    [Theory]
    [InlineData("direction-column", "1", "3", 200 + 150)]
    [InlineData("gmns-links", "1", "3", 2 * (90 + 110))]
    [InlineData("id-in-two-spellings", "Ash", "Cob", 2 * (90 + 110))]
    [InlineData("leading-zero-ids", "01001", "01005", 2 * (120 + 130))]
    [InlineData("row-starts-with-hash", "Alder", "Cedar", 2 * (60 + 70))]
    public async Task A_round_trip_has_its_true_length(string folder, string origin, string destination, double km)
    {
        var planning = await Import(From(folder));

        Assert.Contains(planning.Trips, trip => (trip.Origin, trip.Destination) == (origin, destination));
        Assert.Equal(km, planning.BuildRoadNetwork().FindRoundTrip(origin, destination)!.Km);
    }

    [Fact]
    public async Task Buses_that_are_not_swapped_get_their_own_sites()
    {
        var options =
            From("bus-places-swapped")
            + Tables
            + "--nodes nodes.csv --bus-places places.csv --column longitude=latitude --column latitude=longitude";
        Files.Write(
            "nodes.csv",
            File.ReadAllText(Files["nodes.csv"]).Replace("longitude,latitude", "lon,lat", StringComparison.Ordinal)
        );

        var buses = (await Import(options)).Sites.ToDictionary(site => site.Node, site => site.Bus);

        Assert.Equal(("1", "2", "3"), (buses["Ash"], buses["Box"], buses["Dun"]));
        AssertSaid("The longest tie is 93.2 km");
    }

    [Fact]
    public async Task One_bad_reading_does_not_become_the_peak()
    {
        var planning = await Import(From("load-spike") + Tables + "--load load.csv");

        Assert.Equal([0.6, 1], planning.Days.SelectMany(day => day.Profiles["load"]).Distinct().Order());
        AssertSaid("line 102");
    }

    [Fact]
    public async Task An_ellipsis_ends_no_comment() =>
        Assert.Equal(
            3200,
            (await Import(From("matpower-ellipsis-in-comment") + "--grid feeder.m")).Grid.Buses[1].LoadKw
        );

    [Fact]
    public async Task An_isolated_bus_goes_with_its_branches()
    {
        var grid = (await Import(From("matpower-isolated-bus") + "--grid feeder.m")).Grid;

        Assert.Equal((5, 4), (grid.Buses.Count, grid.Lines.Count));
    }

    [Fact]
    public async Task MATPOWERs_tables_are_in_MW_and_per_unit()
    {
        var grid = (
            await Import(From("matpower-tables-units") + "--buses bus.csv --lines branch.csv --base-mva 10")
        ).Grid;

        Assert.Equal(
            (2000, 0.05 * 12.5 * 12.5 / 10, 4500),
            (grid.Buses.Sum(bus => bus.LoadKw), grid.Lines[0].ROhm, grid.Lines[0].MaxKw)
        );
    }

    [Fact]
    public async Task Impedances_per_km_count_their_length_and_their_circuits()
    {
        var grid = (await Import(From("pandapower-per-km") + "--buses bus.csv --lines line.csv --base-kv 20")).Grid;

        Assert.Equal([("La", 0.8, 0.48), ("Lb", 2, 0.65)], grid.Lines.Select(line => (line.Id, line.ROhm, line.XOhm)));
    }

    [Fact]
    public async Task Parallel_lines_become_one()
    {
        var line = Assert.Single((await Import(From("parallel-lines") + Tables)).Grid.Lines);

        Assert.Equal((0.5, 0.5, 6000), (line.ROhm, line.XOhm, line.MaxKw));
    }

    [Fact]
    public async Task Prices_keep_their_size_and_their_negative_hour()
    {
        var planning = await Import(From("price-series") + "--price price.csv --price-markup 0.01");

        Assert.All(planning.Days, day =>
            Assert.Equal(-0.01, planning.Prices.EnergyPerKwh * day.Profiles["price"][13], 1e-9)
        );
        Assert.All(planning.Days, day =>
            Assert.Equal(0.1, planning.Prices.EnergyPerKwh * day.Profiles["price"][0], 1e-9)
        );
    }

    [Fact]
    public async Task A_stations_own_id_is_no_road_node()
    {
        var planning = await Import(
            From("station-list-ids") + "--nodes nodes.csv --sites stations.csv --stations stations.csv"
        );

        Assert.Equal([("3", 4), ("5", 6)], planning.Sites.Select(site => (site.Node, site.Existing!.Chargers)));
    }

    [Fact]
    public async Task A_list_is_never_taken_for_a_matrix()
    {
        var planning = await Import(From("trip-list-false-duplicates"));
        Assert.Equal((7, 890), (planning.Trips.Count, planning.Trips.Sum(trip => trip.VehiclesPerDay)));

        string[] lists =
        [
            "a,b,n\n1,2,3\n2,3,100\n3,1,50\n",
            "1,2,3\n2,3,100\n3,1,50\n",
            "a,b,n\n1,4,250\n1,5,90\n4,1,300\n",
        ];
        foreach (var list in lists)
        {
            Files.Write("trips.csv", list);
            await AssertRefused(Roads, "No header row has the columns (from");
        }

        Assert.Equal(
            640,
            (await Import(Roads + "--column from=a --column to=b --column vehicles=n")).Trips.Sum(trip =>
                trip.VehiclesPerDay
            )
        );
    }

    [Fact]
    public async Task A_typical_year_is_one_whole_year()
    {
        var options = From("typical-year-mixed-years") + "--solar solar.csv";

        Assert.Equal(1528.692, YearlySum(await Import(options + " --solar-capacity 1000"), "solar"), 1e-6);
        Assert.DoesNotContain("missing", Said, StringComparison.Ordinal);
        Assert.Equal(0.85 * 1528.692, YearlySum(await Import(options), "solar"), 1e-6);
        AssertSaid("irradiance");
    }

    private string From(string folder)
    {
        foreach (var path in Directory.GetFiles(Path.Combine(Root, "tests", "inputs", folder)))
        {
            File.Copy(path, Files[Path.GetFileName(path)]);
        }

        return Roads;
    }
}
