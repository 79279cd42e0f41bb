using static FcsPlanning.IO.Headers;

namespace FcsPlanning.IO;

/// <summary>A grid as a table of buses and a table of lines.</summary>
internal static class GridTables
{
    private const double AssumedKm = 1;

    public static Imported<PowerGrid> Read(
        (string Path, TableOptions? Options) busFile,
        (string Path, TableOptions? Options) lineFile,
        double baseKv
    )
    {
        var busTable = Tables.Open(
            busFile.Path,
            busFile.Options,
            [Headers.Bus],
            [LoadKw, LoadKvar, IsSource, Profile, Longitude, Latitude, X, Y, BusNode]
        );
        var buses = busTable.Read(row =>
            (
                Bus: new Grid.Bus(
                    busTable.Id(row, Headers.Bus),
                    busTable.Optional(row, LoadKw) ?? 0,
                    busTable.Optional(row, LoadKvar) ?? 0
                )
                {
                    Profile = busTable.Text(row, Profile) ?? "load",
                },
                IsSource: busTable.Flag(row, IsSource) ?? false
            )
        );
        var table = Tables.Open(
            lineFile.Path,
            lineFile.Options,
            [From, To, R, Reactance],
            [Headers.Line, Length, MaxKw, MaxKvar, InService]
        );
        var lines = table.Read(row => (Line: LineOf(table, row), IsClosed: table.Flag(row, InService) ?? true));
        List<string> sources = [.. buses.Where(bus => bus.IsSource).Select(bus => bus.Bus.Id)];
        var grid = new PowerGrid
        {
            BaseKv = baseKv,
            Sources = sources.Count > 0 ? sources : [buses[0].Bus.Id],
            Buses = buses.ConvertAll(bus => bus.Bus),
            Lines = [.. lines.Where(line => line.IsClosed).Select(line => line.Line)],
        };
        FaultList faults =
        [
            .. grid.TopologyFaults()
                .Take(20)
                .Select(fault => new Fault($"{lineFile.Path}: {fault.Item}", fault.Message)),
        ];
        faults.Within("base kV", baseKv, 0.01, 2000);
        faults.ThrowIfAny();
        var open = lines.Count - grid.Lines.Count;
        var unrated = grid.Lines.Count(line => line.MaxKw is null);
        (bool Applies, string Text)[] notes =
        [
            (
                sources.Count == 0,
                $"{busFile.Path}: no bus is marked in a column 'source'; assumed that it is the first, '{buses[0].Bus.Id}'."
            ),
            (!busTable.Has(LoadKw), $"{busFile.Path}: it has no column 'load (kW)'; assumed no load."),
            (open > 0, $"{lineFile.Path}: {open} open ties are left out."),
            (
                !table.Has(Length),
                Invariant(
                    $"{lineFile.Path}: it has no column 'length (km)'; assumed {AssumedKm} km each. That only prices upgrades."
                )
            ),
            (unrated > 0, $"{lineFile.Path}: {unrated} lines have no 'max (kW)'; assumed to have no limit."),
        ];
        return new(
            grid,
            [.. busTable.Notes, .. table.Notes, .. notes.Where(note => note.Applies).Select(note => note.Text)]
        );
    }

    private static Grid.Line LineOf(HeadedTable table, SheetRow row)
    {
        var from = table.Id(row, From);
        var to = table.Id(row, To);
        return new Grid.Line(
            table.Text(row, Headers.Line) ?? $"{from}-{to}",
            from,
            to,
            table.Has(Length) ? table.Km(row, Length) : AssumedKm,
            table.Amount(row, R),
            table.Number(row, Reactance)
        )
        {
            MaxKw = table.Optional(row, MaxKw),
            MaxKvar = table.Optional(row, MaxKvar),
        };
    }
}
