namespace FcsPlanning.Modeling;

/// <summary>What a station has to operate with. Each part may be a number, an input or a decision.</summary>
/// <param name="Node">Its site.</param>
/// <param name="Capacity">The vehicles an hour that its chargers serve.</param>
/// <param name="Battery">How its storage behaves.</param>
internal sealed record StationAssets(string Node, LinearExpression Capacity, StorageDesign Battery)
{
    /// <summary>Null where none can stand.</summary>
    public LinearExpression? SolarKw { get; init; }

    /// <summary>Null where none can stand.</summary>
    public LinearExpression? StorageKwh { get; init; }

    public LinearExpression? ConnectionKw { get; init; }

    public LinearExpression? ContractedKw { get; init; }

    /// <summary>Only a site on a feeder can.</summary>
    public bool MayExport { get; init; }
}

/// <summary>One station in one step. Variables are in MW and MWh; expressions named Kw are in kW.</summary>
internal sealed class StationStep
{
    private const double Kilo = 1000;

    private readonly ModelScope model;
    private readonly StationAssets station;
    private Variable? draw;

    public StationStep(
        ModelScope model,
        StationAssets station,
        LinearExpression wanted,
        double sunshine,
        double chargeKwh
    )
    {
        this.model = model;
        this.station = station;

        var served = model.AddVariable($"served[{station.Node}]");
        var unserved = model.AddVariable($"unserved[{station.Node}]");
        model.Add($"arrivals[{station.Node}]", served + unserved == wanted);
        model.Add($"service[{station.Node}]", served <= station.Capacity);
        ChargingKw = chargeKwh * served;
        UnservedKw = chargeKwh * unserved;

        if (station.SolarKw is { } panels)
        {
            CurtailedKw = Kilo * Limited("curtailed_mw", sunshine * panels / Kilo);
            SolarKw = sunshine * panels - CurtailedKw;
        }

        if (station.StorageKwh is { } size)
        {
            Charge = Limited("charge_mw", station.Battery.ChargeRate * size / Kilo);
            Discharge = Limited("discharge_mw", station.Battery.DischargeRate * size / Kilo);
            Level = Limited("level_mwh", size / Kilo);
        }

        NetOutputKw = SolarKw + Kilo * (Discharge - Charge) - ChargingKw;
    }

    public LinearExpression ChargingKw { get; }

    public LinearExpression UnservedKw { get; }

    public LinearExpression SolarKw { get; } = LinearExpression.Zero;

    public LinearExpression CurtailedKw { get; } = LinearExpression.Zero;

    public LinearExpression Charge { get; } = LinearExpression.Zero;

    public LinearExpression Discharge { get; } = LinearExpression.Zero;

    public LinearExpression Level { get; } = LinearExpression.Zero;

    public LinearExpression NetOutputKw { get; set; }

    /// <summary>A variable that <see cref="Close"/> ties to the net output, so it counts what is injected later too.</summary>
    public LinearExpression DrawKw => Kilo * Draw;

    private Variable Draw =>
        draw ??= model.AddVariable($"draw_mw[{station.Node}]", station.MayExport ? double.NegativeInfinity : 0);

    public LinearExpression Penalty(Prices prices) =>
        prices.UnservedPerKwh * UnservedKw + prices.CurtailmentPerKwh * CurtailedKw;

    /// <summary>Adds the rows that must wait for the step before, and for all that is injected.</summary>
    public void Close(StationStep before, double hours)
    {
        if (station.StorageKwh is not null)
        {
            var battery = station.Battery;
            model.Add(
                $"storage[{station.Node}]",
                Level
                    == before.Level
                        + (battery.ChargeEfficiency * Charge - Discharge / battery.DischargeEfficiency) * hours
            );
        }

        if (station.ConnectionKw is { } connection)
        {
            model.Add($"connection_limit[{station.Node}]", Draw <= connection / Kilo);
        }

        if (station.ContractedKw is { } contracted)
        {
            model.Add($"contract_limit[{station.Node}]", Draw <= contracted / Kilo);
        }

        if (draw is not null || !station.MayExport)
        {
            model.Add($"draw[{station.Node}]", Draw == -NetOutputKw / Kilo);
        }
    }

    private Variable Limited(string name, LinearExpression most)
    {
        var variable = model.AddVariable($"{name}[{station.Node}]");
        model.Add($"most_{variable.LocalName}", variable <= most);
        return variable;
    }
}
