using System.Globalization;

namespace FcsPlanning.Tests;

/// <summary>Synthetic series in the layouts of standard exports. The framework's time zones, and not Noda Time's, write their clocks.</summary>
public sealed class ExportTests : ImportTest
{
    private static readonly TimeZoneInfo Berlin = TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin");
    private static readonly TimeZoneInfo Chicago = TimeZoneInfo.FindSystemTimeZoneById("America/Chicago");

    // In each row: 0 is UTC, 1 the local clock, 2 local standard time, 3 the value, 4 the local hour's end, and 5 that of standard time.
    [Theory]
    [InlineData(
        "Latitude (decimal degrees):\t41.0\nNominal power of the PV system (c-Si) (kWp):\t2.0\ntime,P,G(i),T2m",
        "{0:yyyyMMdd:HH}10,{3},7,7",
        "\nP: power (W)\nMade up, 2023"
    )]
    [InlineData(
        "\"PVWatts: Hourly PV Performance Data\"\n\"DC System Size (kW):\",\"2\"\n\n\"Month\",\"Day\",\"Hour\",\"Plane of Array Irradiance (W/m^2)\",\"AC System Output (W)\"",
        "\"{2:%M}\",\"{2:%d}\",\"{2:%H}\",\"7\",\"{3}\"",
        "\"Totals\", , ,\"1\",\"2\""
    )]
    [InlineData(
        "# Renewables.ninja Solar PV (Point API) - 41.0, -88.0\n# Units: time in UTC, local_time in America/Chicago, electricity in kW\n# {\"units\": {\"time\": \"UTC\"}, \"params\": {\"lat\": \"41\", \"capacity\": \"2000\", \"tilt\": \"35\"}}\ntime,local_time,electricity,irradiance_direct",
        "{0:yyyy-MM-dd HH:mm},{1:yyyy-MM-dd HH:mm},{3},7",
        ""
    )]
    public async Task Solar_output_lands_on_the_local_clock_for_each_kW_that_the_file_states(
        string head,
        string row,
        string foot
    )
    {
        Write(Chicago, head, row, foot);

        AssertEveryHour(await Import("--solar series.csv --zone America/Chicago --days 366"), "solar", 1 / 2000.0);
    }

    [Theory]
    [InlineData(
        "Source,Latitude,Time Zone,Local Time Zone\nNSRDB,41,0,-6\nYear,Month,Day,Hour,Minute,DNI,GHI,Clearsky GHI,,",
        "{0:yyyy,M,d,H},30,7,{3},7,,"
    )]
    [InlineData(
        "Source,Latitude,Time Zone,Local Time Zone\nNSRDB,41,-6,-6\nYear,Month,Day,Hour,Minute,DNI,GHI,Clearsky GHI",
        "{2:yyyy,M,d,H},0,7,{3},7"
    )]
    [InlineData(
        "123,\"MADE UP\",IL,-6.0,41.0,-88.0,200\nDate (MM/DD/YYYY),Time (HH:MM),ETR (W/m^2),GHI (W/m^2),GHI source",
        "{2:MM/dd/yyyy},{5:00}:00,7,{3},1"
    )]
    public async Task Irradiance_is_converted_by_the_stated_rule(string head, string row)
    {
        Write(Chicago, head, row);

        AssertEveryHour(await Import("--solar series.csv --zone America/Chicago --days 366"), "solar", 0.85 / 1000);
    }

    [Theory]
    [InlineData("Hour Ending,COAST,ERCOT", "{1:MM/dd/yyyy} {4:00}:00,7,{3}", "")]
    [InlineData("Delivery Date,Hour Ending,Repeated Hour Flag,load", "{1:MM/dd/yyyy},{4:00}:00,N,{3}", "")]
    [InlineData(
        "datetime_beginning_utc,datetime_beginning_cpt,zone,mw",
        "{0:M/d/yyyy h:mm:ss tt},{1:M/d/yyyy h:mm:ss tt},A,{3}",
        ""
    )]
    [InlineData(
        "datetime_beginning_utc,datetime_beginning_cpt,zone,mw",
        "{0:M/d/yyyy h:mm:ss tt},{1:M/d/yyyy h:mm:ss tt},A,{3}",
        "--zone America/Chicago"
    )]
    [InlineData("when,load", "{1:yyyy-MM-ddTHH:mm:sszzz},{3}", "")]
    [InlineData("when,load", "{0:yyyy-MM-dd HH:mm},{3}", "--load-zone UTC --zone America/Chicago")]
    [InlineData("time,load\n-,MW", "{2:dd.MM.yyyy HH:mm},{3}", "--load-zone -6 --zone America/Chicago")]
    [InlineData("a,b,load", "{1:yyyyMMdd},{1:%H},{3}", "--load-time-column a,b")]
    [InlineData(
        "Site,Legacy\nX,1\n\nLocal Date, Local Time, Day Type ID, load",
        "{1:dd/MM/yyyy},{1:HH}:14:00,1,{3}",
        ""
    )]
    public async Task Load_lands_on_the_local_clock_on_days_of_23_and_25_hours_too(
        string head,
        string row,
        string options
    )
    {
        Write(Chicago, head, row);

        AssertEveryHour(await Import($"--load series.csv --days 366 {options}"), "load", 1 / Value(12));
    }

    [Theory]
    [InlineData(
        "\"MTU (CET/CEST)\",\"Day-ahead Price [EUR/MWh]\",\"Currency\"",
        "\"{1:dd.MM.yyyy HH:mm} - {1:dd.MM.yyyy HH}:59\",\"{3}\",\"EUR\"",
        "",
        1e-3
    )]
    [InlineData(
        "\"MTU (UTC)\",\"Area\",\"Day-ahead Price (EUR/MWh)\"",
        "\"{0:dd/MM/yyyy HH:mm:ss} (UTC) - {0:dd/MM/yyyy HH}:59:00\",\"XX\",\"{3}\"",
        "--zone Europe/Berlin",
        1e-3
    )]
    [InlineData("Datum;Stunde;Preis in ct/kWh", "{1:dd.MM.yyyy};{4};{3}", "", 1e-2)]
    [InlineData("time,area,price", "{1:s},north,{3}\n{1:s},south,5", "--price-per kwh --price-where area=north", 1)]
    public async Task Prices_are_paid_as_the_file_has_them(string head, string row, string options, double unit)
    {
        Write(Berlin, head, row);

        var planning = await Import($"--price series.csv --days 366 {options}");

        AssertEveryHour(planning, "price", unit / planning.Prices.EnergyPerKwh);
    }

    [Theory]
    [InlineData("time,price", "{1:s},{3}", "--price series.csv", "--price-per")]
    [InlineData(
        "time,area,price (EUR/MWh)",
        "{1:s},north,{3}\n{1:s},south,5",
        "--price series.csv",
        "--price-where \"area=north\""
    )]
    [InlineData(
        "time,solar",
        "{0:s},{3}",
        "--solar series.csv",
        "--solar-zone UTC and the local clock, which seems to be --zone -5"
    )]
    [InlineData("time,solar", "{1:s},{3}", "--solar series.csv --solar-capacity 2", "times the installed power")]
    [InlineData("time,load", "{1:s},{3}", "--load series.csv --traffic series.csv --traffic-zone UTC", "--zone")]
    [InlineData("time,load", "{1:s},{3}", "--load series.csv --zone Europe/Berln", "Europe/Berlin")]
    [InlineData("time,load", "{1:s},{3} MW", "--load series.csv", "No column beside the time holds numbers")]
    [InlineData("date,load", "{1:yyyy-MM-dd},{3}", "--load series.csv", "1 of the 24 hours")]
    [InlineData("step,load", "{4},{3}", "--load series.csv", "--load-time-column")]
    public async Task What_a_series_leaves_open_is_asked_for_in_one_message(
        string head,
        string row,
        string options,
        string words
    )
    {
        Write(Chicago, head, row);

        await AssertRefused(options, words);
        Assert.Single(Said.Trim().Split('\n'));
    }

    [Fact]
    public async Task A_zone_of_half_hours_shares_each_reading_between_two_hours()
    {
        Files.Write(
            "series.csv",
            "time,load\n" + string.Concat(Hours().Select(utc => Invariant($"{utc:s}Z,{(utc.Hour == 6 ? 3 : 1)}\n")))
        );

        var day = MeanDay.Of((await Import("--load series.csv --zone Asia/Kolkata")).Days, "load");

        Assert.Equal([0.5, 1, 1, 0.5], day[10..14], (one, other) => Math.Abs(one - other) < 1e-9);
    }

    [Fact]
    public async Task Codes_spikes_and_flagged_counts_are_gaps_with_their_lines()
    {
        var rows = Hours().Select(utc => Invariant($"1;1;{utc:yyMMdd};{utc.Hour + 1:00};100;-;50;-")).ToArray();
        rows[10] = rows[10].Replace(";100;-", ";-1;-", StringComparison.Ordinal);
        rows[20] = rows[20].Replace(";100;-", ";0;a", StringComparison.Ordinal);
        rows[30] = rows[30].Replace(";100;-", ";4000;-", StringComparison.Ordinal);
        Files.Write("series.csv", "TKNR;Zst;Datum;Stunde;KFZ_R1;K_KFZ_R1;KFZ_R2;K_KFZ_R2\n" + string.Join('\n', rows));

        var planning = await Import("--traffic series.csv --days 366");

        Assert.Single(planning.Days.SelectMany(day => day.Profiles["traffic"]).Distinct());
        AssertSaid(
            "line 12: a reading such as 49 is a code",
            "line 32: a reading such as 4050 is an outlier",
            "3 of the year's 8,760 hours"
        );
    }

    [Fact]
    public async Task The_public_exports_give_their_published_totals()
    {
        var files = Directory
            .GetFiles(PublicData("smard"))
            .Where(path => path.EndsWith(".csv", StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)
            .ToList();

        var planning = await Import(
            $"--price {files[0]} --price-column Deutschland --solar {files[1]} --load {files[2]}"
        );
        AssertSaid("63,148,433.00", "465,500,907.50", "from -135.45 to 936.28, with 457 negative hours");
        Assert.Equal(0.078512, planning.Prices.EnergyPerKwh * YearlySum(planning, "price") / 8784, 1e-5);

        planning = await Import(
            $"--solar {PublicData("pvgis/tmy_45.000_8.000_2005_2023.csv")} --zone Europe/Rome --solar-capacity 1000"
        );
        Assert.Equal(1435.861, YearlySum(planning, "solar"), 1e-6);
    }

    private static IEnumerable<DateTime> Hours() =>
        Enumerable.Range(0, 8760).Select(hour => new DateTime(2023, 1, 1).AddHours(hour));

    private static double Value(int localHour) => Math.Max(0, 700 - 100 * Math.Abs(localHour - 12));

    /// <summary>A shift leaves a few hours at the year's ends to be filled in, which gives them their right values too.</summary>
    private static void AssertEveryHour(PlanningCase planning, string profile, double factor)
    {
        Assert.Equal(365, planning.Days.Count);
        Assert.All(planning.Days, day =>
            Assert.Equal(
                Enumerable.Range(0, 24).Select(hour => factor * Value(hour)),
                day.Profiles[profile],
                (one, other) => Math.Abs(one - other) < 1e-8
            )
        );
    }

    private void Write(TimeZoneInfo zone, string head, string row, string foot = "")
    {
        var rows = Hours()
            .Select(standard => new DateTimeOffset(standard, zone.BaseUtcOffset))
            .Select(time => (Standard: time, Local: TimeZoneInfo.ConvertTime(time, zone)))
            .Select(time =>
                string.Format(
                    CultureInfo.InvariantCulture,
                    row,
                    time.Standard.UtcDateTime,
                    time.Local,
                    time.Standard,
                    Value(time.Local.Hour),
                    time.Local.Hour + 1,
                    time.Standard.Hour + 1
                )
            );
        Files.Write("series.csv", string.Join("\r\n", [head, .. rows, foot]));
    }
}
