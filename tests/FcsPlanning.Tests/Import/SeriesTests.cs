using System.Globalization;

namespace FcsPlanning.Tests;

public sealed class SeriesTests : IDisposable
{
    private static readonly DateTime[] LeapYear =
    [
        .. Enumerable.Range(0, 366 * 24).Select(hour => new DateTime(2024, 1, 1).AddHours(hour)),
    ];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("time", "{0:yyyy-MM-dd HH:mm:ss}")]
    [InlineData("Timestamp", "{0:yyyy-MM-ddTHH:mm}+01:00")]
    [InlineData("date_time", "{0:dd.MM.yyyy HH:mm}")]
    [InlineData("Date", "{0:M/d/yy h:mm tt}")]
    [InlineData("date", "{0:d MMM yyyy HH:mm}")]
    [InlineData("date", "{0:dddd, MMMM d, yyyy h tt}")]
    [InlineData("time", "{0:yyyyMMdd:HH}10")]
    [InlineData("time", "{2}")]
    [InlineData("Date;Time", "{0:dd/MM/yyyy};{0:HH:mm}")]
    [InlineData("Date;Hour", "{0:yyyy-MM-dd};{1}")]
    [InlineData("Year;Month;Day;Period", "{0:yyyy;M;d};{1}")]
    public void Ordinary_spellings_of_time_give_the_same_leap_year(string header, string format)
    {
        var rows = LeapYear.Select(time =>
            string.Format(
                CultureInfo.InvariantCulture,
                format + ";{3}",
                time,
                time.Hour + 1,
                time.ToOADate(),
                Value(time)
            )
        );

        var series = Read(header + ";flow", rows).Value;

        Assert.Equal(new DateOnly(2024, 1, 1), series.Start);
        Assert.Equal(LeapYear.Select(Value), series.Values);
    }

    [Fact]
    public void An_order_of_day_and_month_that_nothing_shows_is_asked_for() =>
        Assert.Contains(
            "--dates",
            Assert
                .Throws<InputException>(() =>
                    Read("time;flow", LeapYear.Take(72).Select(time => Invariant($"{time:dd/MM/yyyy HH:mm};1")))
                )
                .Message
        );

    [Fact]
    public void A_faulty_first_reading_is_named_and_does_not_hide_its_column() =>
        Assert.Contains(
            "line 2, column 'flow'",
            Assert
                .Throws<InputException>(() =>
                    Read(
                        "time;flow",
                        LeapYear.Select((time, k) => Invariant($"{time:yyyy-MM-dd HH:mm};{(k == 0 ? "#DIV/0!" : "1")}"))
                    )
                )
                .Message
        );

    [Fact]
    public void Gaps_are_filled_repeats_averaged_and_the_fullest_year_taken()
    {
        var rows = LeapYear
            .Where(time => time.DayOfYear != 100 && time != LeapYear[30])
            .Select(time => Invariant($"{time:s};{Value(time)}"))
            .Concat(["2024-01-01T05:00:00;1005", "2024-01-01T06:00:00;NA", "2022-03-01T00:00:00;9999"]);

        var (series, notes) = Read("time;flow", rows);

        Assert.Equal((Value(LeapYear[5]) + 1005) / 2, series.Values[5]);
        Assert.Equal(Value(LeapYear[30]), series.Values[30], 1e-9);
        Assert.All(Enumerable.Range(99 * 24, 24), hour =>
            Assert.Equal(Value(LeapYear[hour]), series.Values[hour], 2.0)
        );
        Assert.All(["25 of the year's 8,784", "1 readings share", "left out 1 other"], words =>
            Assert.Contains(notes, note => note.Contains(words, StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData(null, false, 1)]
    [InlineData(null, true, 3)]
    [InlineData(5, true, 1)]
    [InlineData(366, false, 1)]
    public void Reduction_keeps_totals_and_on_request_the_peak(int? clusters, bool keepPeak, int hoursPerStep)
    {
        var random = new Random(1);
        Dictionary<string, HourlySeries> profiles = new()
        {
            ["traffic"] = new(
                new DateOnly(2024, 1, 1),
                LeapYear.Select(time => Value(time) * (1 + random.NextDouble()))
            ),
            ["solar"] = new(
                new DateOnly(2021, 7, 1),
                Enumerable.Range(0, 8760).Select(hour => hour % 24 == 12 ? random.NextDouble() : 0)
            ),
        };
        var reduction = new DayReduction
        {
            Clusters = clusters,
            KeepPeakDays = keepPeak,
            HoursPerStep = hoursPerStep,
        };

        var (days, errors) = RepresentativeDays.Reduce(profiles, reduction);

        Assert.Equal(((clusters ?? 8) + (keepPeak ? 1 : 0), 366), (days.Count, days.Sum(day => day.DaysPerYear)));
        Assert.All(profiles, profile =>
            AssertClose(
                8784 * profile.Value.Values.Average(),
                days.Sum(day => day.DaysPerYear * hoursPerStep * day.Profiles[profile.Key].Sum()),
                1e-8
            )
        );
        Assert.Equal(hoursPerStep == 1 && (keepPeak || clusters == 366), errors[1].PeakKept > 1 - 1e-9);
        Assert.Equal(clusters == 366, errors[1].Hourly < 1e-9);
        Assert.Equivalent(days, RepresentativeDays.Reduce(profiles, reduction).Days, strict: true);
    }

    [Fact]
    public void The_public_series_read()
    {
        var path = PublicData("profiles/DAY_AHEAD_regional_Load.csv");
        var total = File.ReadLines(path)
            .Skip(1)
            .SelectMany(line => line.Split(',').Skip(4))
            .Sum(cell => double.Parse(cell, CultureInfo.InvariantCulture));

        AssertClose(total, HourlySeries.Read(path, ["all"]).Value.Values.Sum(), 1e-12);
        Assert.Contains("3 columns of numbers", Assert.Throws<InputException>(() => HourlySeries.Read(path)).Message);
        Assert.Equal(8784, HourlySeries.Read(PublicData("profiles/DAY_AHEAD_pv.csv"), ["all"]).Value.Values.Count);
        Assert.Equal(
            2017,
            HourlySeries
                .Read(PublicData("profiles/Metro_Interstate_Traffic_Volume.csv"), ["traffic_volume"])
                .Value.Start.Year
        );
    }

    private static double Value(DateTime time) =>
        10 * time.Hour + time.DayOfYear + (time.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday ? 300 : 0);

    private Imported<HourlySeries> Read(string header, IEnumerable<string> rows) =>
        HourlySeries.Read(scratch.Write("series.csv", string.Join('\n', rows.Prepend(header))));
}
