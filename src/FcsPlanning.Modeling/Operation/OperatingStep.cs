namespace FcsPlanning.Modeling;

/// <summary>One step of a day: vehicles, stations and the grid.</summary>
public sealed class OperatingStep
{
    private readonly OperatingDay day;
    private readonly PlanningProblem problem;

    internal OperatingStep(OperatingDay day, int index)
    {
        (this.day, problem, Index) = (day, day.Problem, index);
        Model = day.Model.Within($"t{index + 1}");
        Grid = new DistFlow(Model, problem.Feeder);
        Loads =
        [
            .. problem.Feeder.Buses.Select(bus => new BusLoad(
                Model,
                bus,
                day.Day.ValueOf(bus.Profile, index),
                day.Inputs.LoadGrowth
            )),
        ];
        Charges = [.. problem.Traffic.Flows.Select(AddStops)];
        var wanted = problem
            .Traffic.Flows.SelectMany((flow, f) => flow.Sites.Zip(Charges[f]))
            .ToLookup(stop => stop.First, stop => stop.Second);
        Stations =
        [
            .. problem.FirstStage.Stations.Select(
                (station, i) =>
                    new StationStep(
                        Model,
                        station,
                        day.Inputs,
                        wanted[i].Sum(),
                        day.Day.ValueOf(station.Site.Profile, index),
                        problem.ChargeKwh
                    )
            ),
        ];
        foreach (var (station, site) in Stations.Zip(problem.Traffic.Sites))
        {
            InjectAtBus(site.Bus, station.NetOutputKw);
        }
    }

    /// <summary>The step's place in the day, from 0.</summary>
    public int Index { get; }

    /// <summary>Its length.</summary>
    public double Hours => day.Day.HoursPerStep;

    /// <summary>Where its variables and constraints go. Give them the same names in every step.</summary>
    public ModelScope Model { get; }

    /// <summary>The power that all sources buy from the main grid.</summary>
    public LinearExpression BoughtKw => Grid.BoughtKw;

    internal DistFlow Grid { get; }

    internal BusLoad[] Loads { get; }

    /// <summary>y by flow and by the flow's sites.</summary>
    internal LinearExpression[][] Charges { get; }

    internal StationStep[] Stations { get; }

    internal LinearExpression ElectricityCost =>
        Hours * problem.Case.Prices.EnergyPerKwh * day.Day.ValueOf(Day.PriceProfile, Index) * BoughtKw;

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
    public LinearExpression ChargingKw(string site) => Stations[SiteNumber(site)].ChargingKw;

    /// <summary>The power that a site takes from the grid: charging less solar, storage and whatever has been injected there so far.</summary>
    public LinearExpression GridDrawKw(string site) => -Stations[SiteNumber(site)].NetOutputKw;

    /// <summary>Feeds power in behind a site's connection; a negative amount draws it.</summary>
    public void InjectAtSite(string site, LinearExpression kw)
    {
        var number = SiteNumber(site);
        Stations[number].NetOutputKw += kw;
        InjectAtBus(problem.Traffic.Sites[number].Bus, kw);
    }

    /// <summary>Feeds power in at a bus; a negative amount draws it.</summary>
    public void InjectAtBus(string bus, LinearExpression kw) => Loads[problem.Feeder.IndexOf(bus)].NetKw -= kw;

    /// <summary>Adds the rows that must wait for all steps and all components.</summary>
    internal void Close(OperatingStep previous)
    {
        foreach (var (station, before) in Stations.Zip(previous.Stations))
        {
            station.CarryStorageFrom(before, Hours);
        }

        Grid.Balance(bus => Loads[bus].NetKw, bus => Loads[bus].NetKvar);
        if (problem.Formulation.GridLimits)
        {
            Grid.Limit(branch => problem.FirstStage.Upgrades[branch] is { } upgrade ? day.Inputs.Stock(upgrade) : 0);
        }
    }

    private LinearExpression[] AddStops(Flow flow, int f)
    {
        var (inputs, share) = (day.Inputs, day.Day.ValueOf(flow.Profile, Index));
        var charges = flow.Rule.AddStops(Model, flow.Name, share * inputs.Vehicles(f), site =>
            inputs.MostVehiclesAt(f, site).Select(most => share * most)
        );
        if (inputs.FewestStops(f) is { } fewest)
        {
            Model.Add($"fewest_stops[{flow.Name}]", charges.Sum() >= share * fewest);
        }

        return charges;
    }

    private int SiteNumber(string site) =>
        Array.FindIndex(problem.FirstStage.Stations, station => station.Site.Node == site) is >= 0 and var number
            ? number
            : throw new ArgumentException($"The case has no site '{site}'.", nameof(site));
}
