using AssignedStops;

namespace FcsPlanning.Tests;

public sealed class ChargingRuleTests
{
    [Theory]
    [InlineData(1, false)]
    [InlineData(4, false)]
    [InlineData(10, false)]
    [InlineData(10, true)]
    public async Task A_habit_reaches_the_enumerated_optimum(int seed, bool asIfLarge)
    {
        var builder = FcsPlanner.For(RandomCase.Of(seed)).UseChargingRule(new HabitRule());

        var result = await (asIfLarge ? builder.AsIfLarge() : builder).SolveBothWays();

        AssertClose(Enumeration.Of(builder).Optimum, result.TotalCost, 1e-5);
    }

    [Fact]
    public async Task For_one_trip_a_habit_is_free_choice_among_its_own_stops()
    {
        var corridor = LoadCase("corridor");
        var planning = corridor with { Trips = [corridor.Trips.MaxBy(trip => trip.VehiclesPerDay)!] };
        var habit = FcsPlanner.For(planning).UseChargingRule(new HabitRule()).UseSdd().WithoutSolar();
        var problem = habit.Compose(Token);
        Site[] stops = [.. problem.Traffic.Trips[0].CoverSets.Select(set => problem.Traffic.Sites[set.Single()])];

        var result = await habit.Solve();

        var restricted = FcsPlanner.For(planning with { Sites = stops }).UseSdd().WithoutSolar();
        Assert.InRange(stops.Length, 1, planning.Sites.Count - 1);
        Assert.Equal(stops.Select(site => site.Node), result.Plan.Periods[^1].Stations.Select(station => station.Node));
        result.AssertOptimum((await restricted.WithGap(0).Solve("extensive")).TotalCost);
    }
}
