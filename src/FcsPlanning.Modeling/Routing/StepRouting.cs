using System.Runtime.InteropServices;

namespace FcsPlanning.Modeling;

/// <summary>Where all bundles stop in one step, and the one other pattern that each part of them is offered next.</summary>
internal sealed class StepRouting
{
    // Of a bundle's vehicles. A smaller remainder of a move is a solver's rounding.
    private const double LeastShare = 1e-12;

    private readonly Bundle[] bundles;
    private readonly int pools;
    private readonly Dictionary<string, Move> moves = new(StringComparer.Ordinal);
    private readonly Random random;

    // In the order of their bundles. The second list is the first one's next state.
    private List<Part> parts;
    private List<Part> next = [];

    public StepRouting(Bundle[] bundles, int pools, ulong[] patterns, int seed)
    {
        this.bundles = bundles;
        this.pools = pools;
        random = new Random(seed);
        parts = [.. patterns.Select((pattern, bundle) => new Part(bundle, Share: 1, pattern, Offer: pattern))];
        VehiclesPerHour = new double[bundles.Length];
    }

    /// <summary>By bundle.</summary>
    public double[] VehiclesPerHour { get; }

    public IEnumerable<Move> Moves => moves.Values;

    /// <summary>The vehicles an hour that take a longer route than their main one.</summary>
    public double Detouring => parts.Where(part => bundles[part.Bundle].ExtraKm(part.Pattern) > 0).Sum(VehiclesOf);

    /// <summary>What the routing comes to in each of the <see cref="Slots"/>.</summary>
    public double[] Arrivals() => ArrivalsBy(part => part.Pattern);

    /// <summary>By pool, the stops an hour that no vehicle needs.</summary>
    public double[] NeedlessStops() => ArrivalsBy(part => bundles[part.Bundle].Needless(part.Pattern))[..pools];

    /// <summary>Offers each part its cheapest pattern or, where it has that, the next best.</summary>
    /// <param name="prices">By slot.</param>
    /// <param name="tie">The difference in price that counts as none.</param>
    /// <param name="keepsOffers">Whether half of a part holds on to an offer that a better one displaces. That ends any cycle.</param>
    /// <returns>What all parts would save at these prices. No routing is cheaper than this one by more.</returns>
    public double Offer(double[] prices, double tie, bool keepsOffers)
    {
        var savings = 0.0;
        var current = -1;
        var cheapest = Bundle.Lost;
        var leastPrice = 0.0;
        next.Clear();
        foreach (var part in parts)
        {
            var bundle = bundles[part.Bundle];
            if (part.Bundle != current)
            {
                current = part.Bundle;
                cheapest = bundle.Cheapest(prices);
                leastPrice = bundle.PriceOf(cheapest, prices);
            }

            var saving = bundle.PriceOf(part.Pattern, prices) - leastPrice;
            savings += saving > 0 ? saving * VehiclesOf(part) : 0;
            if (saving > tie && keepsOffers && part.Move is not null && part.Offer != cheapest)
            {
                Keep(part with { Share = part.Share / 2 });
                Keep(new Part(part.Bundle, part.Share / 2, part.Pattern, cheapest));
            }
            else if (saving > tie)
            {
                Keep(new Part(part.Bundle, part.Share, part.Pattern, cheapest));
            }
            else if (part.Move is not null && (part.Move.IsBasic || keepsOffers))
            {
                Keep(part);
            }
            else
            {
                Keep(
                    new Part(part.Bundle, part.Share, part.Pattern, bundle.NextBest(part.Pattern, prices, tie, random))
                );
            }
        }

        (parts, next) = (next, parts);
        return savings;
    }

    /// <summary>Gathers the offers into moves. A basic move stays even with no takers, so that the basis does.</summary>
    public void GatherMoves()
    {
        foreach (var move in moves.Values)
        {
            move.Forward = 0;
            move.Backward = 0;
        }

        foreach (ref var part in CollectionsMarshal.AsSpan(parts))
        {
            if (part.Offer == part.Pattern || VehiclesPerHour[part.Bundle] == 0)
            {
                part = part with { Move = null };
                continue;
            }

            if (part.Move is null || (part.IsBackward && !part.Move.IsBasic))
            {
                part = WithMove(part);
            }

            if (part.IsBackward)
            {
                part.Move!.Backward += VehiclesOf(part);
            }
            else
            {
                part.Move!.Forward += VehiclesOf(part);
            }
        }

        foreach (var move in moves.Values.Where(move => !move.IsBasic && move.Forward == 0))
        {
            moves.Remove(move.Key);
        }
    }

    /// <summary>Has parts take their offers until each move is made. At most one part is split for a move.</summary>
    public void FollowMoves()
    {
        next.Clear();
        foreach (var part in parts)
        {
            var direction = part.IsBackward ? -1 : 1;
            var pending = direction * (part.Move?.Pending ?? 0);
            var share = pending > 0 ? Math.Min(part.Share, pending / VehiclesPerHour[part.Bundle]) : 0;
            if (share < LeastShare)
            {
                next.Add(part);
                continue;
            }

            if (part.Share - share < LeastShare)
            {
                share = part.Share;
            }
            else
            {
                next.Add(part with { Share = part.Share - share });
            }

            part.Move!.Pending = direction * Math.Max(0, pending - share * VehiclesPerHour[part.Bundle]);
            next.Add(
                part with
                {
                    Share = share,
                    Pattern = part.Offer,
                    Offer = part.Pattern,
                    IsBackward = !part.IsBackward,
                }
            );
        }

        (parts, next) = (next, parts);
    }

    private double VehiclesOf(Part part) => part.Share * VehiclesPerHour[part.Bundle];

    private double[] ArrivalsBy(Func<Part, ulong> patternOf)
    {
        var arrivals = new double[pools + Slots.BeyondPools];
        foreach (var part in parts)
        {
            bundles[part.Bundle].Send(patternOf(part), VehiclesOf(part), arrivals);
        }

        return arrivals;
    }

    /// <summary>Adds a part to the next state, as one with any that has the same pattern and offer.</summary>
    private void Keep(Part part)
    {
        for (var k = next.Count - 1; k >= 0 && next[k].Bundle == part.Bundle; k--)
        {
            if (next[k].Pattern == part.Pattern && next[k].Offer == part.Offer)
            {
                next[k] = next[k] with { Share = next[k].Share + part.Share };
                return;
            }
        }

        next.Add(part);
    }

    /// <summary>Only a basic move runs both ways. Any other rests at a bound, which must be zero for the LP to start where it stood.</summary>
    private Part WithMove(Part part)
    {
        Span<char> buffer = stackalloc char[Move.LongestKey];
        var lostSlot = Slots.Lost.GetOffset(pools + Slots.BeyondPools);
        var known = moves.GetAlternateLookup<ReadOnlySpan<char>>();
        var bundle = bundles[part.Bundle];
        if (
            known.TryGetValue(Move.KeyOf(bundle, part.Offer, part.Pattern, lostSlot, buffer), out var reverse)
            && reverse.IsBasic
        )
        {
            return part with { Move = reverse, IsBackward = true };
        }

        var key = Move.KeyOf(bundle, part.Pattern, part.Offer, lostSlot, buffer);
        if (!known.TryGetValue(key, out var move))
        {
            move = new Move(key.ToString());
            moves.Add(move.Key, move);
        }

        return part with
        {
            Move = move,
            IsBackward = false,
        };
    }

    /// <summary>A share of a bundle's vehicles, the pattern that they follow, and the move that would take them to another.</summary>
    private readonly record struct Part(
        int Bundle,
        double Share,
        ulong Pattern,
        ulong Offer,
        Move? Move = null,
        bool IsBackward = false
    );
}
