namespace FcsPlanning.Modeling;

/// <summary>One flow in one step, in vehicles an hour.</summary>
internal sealed record FlowStep(Flow Flow, FlowStops Stops, LinearExpression Driven, LinearExpression Lost);

/// <summary>One step of a day: vehicles, stations and the grid.</summary>
public sealed class OperatingStep
{
    private readonly OperatingDay day;
    private readonly PlanningProblem problem;
    private Variable? boughtMw;
    private LinearExpression purchaseKw = 0;

    internal OperatingStep(OperatingDay day, int index)
    {
        this.day = day;
        problem = day.Problem;
        Index = index;
        Model = day.Model.Within($"t{index + 1}");

        Loads =
        [
            .. problem.Feeder.Buses.Select(bus => new BusLoad(
                Model,
                bus,
                day.Day.ValueOf(bus.Profile, index),
                day.Inputs.LoadGrowth
            )),
        ];
        Flows = Array.ConvertAll(day.Layout.Flows, AddFlow);
        if (day.Layout.IsRouted)
        {
            RoutedArrivals = Array.ConvertAll(day.Pools, pool =>
                AddRouted($"routed[{NameOf(problem.FirstStage.Pools[pool])}]")
            );
            RoutedDetourKm = AddRouted("routed_detour_km");
            RoutedLost = AddRouted("routed_lost");
        }

        var stops = Flows
            .SelectMany(flow => flow.Flow.Pools.Zip(flow.Stops.Charges))
            .Concat(day.Pools.Zip(RoutedArrivals.Cast<LinearExpression>()))
            .ToLookup(stop => stop.First, stop => stop.Second);
        Stations = Array.ConvertAll(day.Layout.Sites, site => AddStation(site, stops));

        Variable AddRouted(string name) => Model.AddVariable(name, double.NegativeInfinity);

        static string NameOf(PoolStocks pool) => pool.Class.At(pool.Open.Asset.Place);
    }

    /// <summary>The step's place in the day, from 0.</summary>
    public int Index { get; }

    /// <summary>Its length.</summary>
    public double Hours => day.Day.HoursPerStep;

    /// <summary>Where its variables and constraints go. Give them the same names in every step.</summary>
    public ModelScope Model { get; }

    /// <summary>The power that all sources, and all sites without a bus, buy from the main grid.</summary>
    public LinearExpression BoughtKw
    {
        get
        {
            // The grid is added last, so until then a variable stands in for its purchase.
            boughtMw ??= Model.AddVariable("all_bought_mw", double.NegativeInfinity);
            return 1000 * boughtMw;
        }
    }

    /// <summary>The electric trips an hour that are not driven.</summary>
    public LinearExpression LostPerHour => Flows.Sum(flow => flow.Lost) + (RoutedLost ?? LinearExpression.Zero);

    internal BusLoad[] Loads { get; }

    /// <summary>One for each of the layout's flows.</summary>
    internal FlowStep[] Flows { get; }

    /// <summary>One for each of the layout's sites.</summary>
    internal StationStep[] Stations { get; }

    /// <summary>By the layout's pools, the vehicles an hour that come from routed flows.</summary>
    internal Variable[] RoutedArrivals { get; } = [];

    internal Variable? RoutedLost { get; }

    internal Variable? RoutedDetourKm { get; }

    internal LinearExpression DetourKmPerHour =>
        problem.Traffic.HasDetours
            ? Flows.Sum(flow => flow.Stops.DetourKm) + (RoutedDetourKm ?? LinearExpression.Zero)
            : 0;

    internal LinearExpression DetourCost => Hours * problem.Case.Prices.DetourPerKm * DetourKmPerHour;

    internal LinearExpression LostTripCost => Hours * (problem.Case.Prices.LostPerTrip ?? 0) * LostPerHour;

    internal LinearExpression ElectricityCost =>
        Hours * problem.Case.Prices.EnergyPerKwh * day.Day.ValueOf(Day.PriceProfile, Index) * purchaseKw;

    internal LinearExpression Penalties =>
        Hours
        * (
            Loads.Sum(load => load.Penalty(problem.Case.Prices))
            + Stations.Sum(station => station.Penalty(problem.Case.Prices))
        );

    /// <summary>The value of one of the day's profiles in this step.</summary>
    /// <exception cref="InputException">The day has no such profile.</exception>
    public double Profile(string name) =>
        name == Day.PriceProfile || day.Day.Profiles.ContainsKey(name)
            ? day.Day.ValueOf(name, Index)
            : throw new InputException(
                $"day '{day.Day.Name}'",
                $"It has no profile '{name}', which an added component uses. Add it to the day's profiles."
            );

    /// <summary>The power that vehicles draw at a site.</summary>
    public LinearExpression ChargingKw(string site) => StationAt(SiteNumber(site)).ChargingKw;

    /// <summary>The power that a site takes from the grid: charging less solar, storage and whatever any component injects there.</summary>
    public LinearExpression GridDrawKw(string site) => StationAt(SiteNumber(site)).DrawKw;

    /// <summary>Feeds power in behind a site's connection; a negative amount draws it.</summary>
    public void InjectAtSite(string site, LinearExpression kw)
    {
        var number = SiteNumber(site);
        StationAt(number).NetOutputKw += kw;
        PassOnToBus(number, kw);
    }

    /// <summary>Feeds power in at a bus; a negative amount draws it.</summary>
    public void InjectAtBus(string bus, LinearExpression kw) => Loads[problem.Feeder.IndexOf(bus)].NetKw -= kw;

    /// <summary>The station at one of the layout's sites.</summary>
    internal StationStep StationAt(int site) => Stations[Array.BinarySearch(day.Layout.Sites, site)];

    /// <summary>Adds the rows that must wait for all steps and all components.</summary>
    internal void Close(OperatingStep previous)
    {
        AddFeeder();
        foreach (var (site, station) in day.Layout.Sites.Zip(Stations))
        {
            if (problem.Recourse.SiteFeeders[site] is { } own)
            {
                Buy(
                    problem.Formulation.SiteConnection,
                    new GridStep(Model, own, [station.DrawKw], NetDemandKvar: [0], Upgraded: [])
                );
            }
        }

        foreach (var (station, before) in Stations.Zip(previous.Stations))
        {
            station.Close(before, Hours);
        }

        if (boughtMw is not null)
        {
            Model.Add("all_bought", boughtMw == purchaseKw / 1000);
        }
    }

    private void AddFeeder()
    {
        if (problem.Feeder.Buses.Count == 0)
        {
            return;
        }

        LinearExpression[] upgraded =
        [
            .. problem.FirstStage.Upgrades.Select(upgrade => upgrade is null ? 0 : day.Inputs.Stock(upgrade)),
        ];
        var grid = new GridStep(
            Model,
            problem.PlannedFeeder,
            [.. Loads.Select(load => load.NetKw)],
            [.. Loads.Select(load => load.NetKvar)],
            upgraded
        );
        Buy(problem.Formulation.Grid, grid with { HasLimits = problem.Formulation.GridLimits });
    }

    private void Buy(IGridModel model, GridStep grid)
    {
        var purchase = model.AddTo(grid);
        purchaseKw += purchase.BoughtKw;
        day.AddCost(Hours * purchase.CostPerHour);
    }

    private FlowStep AddFlow(int f)
    {
        var flow = problem.Traffic.Flows[f];
        var inputs = day.Inputs;
        var share = day.Day.ValueOf(flow.Profile, Index);
        var driven = share * inputs.Vehicles(f);
        var lost = LinearExpression.Zero;
        if (!problem.Siting.Coverage.IsComplete)
        {
            lost = Model.AddVariable($"lost[{flow.Name}]");
            Model.Add($"most_lost[{flow.Name}]", lost <= driven);
            driven -= lost;
        }

        var stops = flow.Choice.AddStops(Model, flow.Name, driven, place =>
            inputs.MostVehiclesAt(f, place).Select(most => share * most)
        );
        if (inputs.FewestStops(f) is { } fewest)
        {
            // A lost trip makes no stop, so it stands in for the most that σ can be.
            var mostStops = problem.FirstStage.Stops.Most(problem.FirstStage.Stops.ColumnOf(f, 0)!.Value);
            Model.Add($"fewest_stops[{flow.Name}]", stops.Charges.Sum() + mostStops * lost >= share * fewest);
        }

        return new FlowStep(flow, stops, driven, lost);
    }

    private StationStep AddStation(int site, ILookup<int, LinearExpression> stopsByPool)
    {
        var stocks = problem.FirstStage.Stations[site];
        var queues = stocks.Pools.Select(pool => new PoolDemand(
            pool.Class,
            day.Inputs.CapacityOf(pool),
            Wanted: stopsByPool[problem.Siting.PoolAt(site, pool.Class.Number)].Sum()
        ));
        var station = new StationStep(
            Model,
            day.Inputs.AssetsOf(stocks),
            queues,
            day.Day.ValueOf(stocks.Site.Profile, Index)
        );
        PassOnToBus(site, station.NetOutputKw);
        return station;
    }

    private void PassOnToBus(int site, LinearExpression kw)
    {
        if (problem.Traffic.Sites[site].HasBus)
        {
            InjectAtBus(problem.Traffic.Sites[site].Bus, kw);
        }
    }

    private int SiteNumber(string site)
    {
        var number = problem.Traffic.Index.IndexOf(site);
        return number >= 0 ? number : throw new ArgumentException($"The case has no site '{site}'.", nameof(site));
    }
}
