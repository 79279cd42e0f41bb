namespace FcsPlanning.Modeling;

/// <summary>One bus's load in one step, and the part of it that is shed.</summary>
internal sealed class BusLoad
{
    public BusLoad(ModelScope model, Bus bus, double profile, LinearExpression growth)
    {
        var size = Math.Max(Math.Abs(bus.LoadKw), Math.Abs(bus.LoadKvar));
        Generates = bus.LoadKw * profile < 0;
        if (size == 0)
        {
            return;
        }

        // The variable is ζ times the load in MW, so that its coefficients are the same at every hour.
        var shed = model.AddVariable($"shed_mw[{bus.Id}]");
        model.Add($"most_shed[{bus.Id}]", shed <= size / 1000 * Math.Abs(profile) * growth);
        var shedFactor = (profile < 0 ? -1000 : 1000) / size * shed;
        LoadKw = bus.LoadKw * profile * growth;
        ShedKw = bus.LoadKw * shedFactor;
        NetKw = LoadKw - ShedKw;
        NetKvar = bus.LoadKvar * (profile * growth - shedFactor);
    }

    public bool Generates { get; }

    public LinearExpression LoadKw { get; } = 0;

    /// <summary>ζ · Pload, which is negative where generation is cut back.</summary>
    public LinearExpression ShedKw { get; } = 0;

    /// <summary>What the bus takes from the grid, its stations included.</summary>
    public LinearExpression NetKw { get; set; } = 0;

    public LinearExpression NetKvar { get; } = 0;

    public LinearExpression Penalty(Prices prices) =>
        (Generates ? -prices.CurtailmentPerKwh : prices.SheddingPerKwh) * ShedKw;
}
