namespace FcsPlanning.Benders;

/// <summary>A flow, or a piece of a busy one, that stops as one.</summary>
/// <param name="Flow">The flow.</param>
/// <param name="Size">How much of that flow it stands for.</param>
internal readonly record struct Parcel(int Flow, double Size);

/// <summary>
/// One period of a siting: which sites are open, where each parcel stops, and what that costs. A change reroutes only the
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
    private readonly int[][] parcelsPast;
    private readonly double[] parcelLoads;
    private readonly int[][] stops;

    // By parcel: its number of stops, 0 if it is lost by choice, or Undrivable.
    private readonly int[] counts;
    private readonly bool[] isOpen;
    private readonly double[] loads;
    private readonly double[] siteCosts;
    private readonly double[] lineLoads;
    private readonly double[] prices;
    private readonly int[] places;

    // What undoes the changes since the last commit. Old stops come before their count and their parcel.
    private readonly Stack<int> oldStops = [];
    private readonly Stack<int> switched = [];

    private LoadCurve[] curves;
    private double cost;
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
            .SelectMany((parcel, k) => flows.Runs[parcel.Flow].Sites.Select(site => (Site: site, Parcel: k)))
            .ToLookup(pass => pass.Site, pass => pass.Parcel);
        parcelsPast = [.. Enumerable.Range(0, siting.Sites).Select(site => past[site].ToArray())];
        parcelLoads = Array.ConvertAll(parcels, parcel => parcel.Size * costs.Loads[parcel.Flow]);
        stops = Array.ConvertAll(parcels, parcel => new int[flows.Runs[parcel.Flow].Sites.Length]);
        counts = new int[parcels.Length];
        leastCoverage = siting.Coverage.IsComplete ? 0 : siting.Coverage.Least(costs.Year.Period);
        isOpen = new bool[siting.Sites];
        loads = new double[siting.Sites];
        siteCosts = new double[siting.Sites];
        lineLoads = new double[costs.Lines.Count];
        cost = Enumerable.Range(0, lineLoads.Length).Sum(line => costs.Lines.CostOf(line, 0));
        prices = new double[siting.Sites];
        places = new int[siting.Sites];
        curves = costs.Smooth;
        for (var parcel = 0; parcel < parcels.Length; parcel++)
        {
            counts[parcel] = Undrivable;
            Book(parcel, 1);
        }
    }

    /// <summary>With the penalties for what is required and not met.</summary>
    public double Cost
    {
        get
        {
            // The penalty grows by as much again for each percent that is missing, which leads the search back.
            var isShort = coverage < leastCoverage - Coverage.Tolerance / 2;
            return isShort ? cost + shortfallPenalty * (1 + 100 * (leastCoverage - coverage)) : cost;
        }
    }

    public int Parcels => parcels.Length;

    /// <summary>The places looked at so far: a clock that is the same on every run.</summary>
    public long Effort { get; private set; }

    public double LoadAt(int site) => loads[site];

    /// <summary>The branches of the feeder that it pays to upgrade.</summary>
    public IEnumerable<int> Upgrades =>
        Enumerable.Range(0, lineLoads.Length).Where(line => costs.Lines.NeedsUpgrade(line, lineLoads[line]));

    /// <summary>Each parcel with the sites at which it stops.</summary>
    public IEnumerable<(Parcel Parcel, int[] Sites)> Stops =>
        parcels.Select((parcel, k) => (parcel, stops[k][..Math.Max(0, counts[k])]));

    /// <summary>Opens exactly these sites, and routes all parcels anew.</summary>
    public void Reset(Func<int, bool> shouldOpen)
    {
        for (var site = 0; site < isOpen.Length; site++)
        {
            Switch(site, shouldOpen(site));
        }

        RerouteAll();
    }

    public void UseWholeChargers()
    {
        curves = costs.Whole;
        for (var site = 0; site < isOpen.Length; site++)
        {
            AddLoad(site, 0);
        }
    }

    /// <summary>Opens one site and closes another. Either may be null.</summary>
    public void Exchange(int? opened, int? closed)
    {
        if (opened is { } newcomer)
        {
            Switch(newcomer, open: true);
            switched.Push(newcomer);
        }

        if (closed is { } leaver)
        {
            Switch(leaver, open: false);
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

    /// <summary>Moves a parcel to the stops that add least to the cost.</summary>
    /// <param name="parcel">The parcel.</param>
    /// <param name="jitter">Gives a random amount to add to each site's price, if any is to be.</param>
    public void Reroute(int parcel, Func<double>? jitter = null)
    {
        var runs = flows.Runs[parcels[parcel].Flow];
        var load = parcelLoads[parcel];
        for (var k = 0; k < counts[parcel]; k++)
        {
            oldStops.Push(stops[parcel][k]);
        }

        oldStops.Push(counts[parcel]);
        oldStops.Push(parcel);
        Book(parcel, -1);
        for (var place = 0; place < runs.Sites.Length; place++)
        {
            var site = runs.Sites[place];
            prices[place] = isOpen[site]
                ? Math.Max(0, CostOfMore(site, load) + (jitter?.Invoke() ?? 0))
                : double.PositiveInfinity;
        }

        var price = runs.Cheapest(prices, places, out var count);
        var stopsIfDrivable = price > costs.LostPerLoad * load ? 0 : count;
        counts[parcel] = double.IsInfinity(price) ? Undrivable : stopsIfDrivable;
        for (var k = 0; k < count; k++)
        {
            stops[parcel][k] = runs.Sites[places[k]];
        }

        Book(parcel, 1);
        Effort += runs.Sites.Length;
    }

    public void Commit()
    {
        oldStops.Clear();
        switched.Clear();
    }

    public void Undo()
    {
        while (oldStops.TryPop(out var parcel))
        {
            Book(parcel, -1);
            counts[parcel] = oldStops.Pop();
            for (var k = counts[parcel] - 1; k >= 0; k--)
            {
                stops[parcel][k] = oldStops.Pop();
            }

            Book(parcel, 1);
        }

        while (switched.TryPop(out var site))
        {
            Switch(site, !isOpen[site]);
        }
    }

    private double CostOfMore(int site, double load)
    {
        var more = costs.Fixed[site] + curves[site][loads[site] + load] - siteCosts[site];
        foreach (var line in costs.Lines.LinesTo[site])
        {
            more += costs.Lines.CostOf(line, lineLoads[line] + load) - costs.Lines.CostOf(line, lineLoads[line]);
        }

        return more;
    }

    private bool StopsAt(int parcel, int site)
    {
        // A parcel that is lost by choice may owe being drivable to the site.
        return counts[parcel] == 0 || (counts[parcel] > 0 && stops[parcel].AsSpan(0, counts[parcel]).Contains(site));
    }

    private void Switch(int site, bool open)
    {
        isOpen[site] = open;
        AddLoad(site, 0);
    }

    /// <summary>Adds what a parcel's stops, or its loss, bring about; with a sign of −1, takes that away.</summary>
    private void Book(int parcel, int sign)
    {
        var load = sign * parcelLoads[parcel];
        for (var k = 0; k < counts[parcel]; k++)
        {
            AddLoad(stops[parcel][k], load);
        }

        if (counts[parcel] <= 0)
        {
            cost += double.IsFinite(costs.LostPerLoad) ? costs.LostPerLoad * load : sign * shortfallPenalty;
        }

        if (counts[parcel] == Undrivable)
        {
            coverage -= sign * parcels[parcel].Size * flows.Share[parcels[parcel].Flow];
        }
    }

    private void AddLoad(int site, double load)
    {
        loads[site] += load;
        var now = isOpen[site] ? costs.Fixed[site] + curves[site][loads[site]] : 0;
        cost += now - siteCosts[site];
        siteCosts[site] = now;
        foreach (var line in costs.Lines.LinesTo[site])
        {
            cost += costs.Lines.CostOf(line, lineLoads[line] + load) - costs.Lines.CostOf(line, lineLoads[line]);
            lineLoads[line] += load;
        }
    }
}
