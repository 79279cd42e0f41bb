namespace FcsPlanning.Modeling;

/// <summary>A valid case as a two-stage problem: invest, then operate under the worst distribution. Immutable, and safe to share.</summary>
public sealed class PlanningProblem
{
    // In charges' worth of energy. A price per lost trip beyond this only says "never", and tells nothing of the total.
    private const double MostRoughLoss = 100;
    private const int TripsWorthThreads = 5000;

    private PlanningProblem(
        PlanningCase planning,
        Formulation formulation,
        Traffic traffic,
        Siting siting,
        AdoptionModel adoption,
        DistributionSet[] sets
    )
    {
        Siting = siting;
        Case = planning;
        Formulation = formulation;
        Traffic = traffic;
        Adoption = adoption;
        Sets = sets;
        Feeder = Feeder.InOrderOfIds(planning.Grid);
        var sorted = planning
            .Days.Index()
            .OrderBy(day => day.Item.Name, StringComparer.Ordinal)
            .ThenBy(day => (day.Item.DaysPerYear, day.Item.Profiles.Values.Sum(profile => profile.Sum())))
            .ToList();
        Days = [.. sorted.Select(day => day.Item)];
        DaysAsListed = [.. Days.Index().OrderBy(day => sorted[day.Index].Index)];
        ChargeKwh = planning.Vehicle.RangeKm * planning.Vehicle.KwhPerKm / planning.Station.Charger.Efficiency;
        Service = ServiceCurveOf(planning, ChargeKwh);
        MoneyUnit = RoughCost() is > 0 and var cost ? cost / RoughCostInUnits : 1;
        FirstStage = new FirstStage(this);
        Recourse = new Recourse(this);
    }

    /// <summary>The case.</summary>
    public PlanningCase Case { get; }

    /// <summary>Money is scaled so that any case costs about this much inside the solver, whatever its currency.</summary>
    internal static double RoughCostInUnits => 1e5;

    internal Formulation Formulation { get; }

    internal Traffic Traffic { get; }

    internal Siting Siting { get; }

    internal AdoptionModel Adoption { get; }

    internal DistributionSet[] Sets { get; }

    internal Feeder Feeder { get; }

    /// <summary>In an order that does not depend on how the case was written.</summary>
    internal Day[] Days { get; }

    /// <summary>The days in the case's order, each with its place in <see cref="Days"/>.</summary>
    internal (int Index, Day Item)[] DaysAsListed { get; }

    /// <summary>e: what one full charge draws from the grid.</summary>
    internal double ChargeKwh { get; }

    internal ServiceCurve Service { get; }

    /// <summary>The currency that one unit of a model's objective stands for.</summary>
    internal double MoneyUnit { get; }

    internal FirstStage FirstStage { get; }

    internal Recourse Recourse { get; }

    internal int Periods => Case.Horizon.Periods;

    internal int Scenarios => Adoption.Scenarios.Count;

    /// <summary>The paper's single-level MILP, for a strategy of your own or for export. A solve that builds it states its dual limit in the result.</summary>
    /// <param name="dualLimit">The limit on the ambiguity set's dual variables, in currency a year; by default ten times a rough total cost.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">The model would not fit in memory.</exception>
    public SingleLevelModel BuildSingleLevelModel(
        double? dualLimit = null,
        CancellationToken cancellationToken = default
    )
    {
        var model = SingleLevelModel.Extensive(this, dualLimit, cancellationToken);
        SingleLevelModel.OnBuilt.Value?.Invoke(model);
        return model;
    }

    /// <summary>Validates the case, and composes the problem.</summary>
    /// <param name="planning">The case.</param>
    /// <param name="formulation">The variant.</param>
    /// <param name="solver">Checks that some plan has a distribution; null skips that check.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    internal static PlanningProblem Compose(
        PlanningCase planning,
        Formulation formulation,
        ISolver? solver,
        CancellationToken cancellationToken
    )
    {
        FaultList faults = [];
        Limits.CheckCounts(planning, faults);
        faults.ThrowIfAny();
        DemandChecks.CheckTraffic(planning, faults);
        StationChecks.Check(planning, faults);
        SupplyChecks.CheckGrid(planning, faults);
        SupplyChecks.CheckDays(planning, faults);

        // Routes need sound roads, and ambiguity sets sound adoption, but neither waits for the rest.
        var before = faults.Count;
        DemandChecks.CheckAdoption(planning, faults);
        var adoptionIsSound = faults.Count == before;
        before = faults.Count;
        DemandChecks.CheckRoads(planning, faults);
        if (faults.Count > before)
        {
            faults.ThrowIfAny();
        }

        var traffic = Traffic.Route(planning, faults, cancellationToken);
        before = faults.Count;
        Limits.CheckModelSize(planning, traffic, faults);
        DemandChecks.CheckCoverage(planning, faults);
        var siting = new Siting(planning, traffic);
        if (faults.Count == 0)
        {
            CoverageCheck.Check(siting, faults);
        }

        var sitesAreSound = Enumerable.Range(0, siting.Sites).All(site => siting.Earliest(site) <= siting.Latest(site));
        if (!adoptionIsSound || !sitesAreSound || faults.Count > before)
        {
            faults.ThrowIfAny();
        }

        var (adoption, sets) = SetsOf(planning, formulation, traffic);
        cancellationToken.ThrowIfCancellationRequested();
        if (solver is not null)
        {
            AmbiguityCheck.Check(siting, sets, solver, faults, cancellationToken);
        }

        faults.ThrowIfAny();
        return new PlanningProblem(planning, formulation, traffic, siting, adoption, sets);
    }

    internal static (AdoptionModel Adoption, DistributionSet[] Sets) SetsOf(
        PlanningCase planning,
        Formulation formulation,
        Traffic traffic
    )
    {
        var periods = planning.Horizon.Periods;
        var adoption = new AdoptionModel(
            planning.Adoption,
            formulation.Diffusion,
            periods,
            traffic.Sites.Count,
            [.. traffic.Trips.Select(q => new AdoptionTrip(q.Trip.Id, q.Trip.District, [.. q.SitesOnRoute.Order()]))]
        );
        // Nothing says that a user's parts can be called on several threads at once.
        var isWorthThreads = formulation.HasBuiltInSet && traffic.Trips.Count >= TripsWorthThreads;
        DistributionSet SetOf(int period) => adoption.SetOf(period, formulation.Ambiguity, formulation.Support);
        var numbers = Enumerable.Range(1, periods);
        return (
            adoption,
            isWorthThreads
                ? SolverTeam.Wait(numbers.Select(period => Task.Run(() => SetOf(period))))
                : [.. numbers.Select(SetOf)]
        );
    }

    /// <summary>A day's name, or else its number in the case.</summary>
    internal string NameOf(Day day) =>
        day.Name ?? Invariant($"{DaysAsListed.TakeWhile(other => !ReferenceEquals(other.Item, day)).Count() + 1}");

    /// <summary>D(γ), for a period counted from 0 as everywhere inside.</summary>
    internal double Weight(int period) => Case.Horizon.Weight(period + 1);

    private static ServiceCurve ServiceCurveOf(PlanningCase planning, double chargeKwh)
    {
        var station = planning.Station;
        var chargers = planning
            .Sites.Select(site => site.Adapt(station).Charger)
            .DefaultIfEmpty(station.Charger)
            .ToList();
        return station.Service.Breakpoints is { } breakpoints
            ? new ServiceCurve(breakpoints)
            : ServiceCurve.ForQueue(
                chargers.Min(c => c.Min),
                chargers.Max(c => c.Max),
                chargeKwh / station.Charger.Kw,
                (station.Service.MaxMeanWaitMinutes ?? 10) / 60
            );
    }

    private double RoughCost()
    {
        var horizon = Case.Horizon;
        var station = Case.Station;
        var loadKwh = Days.Sum(day =>
            day.DaysPerYear
            * day.HoursPerStep
            * Feeder.Buses.Sum(bus =>
                Math.Abs(bus.LoadKw) * Enumerable.Range(0, day.Steps).Sum(t => Math.Abs(day.ValueOf(bus.Profile, t)))
            )
        );
        var electricTrips =
            365 * Traffic.Trips.Sum(q => q.Trip.VehiclesPerDay * Case.Adoption.Districts[q.Trip.District].Initial);
        var chargingKwh = ChargeKwh * electricTrips;

        // Few trips are lost where that is dear, and in a study of coverage alone they are the whole cost.
        var lost =
            0.1
            * electricTrips
            * Math.Min(Case.Prices.LostPerTrip ?? 0, MostRoughLoss * (1 + Case.Prices.EnergyPerKwh * ChargeKwh));
        var rent =
            Traffic.Sites.Count
            * horizon.Rent(station.Cost + station.Charger.Cost * Math.Max(1, station.Charger.Min), station.LifeYears);
        return Enumerable.Range(0, Periods).Sum(Weight)
            * (Case.Prices.EnergyPerKwh * (loadKwh + chargingKwh) + lost + rent / 2);
    }
}
