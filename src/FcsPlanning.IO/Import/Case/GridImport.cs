namespace FcsPlanning.IO;

/// <summary>Brings in the feeder.</summary>
public sealed record GridImport
{
    /// <summary>A MATPOWER <c>.m</c> file, pandapower's JSON, or a folder or workbook with the tables of pandapower, PyPSA or MATPOWER.</summary>
    public string? File { get; init; }

    /// <summary>What that file does not say.</summary>
    public MatpowerOptions Matpower { get; init; } = new();

    /// <summary>A table of buses, instead of <see cref="File"/>.</summary>
    public string? Buses { get; init; }

    /// <summary>A table of lines, with <see cref="Buses"/>.</summary>
    public string? Lines { get; init; }

    /// <summary>The voltage of that grid.</summary>
    public double? BaseKv { get; init; }

    internal string?[] Files => [File, Buses, Lines];

    internal bool IsGiven => Files.Any(file => file is not null);

    internal PlanningCase Apply(PlanningCase planning, ImportRun run)
    {
        if (!IsGiven && run.Request.Base is not null)
        {
            return planning;
        }

        var grid = Read(planning, run);
        var hasLimits = grid.Lines.Any(line => (line.MaxKw ?? line.MaxKvar) is not null);
        var upgrade = hasLimits ? planning.Grid.Upgrade : null;
        if (upgrade is not null)
        {
            run.Note(
                $"Assumed that an upgrade adds {upgrade.Kw} kW to a line, at {upgrade.CostPerKvaKm} per kW and km. Edit grid.upgrade."
            );
        }

        return planning with
        {
            Grid = grid with { Upgrade = upgrade },
        };
    }

    private PowerGrid Read(PlanningCase planning, ImportRun run)
    {
        ImportRun.Positive(Matpower.OhmPerKm, "--ohm-per-km");
        switch (run.FileOf(File), run.FileOf(Buses), run.FileOf(Lines))
        {
            case (null, null, null):
                run.Note(
                    $"No grid was given (--grid, or --buses and --lines); assumed one bus with no limits and no other load."
                );
                return PowerGrid.None with { BaseKv = planning.Grid.BaseKv, Sources = ["1"], Buses = [new Bus("1")] };
            case ({ } file, null, null):
                return Take(GridFiles.Read(file, Matpower, BaseKv));
            case (null, { } buses, { } lines):
                return Take(GridTables.Read(buses, lines, BaseKv, Matpower));
            default:
                throw new InputException("grid", "Give either --grid, or all of --buses, --lines and --base-kv.");
        }

        PowerGrid Take(GridReading reading)
        {
            run.Notes.AddRange(reading.Notes);
            run.BusPlaces = reading.Places;
            return reading.Grid;
        }
    }
}
