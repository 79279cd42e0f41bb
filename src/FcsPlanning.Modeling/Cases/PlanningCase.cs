namespace FcsPlanning.Modeling;

/// <summary>Everything that a plan is made from. It mirrors the case file; derive a what-if with <c>with</c>.</summary>
public sealed record PlanningCase
{
    /// <summary>A short name for reports.</summary>
    public string? Name { get; init; }

    /// <summary>What the case is, and where its data come from.</summary>
    public string? Description { get; init; }

    /// <summary>What reports call its money, such as <c>EUR</c>; null for nothing.</summary>
    public string? Currency { get; init; }

    /// <summary>The planning periods.</summary>
    public required Horizon Horizon { get; init; }

    /// <summary>The electric vehicle.</summary>
    public required Vehicle Vehicle { get; init; }

    /// <summary>Further classes of vehicles by name, each with chargers of its own; null for none.</summary>
    public IReadOnlyDictionary<string, Vehicle>? Vehicles { get; init; }

    /// <summary>The price of energy, and the penalties.</summary>
    public Prices Prices { get; init; } = new();

    /// <summary>What a station costs and holds, unless its site says otherwise.</summary>
    public StationDesign Station { get; init; } = new();

    /// <summary>How EVs spread.</summary>
    public required Adoption Adoption { get; init; }

    /// <summary>Names and places of road nodes. A node need not be listed.</summary>
    public IReadOnlyList<Node> Nodes { get; init; } = [];

    /// <summary>The road network.</summary>
    public required IReadOnlyList<Road> Roads { get; init; }

    /// <summary>Where a station may stand.</summary>
    public required IReadOnlyList<Site> Sites { get; init; }

    /// <summary>The traffic.</summary>
    public required IReadOnlyList<Trip> Trips { get; init; }

    /// <summary>Laws on the spacing of stations.</summary>
    public IReadOnlyList<SpacingRule> Rules { get; init; } = [];

    /// <summary>The distribution grid; <see cref="PowerGrid.None"/> if no site has a bus.</summary>
    public PowerGrid Grid { get; init; } = PowerGrid.None;

    /// <summary>The days that stand for a year.</summary>
    public required IReadOnlyList<Day> Days { get; init; }

    /// <summary>The classes in the order in which a problem numbers them: null for the default, and then the others by name.</summary>
    internal string?[] ClassNames => [null, .. (Vehicles?.Keys ?? []).Order(StringComparer.Ordinal)];

    /// <summary>The same case with every trip's vehicles, and every district's incentive, times a factor.</summary>
    public PlanningCase Scaled(double traffic = 1, double incentive = 1)
    {
        var districts = Adoption.Districts.ToDictionary(
            district => district.Key,
            district => district.Value with { Incentive = incentive * district.Value.Incentive }
        );
        return this with
        {
            Trips = [.. Trips.Select(trip => trip with { VehiclesPerDay = traffic * trip.VehiclesPerDay })],
            Adoption = Adoption with { Districts = districts },
        };
    }

    /// <summary>The same case with lists of its own, which later changes to this one's do not reach.</summary>
    public PlanningCase Snapshot() => CaseCopy.Of(this);

    /// <summary>The roads, ready to find routes on.</summary>
    public RoadNetwork BuildRoadNetwork() => new(Roads, Nodes.Where(node => node.IsZone).Select(node => node.Id));

    /// <summary>The chargers of a class at a site. A site's own figures are for the default class, which null stands for.</summary>
    public ChargerDesign ChargerAt(Site site, string? vehicle)
    {
        ArgumentNullException.ThrowIfNull(site);
        if (vehicle is not null)
        {
            return VehicleOf(vehicle).Charger ?? Station.Charger;
        }

        // Beside other classes, a plan tells a closed default pool by its having no charger.
        var charger = site.Adapt(Station).Charger;
        return Vehicles is { Count: > 0 } ? charger with { Min = Math.Max(1, charger.Min) } : charger;
    }

    /// <summary>The vehicle of a class; the default one for null.</summary>
    /// <exception cref="InputException">The case has no such class.</exception>
    public Vehicle VehicleOf(string? name)
    {
        if (name is null)
        {
            return Vehicle;
        }

        return Vehicles?.GetValueOrDefault(name)
            ?? throw new InputException(
                $"vehicle '{name}'",
                "The case has no such class. Add it to vehicles, with its range, consumption and charger."
            );
    }

    /// <summary>The least coverage of a period, counted from 1.</summary>
    internal double MinCoverage(int period) => Horizon.MinCoverage?[period] ?? (Prices.LostPerTrip is null ? 1 : 0);
}

/// <summary>The planning periods.</summary>
/// <param name="Periods">How many there are.</param>
/// <param name="YearsPerPeriod">The length of each.</param>
/// <param name="InterestRate">The yearly rate, such as 0.06.</param>
public sealed record Horizon(int Periods, int YearsPerPeriod, double InterestRate)
{
    // Below it, the annuity formula loses more digits than the interest is worth.
    private const double LeastInterest = 1e-9;

    /// <summary>The calendar year in which the first period begins, for reports; null to count years from 1.</summary>
    public int? FirstYear { get; init; }

    /// <summary>The factor on all traffic.</summary>
    public PerPeriod TrafficGrowth { get; init; } = 1;

    /// <summary>The factor on all grid loads.</summary>
    public PerPeriod LoadGrowth { get; init; } = 1;

    /// <summary>The most that the new assets of a period may cost, at their full prices; null for no limit.</summary>
    public PerPeriod? CapitalBudget { get; init; }

    /// <summary>
    /// The least share, by vehicles, of the trips that need a charge which must be drivable. Null stands for 1, or for 0 with
    /// <see cref="Prices.LostPerTrip"/>, which any share below 1 needs.
    /// </summary>
    public PerPeriod? MinCoverage { get; init; }

    /// <summary>D(γ): the present value of one unit a year throughout a period, counted from 1.</summary>
    public double Weight(int period) =>
        Enumerable
            .Range((period - 1) * YearsPerPeriod + 1, YearsPerPeriod)
            .Sum(year => Math.Pow(1 + InterestRate, -year));

    /// <summary>The yearly rent of an asset.</summary>
    public double Rent(double price, double lifeYears) =>
        InterestRate < LeastInterest
            ? price / lifeYears
            : price * InterestRate / (1 - Math.Pow(1 + InterestRate, -lifeYears));
}

/// <summary>The price of energy, and the penalties.</summary>
public sealed record Prices
{
    /// <summary>Energy from the main grid, before a day's <c>price</c> profile.</summary>
    public double EnergyPerKwh { get; init; } = 0.094;

    /// <summary>The penalty for charging that is wanted and not given.</summary>
    public double UnservedPerKwh { get; init; } = 100;

    /// <summary>The penalty for generation that is cut back.</summary>
    public double CurtailmentPerKwh { get; init; } = 30;

    /// <summary>The penalty for grid load that is shed.</summary>
    public double SheddingPerKwh { get; init; } = 50;

    /// <summary>The cost of each electric trip that is not driven; null if none may be lost.</summary>
    public double? LostPerTrip { get; init; }

    /// <summary>The yearly price of each kW that a site contracts, and may not draw more than; null for no contracts.</summary>
    public double? DemandPerKwYear { get; init; }

    /// <summary>The cost of each km that a vehicle drives beyond its main route.</summary>
    public double DetourPerKm { get; init; }
}
