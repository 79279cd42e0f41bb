namespace FcsPlanning.Benders;

/// <summary>A flow, or a piece of a busy one, that stops as one.</summary>
/// <param name="Flow">The flow.</param>
/// <param name="Size">How much of that flow it stands for.</param>
internal readonly record struct Parcel(int Flow, double Size);

/// <summary>
/// One period of a siting: which pools are open, where each parcel stops, and what that costs. A change reroutes only the
/// parcels that it touches, and can be taken back. It belongs to one thread.
/// </summary>
internal sealed class Assignment
{
    private const int Undrivable = -1;

    private readonly PeriodCosts costs;
    private readonly FlowTable flows;
    private readonly Parcel[] parcels;
    private readonly double shortfallPenalty;
    private readonly double leastCoverage;
    private readonly double lostPerTrip;
    private readonly double detourPerKm;
    private readonly int[][] parcelsPast;
    private readonly double[] parcelLoads;
    private readonly double[] parcelTrips;
    private readonly int[][] stops;

    // By parcel: its number of stops, 0 if it is lost by choice, or Undrivable.
    private readonly int[] counts;
    private readonly double[] detoursKm;
    private readonly double[] prices;
    private readonly int[] places;

    // What undoes the changes since the last commit.
    private readonly Stack<(int Parcel, int Count, double DetourKm)> rerouted = [];
    private readonly Stack<int> oldStops = [];
    private readonly Stack<int> switched = [];
    private double tripCost;
    private double coverage = 1;

    /// <param name="costs">The period.</param>
    /// <param name="flows">The flows.</param>
    /// <param name="parcels">Their parcels, the busiest first.</param>
    /// <param name="shortfallPenalty">More than any few stations cost. It is due for a trip or a coverage that is required and not met.</param>
    public Assignment(PeriodCosts costs, FlowTable flows, Parcel[] parcels, double shortfallPenalty)
    {
        this.costs = costs;
        this.flows = flows;
        this.parcels = parcels;
        this.shortfallPenalty = shortfallPenalty;
        var siting = costs.Year.Problem.Siting;
        var past = parcels
            .SelectMany((parcel, k) => flows.Runs[parcel.Flow].Sites.Select(pool => (Pool: pool, Parcel: k)))
            .ToLookup(pass => pass.Pool, pass => pass.Parcel);
        parcelsPast = [.. Enumerable.Range(0, siting.Pools).Select(pool => past[pool].ToArray())];
        parcelLoads = Array.ConvertAll(parcels, parcel => parcel.Size * costs.Loads[parcel.Flow]);
        parcelTrips = Array.ConvertAll(parcels, parcel => parcel.Size * costs.Trips[parcel.Flow]);
        stops = Array.ConvertAll(parcels, parcel => new int[flows.Runs[parcel.Flow].Sites.Length]);
        counts = new int[parcels.Length];
        detoursKm = new double[parcels.Length];
        leastCoverage = siting.Coverage.IsComplete ? 0 : siting.Coverage.Least(costs.Year.Period);
        lostPerTrip = costs.LostPerTrip;
        detourPerKm = costs.DetourPerKm;
        prices = new double[siting.Sites];
        places = new int[siting.Sites];
        Stations = new StationLoads(costs);
        for (var parcel = 0; parcel < parcels.Length; parcel++)
        {
            counts[parcel] = Undrivable;
            Book(parcel, 1);
        }
    }

    public StationLoads Stations { get; }

    /// <summary>With the penalties for what is required and not met.</summary>
    public double Cost
    {
        get
        {
            // The penalty grows by as much again for each percent that is missing, which leads the search back.
            var isShort = coverage < leastCoverage - Coverage.Tolerance / 2;
            var penalty = isShort ? shortfallPenalty * (1 + 100 * (leastCoverage - coverage)) : 0;
            return Stations.Cost + tripCost + penalty;
        }
    }

    public int Parcels => parcels.Length;

    /// <summary>The places looked at so far: a clock that is the same on every run.</summary>
    public long Effort { get; private set; }

    /// <summary>Each parcel with the pools at which it stops.</summary>
    public IEnumerable<(Parcel Parcel, int[] Pools)> Stops =>
        parcels.Select((parcel, k) => (parcel, stops[k][..Math.Max(0, counts[k])]));

    /// <summary>Opens exactly these pools, and routes all parcels anew.</summary>
    public void Reset(Func<int, bool> shouldOpen)
    {
        for (var pool = 0; pool < costs.Fixed.Length; pool++)
        {
            Stations.Switch(pool, shouldOpen(pool));
        }

        RerouteAll();
    }

    /// <summary>Opens one pool and closes another. Either may be null.</summary>
    public void Exchange(int? opened, int? closed)
    {
        if (opened is { } newcomer)
        {
            Stations.Switch(newcomer, open: true);
            switched.Push(newcomer);
        }

        if (closed is { } leaver)
        {
            Stations.Switch(leaver, open: false);
            switched.Push(leaver);
            foreach (var parcel in parcelsPast[leaver])
            {
                if (StopsAt(parcel, leaver))
                {
                    Reroute(parcel);
                }
            }
        }

        foreach (var parcel in opened is null ? [] : parcelsPast[opened.Value])
        {
            Reroute(parcel);
        }
    }

    public void RerouteAll()
    {
        for (var parcel = 0; parcel < parcels.Length; parcel++)
        {
            Reroute(parcel);
            Commit();
        }
    }

    /// <summary>Moves a parcel to the route and the stops that add least to the cost.</summary>
    /// <param name="parcel">The parcel.</param>
    /// <param name="jitter">Gives a random amount to add to each pool's price, if any is to be.</param>
    public void Reroute(int parcel, Func<double>? jitter = null)
    {
        var choice = flows.Runs[parcels[parcel].Flow];
        var load = parcelLoads[parcel];
        var trips = parcelTrips[parcel];
        for (var k = 0; k < counts[parcel]; k++)
        {
            oldStops.Push(stops[parcel][k]);
        }

        rerouted.Push((parcel, counts[parcel], detoursKm[parcel]));
        Book(parcel, -1);
        for (var place = 0; place < choice.Sites.Length; place++)
        {
            var pool = choice.Sites[place];
            prices[place] = Stations.IsOpen(pool)
                ? Math.Max(0, Stations.CostOfMore(pool, load) + (jitter?.Invoke() ?? 0))
                : double.PositiveInfinity;
        }

        var price = choice.Cheapest(prices, detourPerKm * trips, places, out var count, out detoursKm[parcel]);
        var stopsIfDrivable = price > lostPerTrip * trips ? 0 : count;
        counts[parcel] = double.IsInfinity(price) ? Undrivable : stopsIfDrivable;
        for (var k = 0; k < count; k++)
        {
            stops[parcel][k] = choice.Sites[places[k]];
        }

        Book(parcel, 1);
        Effort += choice.Sites.Length;
    }

    public void Commit()
    {
        rerouted.Clear();
        oldStops.Clear();
        switched.Clear();
    }

    public void Undo()
    {
        while (rerouted.TryPop(out var before))
        {
            var parcel = before.Parcel;
            Book(parcel, -1);
            counts[parcel] = before.Count;
            detoursKm[parcel] = before.DetourKm;
            for (var k = counts[parcel] - 1; k >= 0; k--)
            {
                stops[parcel][k] = oldStops.Pop();
            }

            Book(parcel, 1);
        }

        while (switched.TryPop(out var pool))
        {
            Stations.Switch(pool, !Stations.IsOpen(pool));
        }
    }

    private bool StopsAt(int parcel, int pool)
    {
        // A parcel that is lost by choice may owe being drivable to the pool.
        return counts[parcel] == 0 || (counts[parcel] > 0 && stops[parcel].AsSpan(0, counts[parcel]).Contains(pool));
    }

    /// <summary>Adds what a parcel's stops, or its loss, bring about; with a sign of −1, takes that away.</summary>
    private void Book(int parcel, int sign)
    {
        for (var k = 0; k < counts[parcel]; k++)
        {
            Stations.Add(stops[parcel][k], sign * parcelLoads[parcel]);
        }

        if (counts[parcel] > 0)
        {
            tripCost += sign * detourPerKm * detoursKm[parcel] * parcelTrips[parcel];
        }
        else
        {
            tripCost += sign * (double.IsFinite(lostPerTrip) ? lostPerTrip * parcelTrips[parcel] : shortfallPenalty);
        }

        if (counts[parcel] == Undrivable)
        {
            coverage -= sign * parcels[parcel].Size * flows.Share[parcels[parcel].Flow];
        }
    }
}
