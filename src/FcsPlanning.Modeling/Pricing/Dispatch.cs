namespace FcsPlanning.Modeling;

/// <summary>What happens in one step of a solved subproblem.</summary>
public sealed class StepDispatch
{
    private readonly SolvedSubproblem solved;
    private readonly int step;

    internal StepDispatch(SolvedSubproblem solved, int step)
    {
        this.solved = solved;
        this.step = step;
    }

    /// <summary>Energy, penalties, lost trips and detours, in currency. Costs of users' parts are not split by step, and are left out.</summary>
    public double Cost => ValueOf(Forms.Cost);

    /// <summary>The electric trips an hour that are not driven.</summary>
    public double LostPerHour => ValueOf(Forms.LostPerHour);

    /// <summary>Charging that is given.</summary>
    public double ServedKw => ValueOf(Forms.ServedKw);

    /// <summary>Charging that is wanted and not given.</summary>
    public double UnservedKw => ValueOf(Forms.UnservedKw);

    /// <summary>Load that is shed; generation that is cut back is not.</summary>
    public double ShedKw => ValueOf(Forms.ShedKw);

    /// <summary>By bus of <see cref="PlanningProblem.Feeder"/>, what it takes from the grid.</summary>
    public IReadOnlyList<double> NetDemandKw => field ??= Array.ConvertAll(Forms.BusKw, ValueOf);

    /// <summary>The same for reactive power.</summary>
    public IReadOnlyList<double> NetDemandKvar => field ??= Array.ConvertAll(Forms.BusKvar, ValueOf);

    private StepForms Forms => solved.Day.Forms[step];

    private double[] NeedlessKw => field ??= solved.Day.NeedlessKw(step, solved);

    /// <summary>What the station at a site does. One must stand there.</summary>
    public StationDispatch StationAt(int site)
    {
        var station = solved.Day.Day.Steps[step].StationAt(site);
        return new StationDispatch
        {
            ServedPerHour = station.Pools.Sum(pool => solved.Values[pool.Served.Index]),
            DeliveredKw = station.Pools.Sum(pool => pool.Class.BatteryKwh * solved.Values[pool.Served.Index]),
            UnservedPerHour = ValueOf(station.Unserved.Sum().ToForm()),
            ChargingKw = ValueOf(station.ChargingKw.ToForm()),
            UnservedKw = ValueOf(station.UnservedKw.ToForm()),
            SolarKw = ValueOf(station.SolarKw.ToForm()),
            CurtailedKw = ValueOf(station.CurtailedKw.ToForm()),
            StorageInKw = 1000 * ValueOf(station.Charge.ToForm()),
            StorageOutKw = 1000 * ValueOf(station.Discharge.ToForm()),
            StorageKwh = 1000 * ValueOf(station.Level.ToForm()),
            GridKw = -ValueOf(station.NetOutputKw.ToForm()),
            NeedlessKw = NeedlessKw[site],
        };
    }

    private double ValueOf(LinearForm form) => form.ValueAt(solved.Values);
}

/// <summary>One station in one step.</summary>
public sealed record StationDispatch
{
    /// <summary>The full charges an hour that are given, to all classes.</summary>
    public required double ServedPerHour { get; init; }

    /// <summary>Those that are wanted and not given.</summary>
    public required double UnservedPerHour { get; init; }

    /// <summary>The power that the EVs draw.</summary>
    public required double ChargingKw { get; init; }

    /// <summary>The part of it that reaches their batteries.</summary>
    public required double DeliveredKw { get; init; }

    /// <summary>What they want beyond that.</summary>
    public required double UnservedKw { get; init; }

    /// <summary>Solar power that is used.</summary>
    public required double SolarKw { get; init; }

    /// <summary>Solar power that is not.</summary>
    public required double CurtailedKw { get; init; }

    /// <summary>Power into the battery.</summary>
    public required double StorageInKw { get; init; }

    /// <summary>Power out of it.</summary>
    public required double StorageOutKw { get; init; }

    /// <summary>Its level at the end of the step.</summary>
    public required double StorageKwh { get; init; }

    /// <summary>Power from the grid; negative when the station feeds in.</summary>
    public required double GridKw { get; init; }

    /// <summary>The part of the charging that no vehicle needs.</summary>
    public required double NeedlessKw { get; init; }
}

/// <summary>One step's quantities as forms in a day's columns, inputs first. They are gathered once, for all scenarios. Immutable.</summary>
internal sealed class StepForms(OperatingStep step)
{
    public LinearForm Cost { get; } =
        (step.ElectricityCost + step.Penalties + step.LostTripCost + step.DetourCost).ToForm();

    public LinearForm LostPerHour { get; } = step.LostPerHour.ToForm();

    public LinearForm ServedKw { get; } = step.Stations.Sum(station => station.ChargingKw).ToForm();

    public LinearForm UnservedKw { get; } = step.Stations.Sum(station => station.UnservedKw).ToForm();

    public LinearForm ShedKw { get; } = step.Loads.Where(load => !load.Generates).Sum(load => load.ShedKw).ToForm();

    public LinearForm[] BusKw { get; } = Array.ConvertAll(step.Loads, load => load.NetKw.ToForm());

    public LinearForm[] BusKvar { get; } = Array.ConvertAll(step.Loads, load => load.NetKvar.ToForm());
}
