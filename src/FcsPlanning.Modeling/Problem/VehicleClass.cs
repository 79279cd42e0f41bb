namespace FcsPlanning.Modeling;

/// <summary>A class of vehicles, with what follows from its figures and its chargers. Immutable.</summary>
public sealed class VehicleClass
{
    private const double UsualWaitMinutes = 10;

    internal VehicleClass(PlanningCase planning, string? name, int number)
    {
        var vehicle = planning.VehicleOf(name);
        var charger = vehicle.Charger ?? planning.Station.Charger;
        var service = vehicle.Service ?? planning.Station.Service;
        var atSites = planning.Sites.Select(site => planning.ChargerAt(site, name)).DefaultIfEmpty(charger).ToList();
        Name = name;
        Number = number;
        BatteryKwh = vehicle.RangeKm * vehicle.KwhPerKm;
        ChargeKwh = BatteryKwh / charger.Efficiency;
        Service = service.Breakpoints is { } breakpoints
            ? new ServiceCurve(breakpoints)
            : ServiceCurve.ForQueue(
                minChargers: atSites.Min(one => one.Min),
                maxChargers: atSites.Max(one => one.Max),
                serviceHours: ChargeKwh / charger.Kw,
                maxMeanWaitHours: (service.MaxMeanWaitMinutes ?? UsualWaitMinutes) / 60
            );
    }

    /// <summary>Its key in <see cref="PlanningCase.Vehicles"/>; null for the default class.</summary>
    public string? Name { get; }

    /// <summary>Its place in <see cref="PlanningProblem.Classes"/>.</summary>
    public int Number { get; }

    /// <summary>e: what one full charge draws from the grid.</summary>
    public double ChargeKwh { get; }

    /// <summary>g(z).</summary>
    public ServiceCurve Service { get; }

    /// <summary>What one full charge gives the vehicle.</summary>
    internal double BatteryKwh { get; }

    /// <summary>The name of its pool at a site, in variables and rows.</summary>
    internal string At(string node) => Name is null ? node : $"{node},{Name}";
}
