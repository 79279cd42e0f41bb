using static FcsPlanning.IO.Headers;

namespace FcsPlanning.IO;

/// <summary>A grid as a table of buses and a table of lines.</summary>
internal sealed class GridTables
{
    private const double AssumedKm = 1;

    private readonly HeadedTable buses;
    private readonly HeadedTable lines;
    private readonly double baseKv;
    private readonly GridDraft draft;
    private readonly List<string> notes = [];

    private GridTables(HeadedTable buses, HeadedTable lines, double baseKv)
    {
        this.buses = buses;
        this.lines = lines;
        this.baseKv = baseKv;
        draft = new GridDraft(lines.Sheet.Name);
    }

    public static GridReading Read(InputFile busFile, InputFile lineFile, double? baseKv, MatpowerOptions matpower)
    {
        FaultList faults = [];
        faults.Within("base kV", baseKv, 0.01, 2000);
        faults.Positive("--base-mva", lineFile.Options.BaseMva);
        faults.ThrowIfAny();

        var busSheets = Sheet.ReadAll(busFile.Path, busFile.Options);
        var lineSheets = Sheet.ReadAll(lineFile.Path, lineFile.Options);
        if (MatpowerTables.TryOpen(busSheets, lineSheets, generators: [], lineFile.Options, baseKv) is { } tables)
        {
            return tables.Read(matpower);
        }

        if (
            busSheets.Exists(sheet =>
                sheet.Rows is [var header, ..]
                && header.Cells.Any(cell => cell.Text is "vn_kv" or "v_nom")
                && header[0].Text is "" or "name"
            )
        )
        {
            throw new InputException(
                busFile.Path,
                "It is one of pandapower's or PyPSA's tables, which keep loads and sources apart. Give their folder with --grid."
            );
        }

        Column[] busColumns = [LoadKw, LoadKvar, IsSource, Profile, BusKv, InService, .. Coordinates, BusNode];
        Column[] lineColumns =
        [
            RPerKm,
            ReactancePerKm,
            RPerUnit,
            ReactancePerUnit,
            R,
            Reactance,
            Headers.Line,
            Length,
            MaxKva,
            MaxKa,
            MaxKw,
            MaxKvar,
            Circuits,
            InService,
        ];
        return new GridTables(
            HeaderSearch.Require(busSheets, busFile.Path, [Headers.Bus], busColumns, busFile.Options),
            HeaderSearch.Require(lineSheets, lineFile.Path, [From, To], lineColumns, lineFile.Options),
            baseKv ?? throw new InputException("grid", "Give either --grid, or all of --buses, --lines and --base-kv.")
        ).Read();
    }

    private GridReading Read()
    {
        var spellings = ReadBuses();
        var dead = buses
            .Rows.Where(row => buses.Flag(row, InService) == false)
            .Select(row => buses.Id(row, Headers.Bus))
            .ToHashSet();
        var all = lines.Read(row => (Line: LineOf(row, spellings), IsClosed: lines.Flag(row, InService) ?? true));
        var closed = all.FindAll(one => one.IsClosed && !dead.Contains(one.Line.From) && !dead.Contains(one.Line.To));
        closed.ForEach(one => draft.Add(new DraftBranch(one.Line)));

        // With nothing switched off, an island is more likely a missing line than meant.
        draft.LeavesOutIslands = closed.Count < all.Count;
        draft.Note(dead.Count, "buses are out of service, and are left out.");
        draft.Note(all.Count - closed.Count, "open ties are left out.");
        draft.Note(closed.Count(one => one.Line.MaxKw is null), "lines have no 'max (kW)'; assumed to have no limit.");
        draft.Note(
            lines.Has(MaxKva) || lines.Has(MaxKa) ? closed.Count : 0,
            Invariant($"ratings are split into kW and kvar at an assumed power factor of {Ratings.PowerFactor}.")
        );
        if (!lines.Has(Length))
        {
            notes.Add(
                Invariant(
                    $"{lines.Sheet.Name}: it has no column 'length (km)'; assumed {AssumedKm} km each. That only prices upgrades."
                )
            );
        }

        var feeder = draft.ToFeeder(baseKv);
        return feeder with
        {
            Notes = [.. buses.Notes, .. lines.Notes, .. spellings.Notes(lines.Sheet.Name), .. notes, .. feeder.Notes],
        };
    }

    private IdSpellings ReadBuses()
    {
        var all = buses.Read(row =>
            (
                Bus: BusOf(row),
                Kv: buses.Optional(row, BusKv) ?? baseKv,
                IsSource: buses.Flag(row, IsSource),
                IsOn: buses.Flag(row, InService)
            )
        );
        var live = all.FindAll(bus => bus.IsOn != false);
        live.ForEach(bus => draft.AddBus(bus.Bus, bus.Kv));
        var sources = live.FindAll(bus => bus.IsSource == true);
        if (sources.Count == 0 && live.Count > 0)
        {
            sources.Add(live[0]);
            notes.Add(
                $"{buses.Sheet.Name}: no bus is marked in a column 'source'; assumed that it is the first, '{live[0].Bus.Id}'."
            );
        }

        if (!buses.Has(LoadKw))
        {
            notes.Add($"{buses.Sheet.Name}: it has no column 'load (kW)'; assumed no load.");
        }

        sources.ForEach(source => draft.AddSource(source.Bus.Id, voltagePu: 1));
        return new IdSpellings(all.Select(bus => bus.Bus.Id));
    }

    private Grid.Bus BusOf(SheetRow row) =>
        new(buses.Id(row, Headers.Bus), buses.Kilo(row, LoadKw) ?? 0, buses.Kilo(row, LoadKvar) ?? 0)
        {
            Profile = buses.Text(row, Profile) ?? "load",
        };

    private Grid.Line LineOf(SheetRow row, IdSpellings spellings)
    {
        var from = spellings.Find(lines.Id(row, From));
        var to = spellings.Find(lines.Id(row, To));
        var kv = draft.Has(to) ? draft.KvOf(to) : baseKv;
        var km = lines.Has(Length) ? lines.Km(row, Length) : AssumedKm;
        var circuits = lines.Whole(row, Circuits) ?? 1;
        circuits =
            circuits >= 1 ? circuits : lines.Refuse(row, Circuits, "A line has at least one circuit. Correct it.", 1);

        var r = Ohms(row, R, RPerKm, RPerUnit, km, kv) / circuits;
        var x = Ohms(row, Reactance, ReactancePerKm, ReactancePerUnit, km, kv) / circuits;
        r = r >= 0 ? r : lines.Refuse(row, R, "Its resistance is negative. Correct it.", 0.0);
        var kva = lines.Optional(row, MaxKva) ?? (lines.Optional(row, MaxKa) is { } ka ? Ratings.KvaOf(kv, ka) : null);
        var line = new Grid.Line(lines.Text(row, Headers.Line) ?? $"{from}-{to}", from, to, km, r, x).Rated(
            circuits * kva
        );
        return line with
        {
            MaxKw = circuits * lines.Kilo(row, MaxKw) ?? line.MaxKw,
            MaxKvar = circuits * lines.Kilo(row, MaxKvar) ?? line.MaxKvar,
        };
    }

    private double Ohms(SheetRow row, Column whole, Column perKm, Column perUnit, double km, double kv)
    {
        var column = Array.Find([whole, perKm, perUnit], lines.Has)
            ?? throw new InputException(
                lines.Sheet.Place(lines.Header),
                $"It has no column ({whole.Choices}). {HeaderSearch.Show(lines.Header)} If one of those is meant, say so with --column \"{whole.Name}=HEADER\"."
            );

        var value = lines.Number(row, column);
        return UnitOf(column, perKm, perUnit) switch
        {
            ImpedanceUnit.Ohm => value,
            ImpedanceUnit.OhmPerKm when lines.Has(Length) => value * km,
            ImpedanceUnit.OhmPerKm => throw new InputException(
                lines.Sheet.Place(lines.Header),
                "Its impedances are per km, but it has no column 'length (km)'. Add it."
            ),
            _ => value
                * kv
                * kv
                / (
                    lines.Options.BaseMva
                    ?? throw new InputException(
                        lines.Sheet.Place(lines.Header),
                        "Its impedances are per unit. Give their base with --base-mva."
                    )
                ),
        };
    }

    private ImpedanceUnit UnitOf(Column column, Column perKm, Column perUnit)
    {
        if (column == perKm || column == perUnit)
        {
            return column == perKm ? ImpedanceUnit.OhmPerKm : ImpedanceUnit.PerUnit;
        }

        return lines.HasUnit(column)
            ? ImpedanceUnit.Ohm
            : lines.Options.ImpedanceUnit
                ?? throw lines.NoUnit(column, "Add (ohm), (ohm/km) or (pu) to its header, or give --impedance-unit.");
    }
}
