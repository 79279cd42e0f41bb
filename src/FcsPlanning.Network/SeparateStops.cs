using FcsPlanning.Solvers;

namespace FcsPlanning.Network;

/// <summary>Each pass of a site is a stop of its own, which refills what was used since the last one.</summary>
public sealed record SeparateStops : IChargingRule
{
    /// <inheritdoc/>
    public ITripStops StopsOn(Journey journey, SiteIndex sites)
    {
        ArgumentNullException.ThrowIfNull(journey);
        return new HopStops(journey, sites);
    }
}

/// <summary>Vehicles flow over hops: drives from one charge to the next that are within range.</summary>
internal sealed class HopStops : ITripStops
{
    private const int Home = -1;

    private readonly Journey journey;
    private readonly (int Step, int Place)[] passes;
    private readonly List<Hop> hops = [];

    public HopStops(Journey journey, SiteIndex index)
    {
        this.journey = journey;
        CoverSets = journey.CoverSets(index);

        // A site at either end is of use only to a vehicle that leaves short of full, or must arrive with a charge.
        var first = journey.Repeats || EmptyAtStart > 0 ? 0 : 1;
        var last = journey.MustArriveCharged ? journey.Arcs : journey.Arcs - 1;
        int[] steps = [.. Enumerable.Range(first, last - first + 1).Where(step => SiteAt(step) >= 0)];
        Sites = [.. steps.Select(SiteAt).Distinct().Order()];
        passes = Array.ConvertAll(steps, step => (step, Sites.IndexOf(SiteAt(step))));
        foreach (var step in steps)
        {
            AddHopsTo(step, steps);
        }

        var stops = steps.Select(step => Invariant($"{step} {SiteAt(step)}"));
        Key = string.Join('\n', stops.Concat(hops.Select(hop => Invariant($"{hop.From} {hop.To} {hop.Charges}"))));

        int SiteAt(int step) => index.IndexOf(journey.Nodes[step]);
    }

    public ImmutableArray<ImmutableArray<int>> CoverSets { get; }

    public ImmutableArray<int> Sites { get; }

    public string Key { get; }

    private long EmptyAtStart => journey.Reach - journey.ReachAtStart;

    public IReadOnlyList<LinearExpression> AddStops(TripStep trip)
    {
        var driven = hops.ConvertAll(hop =>
            (Hop: hop, Vehicles: trip.Model.AddVariable($"hop[{trip.Name},{hop.From + 1},{hop.To + 1}]"))
        );
        var arriving = driven.ToLookup(one => one.Hop.To);
        var leaving = driven.ToLookup(one => one.Hop.From);
        trip.Model.Add(
            $"every_vehicle[{trip.Name}]",
            driven.Where(one => one.Hop.StartsRound).Sum(one => one.Vehicles) == trip.Vehicles
        );

        LinearExpression[] charges = [.. Sites.Select(_ => LinearExpression.Zero)];
        foreach (var (step, place) in passes)
        {
            var stopping = arriving[step].Sum(one => one.Vehicles);
            trip.Model.Add($"drive_on[{trip.Name},{step}]", stopping == leaving[step].Sum(one => one.Vehicles));
            trip.RequireStation(place, Invariant($"{step}"), stopping);
            charges[place] += arriving[step].Sum(one => one.Hop.Charges * one.Vehicles);
        }

        return charges;
    }

    private void AddHopsTo(int to, int[] steps)
    {
        foreach (var from in steps.Where(from => from < to || journey.Repeats))
        {
            var isFromLastRound = from >= to;
            var length = journey.PositionAt(to) - journey.PositionAt(isFromLastRound ? from - journey.Arcs : from);
            AddHop(from, to, length, startsRound: isFromLastRound);
        }

        if (!journey.Repeats)
        {
            AddHop(Home, to, EmptyAtStart + journey.PositionAt(to), startsRound: true);
            AddHop(to, Home, journey.Finish - journey.PositionAt(to), startsRound: false);
        }
    }

    private void AddHop(int from, int to, long length, bool startsRound)
    {
        if (length <= journey.Reach)
        {
            hops.Add(new Hop(from, to, Distance.ToKm(length) / journey.Range.FullKm, startsRound));
        }
    }

    private sealed record Hop(int From, int To, double Charges, bool StartsRound);
}
