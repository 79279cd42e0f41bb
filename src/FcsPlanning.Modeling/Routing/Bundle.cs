using System.Numerics;

namespace FcsPlanning.Modeling;

/// <summary>
/// Flows that have the same choice of stops among a plan's open pools. A <em>pattern</em> is one such choice, with a bit for each
/// place in <see cref="Choice"/> and one for <see cref="Lost"/>. Its vehicles take the shortest route that those stops make drivable.
/// Prices and arrivals go by <see cref="Slots"/>.
/// </summary>
internal sealed record Bundle(StopChoice Choice, string Profile, int[] Flows)
{
    public const int MostSites = 63;

    /// <summary>The trip is not driven. The model lets it stop all the same, which pays where power is in surplus.</summary>
    public const ulong Lost = 1UL << MostSites;

    /// <summary>The slot of a pattern's lowest bit.</summary>
    public int FirstSlot(ulong pattern, int lostSlot) =>
        pattern == Lost ? lostSlot : Choice.Sites[BitOperations.TrailingZeroCount(pattern)];

    /// <summary>How much longer a pattern's route is than the main one.</summary>
    public double ExtraKm(ulong pattern) => Choice.IsFixed ? 0 : RouteOf(pattern)?.ExtraKm ?? 0;

    public double PriceOf(ulong pattern, double[] prices)
    {
        var total = prices[Slots.DetourKm] * ExtraKm(pattern);
        for (var rest = pattern; rest != 0; rest &= rest - 1)
        {
            total += prices[FirstSlot(rest, prices.Length - 1)];
        }

        return total;
    }

    /// <summary>Adds vehicles to the arrivals at a pattern's pools.</summary>
    public void Send(ulong pattern, double vehicles, double[] arrivals)
    {
        arrivals[Slots.DetourKm] += vehicles * ExtraKm(pattern);
        for (var rest = pattern; rest != 0; rest &= rest - 1)
        {
            arrivals[FirstSlot(rest, arrivals.Length - 1)] += vehicles;
        }
    }

    public ulong Cheapest(double[] prices)
    {
        Span<double> own = stackalloc double[Choice.Sites.Length];
        Span<int> stops = stackalloc int[Choice.Sites.Length];

        // A stop that pays is made whatever the route, so for the choice of a route it costs nothing.
        var paying = 0UL;
        for (var place = 0; place < own.Length; place++)
        {
            var price = prices[Choice.Sites[place]];
            own[place] = Math.Max(0, price);
            paying |= price < 0 ? 1UL << place : 0;
        }

        if (
            Choice.Cheapest(own, prices[Slots.DetourKm], stops, out var count, out _) > prices[Slots.Lost]
            || count == 0
        )
        {
            return paying | Lost;
        }

        var driven = paying;
        foreach (var place in stops[..count])
        {
            driven |= 1UL << place;
        }

        return driven;
    }

    /// <summary>The pattern with one stop moved along its route, where that costs least.</summary>
    public ulong NextBest(ulong pattern, double[] prices, double tie, Random random)
    {
        if (RouteOf(pattern) is not { } route)
        {
            return pattern;
        }

        var own = Along(route, pattern);
        return pattern ^ Among(route, own ^ Patterns.NextBest(route.Runs, own, prices, tie, random));
    }

    /// <summary>The stops that could be left out with the trip no less drivable.</summary>
    public ulong Needless(ulong pattern) =>
        RouteOf(pattern) is { } route
            ? pattern ^ Among(route, Patterns.Needed(route.Runs, Along(route, pattern)))
            : pattern & ~Lost;

    /// <summary>Null if the trip is lost.</summary>
    private RouteRuns? RouteOf(ulong pattern)
    {
        foreach (var route in pattern >= Lost ? [] : Choice.Routes)
        {
            if (Choice.IsFixed || Patterns.Cover(route.Runs, Along(route, pattern)))
            {
                return route;
            }
        }

        return null;
    }

    /// <summary>A pattern's stops on one route, by that route's own places.</summary>
    private ulong Along(RouteRuns route, ulong pattern)
    {
        if (Choice.IsFixed)
        {
            return pattern;
        }

        var own = 0UL;
        for (var k = 0; k < route.Places.Length; k++)
        {
            own |= (pattern >> route.Places[k] & 1) << k;
        }

        return own;
    }

    /// <summary>Stops on one route, by the places among all routes.</summary>
    private static ulong Among(RouteRuns route, ulong own)
    {
        var pattern = 0UL;
        for (var rest = own; rest != 0; rest &= rest - 1)
        {
            pattern |= 1UL << route.Places[BitOperations.TrailingZeroCount(rest)];
        }

        return pattern;
    }
}
