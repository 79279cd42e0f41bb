namespace FcsPlanning.Tests;

public sealed class ValidationTests
{
    private static readonly PlanningCase Corridor = LoadCase("corridor");

    [Fact]
    public void All_faults_are_told_at_once()
    {
        var (grid, day) = (Corridor.Grid, Corridor.Days[0]);
        var broken = Corridor with
        {
            Roads = [.. Corridor.Roads, new("X", "Y", 5), new("E", "F", 130)],
            Trips = [.. Corridor.Trips, new("A", "X", 10, "A"), new("A", "F", 10, "A")],
            Sites = [.. Corridor.Sites.Skip(1), new("B", "99")],
            Grid = grid with
            {
                Buses = [.. grid.Buses, new("lonely")],
                Lines = [.. grid.Lines, new("L4", "3", "4", 1, 1, 1)],
            },
            Days =
            [
                day with
                {
                    Profiles = new Dictionary<string, IReadOnlyList<double>>(day.Profiles) { ["solar"] = [0, 1] },
                },
            ],
            Prices = new Prices { UnservedPerKwh = -1 },
            Adoption = Corridor.Adoption with { MeanTolerance = 0, SecondMomentRange = (3, 4) },
        };

        var message = Assert.Throws<InputException>(() => FcsPlanner.For(broken).Build(Token)).Message;

        Assert.All(
            [
                "trip 'A-X': It has no route",
                "trip 'A-F': The stretch from 'E' and back to it is 260 km with no site on it, and the usable range is 240 km",
                "site 'B': Unknown bus '99'",
                "An island: no line leads from a source to bus 'lonely'",
                "closes the loop 2 - 3 - 4 - 2",
                "unequal length",
                "prices.unservedPerKwh: -1 is out of range",
                "in period 1 no distribution over the scenarios meets",
                "lowest second moment of trip '",
            ],
            words => Assert.Contains(words, message)
        );
    }

    [Theory]
    [InlineData("\"rangeKm\"", "\"rangeKM\"", "vehicle.rangeKM: Unknown field. Did you mean 'rangeKm'?")]
    [InlineData("\"km\": 70", "\"km\": \"70\"", "roads[0].km: Expected a number")]
    [InlineData("\"periods\": 3,", "", "horizon.periods: This field is missing")]
    [InlineData("\"periods\": 3,", "\"periods\": 3, \"periods\": 2,", "given twice")]
    [InlineData("\"periods\": 3,", "\"periods\": 3 3,", "line 5")]
    [InlineData("\"formatVersion\": 1", "\"formatVersion\": 2", "format version 1")]
    [InlineData("\"periods\": 3,", "\"periods\": 5000,", "horizon.periods: 5000 is out of range")]
    [InlineData("\"name\": \"corridor\"", "\"name\": [[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[", "depth")]
    public void A_faulty_file_is_told_where(string original, string changed, string words)
    {
        var text = File.ReadAllText(CasePath("corridor")).Replace(original, changed, StringComparison.Ordinal);

        Assert.Contains(
            words,
            Assert.Throws<InputException>(() => FcsPlanner.For(CaseFile.Parse(text)).Build(Token)).Message
        );
    }

    [Fact]
    public void Counts_beyond_the_limits_are_refused() =>
        Assert.Contains(
            "more than the limit of 4,000",
            Assert
                .Throws<InputException>(() =>
                    FcsPlanner.For(Corridor with { Days = [.. Enumerable.Repeat(Corridor.Days[0], 4001)] }).Build(Token)
                )
                .Message
        );

    [Fact]
    public async Task The_advised_tolerance_mends_the_sampled_schedules_and_little_less_does_not()
    {
        var planning = LoadCase("narrow-set");

        var advice = await FcsPlanner.For(planning).SampleAmbiguityAsync(cancellationToken: Token);

        Assert.InRange(advice.Empty, 1, advice.Sampled - 1);
        Assert.Equal(0, await EmptyAt(0));
        Assert.NotEqual(0, await EmptyAt(0.005));

        async Task<int> EmptyAt(double less) =>
            (
                await FcsPlanner
                    .For(
                        planning with
                        {
                            Adoption = planning.Adoption with
                            {
                                MeanTolerance = advice.MeanTolerance - less ?? planning.Adoption.MeanTolerance,
                                SecondMomentRange = advice.SecondMomentRange is var (low, high)
                                    ? (low + less, high - less)
                                    : planning.Adoption.SecondMomentRange,
                            },
                        }
                    )
                    .SampleAmbiguityAsync(cancellationToken: Token)
            ).Empty;
    }
}
