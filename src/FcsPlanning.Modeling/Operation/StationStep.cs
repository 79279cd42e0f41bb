namespace FcsPlanning.Modeling;

/// <summary>One station in one step. Variables are in MW and MWh; expressions named Kw are in kW.</summary>
internal sealed class StationStep
{
    private const double Kilo = 1000;

    private readonly ModelScope model;
    private readonly StationStocks station;

    public StationStep(
        ModelScope model,
        StationStocks station,
        DayInputs inputs,
        LinearExpression wanted,
        double sunshine,
        double chargeKwh
    )
    {
        (this.model, this.station) = (model, station);
        var (node, storage) = (station.Site.Node, station.Design.Storage);

        var (served, unserved) = (model.AddVariable($"served[{node}]"), model.AddVariable($"unserved[{node}]"));
        model.Add($"arrivals[{node}]", served + unserved == wanted);
        model.Add($"service[{node}]", served <= inputs.Capacity(station));
        (ChargingKw, UnservedKw) = (chargeKwh * served, chargeKwh * unserved);

        var availableKw = sunshine * inputs.Stock(station.Solar);
        CurtailedKw = station.Solar.Asset.Max > 0 ? Kilo * Limited("curtailed_mw", availableKw / Kilo) : 0;
        SolarKw = availableKw - CurtailedKw;

        var size = inputs.Stock(station.Storage) / Kilo;
        (Charge, Discharge, Level) = HasStorage
            ? (
                Limited("charge_mw", storage.ChargeRate * size),
                Limited("discharge_mw", storage.DischargeRate * size),
                Limited("level_mwh", size)
            )
            : (LinearExpression.Zero, LinearExpression.Zero, LinearExpression.Zero);
        NetOutputKw = SolarKw + Kilo * (Discharge - Charge) - ChargingKw;
    }

    public LinearExpression ChargingKw { get; }

    public LinearExpression UnservedKw { get; }

    public LinearExpression SolarKw { get; }

    public LinearExpression CurtailedKw { get; }

    public LinearExpression Charge { get; }

    public LinearExpression Discharge { get; }

    public LinearExpression Level { get; }

    public LinearExpression NetOutputKw { get; set; }

    private bool HasStorage => station.Storage.Asset.Max > 0;

    public LinearExpression Penalty(Prices prices) =>
        prices.UnservedPerKwh * UnservedKw + prices.CurtailmentPerKwh * CurtailedKw;

    public void CarryStorageFrom(StationStep before, double hours)
    {
        if (HasStorage)
        {
            var storage = station.Design.Storage;
            model.Add(
                $"storage[{station.Site.Node}]",
                Level
                    == before.Level
                        + (storage.ChargeEfficiency * Charge - Discharge / storage.DischargeEfficiency) * hours
            );
        }
    }

    private Variable Limited(string name, LinearExpression most)
    {
        var variable = model.AddVariable($"{name}[{station.Site.Node}]");
        model.Add($"most_{variable.LocalName}", variable <= most);
        return variable;
    }
}
