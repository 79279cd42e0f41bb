namespace FcsPlanning.Benders;

/// <summary>One step of one day, and the hours of a year that it stands for.</summary>
internal readonly record struct Hour(Day Day, int Step)
{
    public double PerYear => Day.DaysPerYear * Day.HoursPerStep;

    public double this[string profile] => Day.ValueOf(profile, Step);
}

/// <summary>The traffic of one class of vehicles that follows one profile through the day.</summary>
internal readonly record struct TrafficStream(string Profile, VehicleClass Class)
{
    /// <summary>Those of a problem's flows.</summary>
    public static TrafficStream[] In(PlanningProblem problem) =>
        [.. problem.Traffic.Flows.Select(flow => Of(problem, flow)).Distinct()];

    public static TrafficStream Of(PlanningProblem problem, Flow flow) =>
        new(flow.Profile, problem.Classes[flow.Class]);
}

/// <summary>A year of one period, counted from 0, as a single site sees it. Immutable.</summary>
/// <param name="problem">The problem.</param>
/// <param name="period">The period.</param>
/// <param name="capitalCharge">A yearly surcharge on each unit of money invested, by which a plan is steered into a budget.</param>
internal sealed class Year(PlanningProblem problem, int period, double capitalCharge = 0)
{
    public PlanningProblem Problem => problem;

    public int Period => period;

    /// <summary>D(γ).</summary>
    public double Weight { get; } = problem.Weight(period);

    /// <summary>All steps of all days, in order.</summary>
    public Hour[] Hours { get; } =
    [.. problem.Days.SelectMany(day => Enumerable.Range(0, day.Steps).Select(step => new Hour(day, step)))];

    public TrafficStream[] Streams { get; } = TrafficStream.In(problem);

    /// <summary>Infinite where no trip may be lost.</summary>
    public double LostPerTrip => problem.Case.Prices.LostPerTrip ?? double.PositiveInfinity;

    public double UnservedPerVehicle(VehicleClass vehicles) => problem.Case.Prices.UnservedPerKwh * vehicles.ChargeKwh;

    /// <summary>What a vehicle costs for which a station has no room.</summary>
    public double OverflowPerVehicle(VehicleClass vehicles) => Math.Min(UnservedPerVehicle(vehicles), LostPerTrip);

    /// <summary>The vehicles of a class that stop in an hour, given the stops a day by stream.</summary>
    public double Arrivals(VehicleClass vehicles, Hour hour, double[] stopsPerDay) =>
        Streams.Zip(stopsPerDay, (stream, stops) => stream.Class == vehicles ? stops * hour[stream.Profile] : 0).Sum();

    /// <summary>The trips a year of one vehicle a day.</summary>
    public double TripsPerYear(string profile) => Hours.Sum(hour => hour.PerYear * hour[profile]);

    public double EnergyPerKwh(Hour hour) => problem.Case.Prices.EnergyPerKwh * hour[Day.PriceProfile];

    /// <summary>The yearly rent of one more unit.</summary>
    public double Rent(Asset asset) => Rent(asset.Price, asset.LifeYears);

    public double Rent(GridConnection? connection) =>
        Rent(connection?.Cost ?? 0, problem.Case.Station.Substation.LifeYears);

    /// <summary>The rent of a stock, of which what already stands is free.</summary>
    public double Rent(AssetStock stock, double amount) => Rent(stock.Asset) * (amount - stock.Asset.Existing);

    private double Rent(double price, double lifeYears) =>
        problem.Case.Horizon.Rent(price, lifeYears) + capitalCharge * price;
}
