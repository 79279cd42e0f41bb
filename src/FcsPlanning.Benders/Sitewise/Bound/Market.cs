namespace FcsPlanning.Benders;

/// <summary>
/// One period with a price on every stop and every kWh on a feeder, which parts the sites from the trips and from each
/// other. The bound holds for any such prices. Costs are present values. Immutable.
/// </summary>
internal sealed class Market
{
    // By site and by state, less the closed one.
    private readonly SiteValue[][] valueOfSite;
    private readonly double[] rents;

    public Market(Year year, YearPrices prices, ISolver solver, CancellationToken cancellationToken)
    {
        Tariff = new Tariff(year, prices);
        Histories = new Histories(year.Problem.Siting);
        rents = [.. year.Problem.FirstStage.Stations.Select(station => year.Rent(station.Open, 1))];
        var kinds = SiteKind.Of(year.Problem);
        var states = Enumerable.Range(Histories.Closed + 1, Histories.States - 1);
        var values = Array.ConvertAll(kinds, kind => states.Select(state => ValueOf(kind, state)).ToArray());
        valueOfSite = Array.ConvertAll(SiteKind.NumbersOf(kinds), kind => values[kind]);

        OtherLoadCost =
            year.Weight
            * prices
                .FeederPerKwh.Select(
                    (perKwh, j) =>
                        Outlook.Weights[j]
                        * year.Hours.Select((hour, h) => hour.PerYear * LoadCost(hour, perKwh[h])).Sum()
                )
                .Sum();

        SiteValue ValueOf(SiteKind kind, int state) =>
            new(year, kind, vehicles => Histories.IsOpen(state, vehicles.Number), prices, solver, cancellationToken);
    }

    public Histories Histories { get; }

    public Tariff Tariff { get; }

    public Year Year => Tariff.Year;

    public Outlook Outlook => Tariff.Outlook;

    /// <summary>The least that the feeders' other loads cost.</summary>
    public double OtherLoadCost { get; }

    /// <summary>What a station that serves nobody costs on average, above zero: the scale of tolls.</summary>
    public double IdleStationCost =>
        Math.Max(
            Tolerances.LeastDivisor,
            Enumerable
                .Range(0, valueOfSite.Length)
                .Average(site => Math.Abs(SiteCost(site, Histories.Full, level: 0).Cost))
        );

    /// <summary>The least that an open station costs beyond its takings at a price level, and how that changes with the level.</summary>
    public (double Cost, double Slope) SiteCost(int site, int state, double level)
    {
        var (value, slope) = valueOfSite[site][state - 1].At(level);
        return (Year.Weight * (rents[site] + value), Year.Weight * slope);
    }

    /// <summary>Each load is bought or shed, and each generator sells or is cut back, whichever costs less.</summary>
    private double LoadCost(Hour hour, double perKwh)
    {
        var planning = Year.Problem.Case;
        return Year.Problem.Feeder.Buses.Sum(bus =>
        {
            var kw = planning.Horizon.LoadGrowth[Year.Period + 1] * bus.LoadKw * hour[bus.Profile];
            return Math.Min(
                perKwh * kw,
                kw >= 0 ? planning.Prices.SheddingPerKwh * kw : -planning.Prices.CurtailmentPerKwh * kw
            );
        });
    }
}
