namespace FcsPlanning.Modeling;

/// <summary>Reads one step's operation from the values of a day's columns, inputs first. Immutable.</summary>
internal sealed class StepReader(OperatingStep step, Feeder feeder)
{
    public LinearForm Cost { get; } = (step.ElectricityCost + step.Penalties + step.LostTripCost).ToForm();

    public LinearForm LostPerHour { get; } = step.LostPerHour.ToForm();

    public LinearForm ServedKw { get; } = step.Stations.Sum(station => station.ChargingKw).ToForm();

    public LinearForm UnservedKw { get; } = step.Stations.Sum(station => station.UnservedKw).ToForm();

    /// <summary>Load that is shed; generation that is cut back is not.</summary>
    public LinearForm ShedKw { get; } = step.Loads.Where(load => !load.Generates).Sum(load => load.ShedKw).ToForm();

    public LinearForm[] BusKw { get; } = Array.ConvertAll(step.Loads, load => load.NetKw.ToForm());

    public LinearForm[] BusKvar { get; } = Array.ConvertAll(step.Loads, load => load.NetKvar.ToForm());

    public LinearForm[] SquaredVoltages { get; } =
    [.. feeder.Buses.Select((_, bus) => step.Grid.SquaredVoltage(bus).ToForm())];

    public LinearForm[] FlowsKw { get; } =
    [.. feeder.Branches.Select((_, branch) => step.Grid.FlowKw(branch).ToForm())];

    public LinearForm[] FlowsKvar { get; } =
    [.. feeder.Branches.Select((_, branch) => step.Grid.FlowKvar(branch).ToForm())];
}
