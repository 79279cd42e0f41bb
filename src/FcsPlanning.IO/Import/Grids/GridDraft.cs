namespace FcsPlanning.IO;

/// <summary>A line or a transformer.</summary>
/// <param name="Line">With its impedance in ohms at the voltage level of its <c>To</c> end.</param>
/// <param name="Ratio">With no load, the voltage at that end over the one at the other, both per unit.</param>
internal sealed record DraftBranch(Line Line, double Ratio = 1);

/// <summary>A grid as network tools describe it, with levels, taps, switches and dead parts, on its way to being a feeder.</summary>
/// <param name="name">Its file, for messages.</param>
internal sealed class GridDraft(string name)
{
    private const int MostFaults = 20;

    private readonly Dictionary<string, (Bus Bus, double Kv)> buses = [];
    private readonly Dictionary<string, double> sources = [];
    private readonly Dictionary<string, string> switchedTo = [];
    private readonly Dictionary<string, (double Kw, double Kvar)> solar = [];
    private readonly List<DraftBranch> branches = [];
    private readonly List<string> notes = [];

    public List<Node> Places { get; } = [];

    /// <summary>The range of voltages that the file states; null for the usual one.</summary>
    public (double Low, double High)? VoltageRangePu { get; set; }

    /// <summary>Whether buses that no source reaches are left out, and not a fault.</summary>
    public bool LeavesOutIslands { get; set; } = true;

    /// <summary>Whether the bus is there, and in service.</summary>
    public bool Has(string bus) => buses.ContainsKey(bus);

    public double KvOf(string bus) => buses[bus].Kv;

    public void Note(int count, string what) => notes.AddRange(count > 0 ? [Invariant($"{count:N0} {what}")] : []);

    public void AddBus(Bus bus, double kv)
    {
        if (!(kv > 0) || !buses.TryAdd(bus.Id, (bus, kv)))
        {
            throw new InputException(
                $"{name}: bus '{bus.Id}'",
                kv > 0 ? "It is listed twice. Give each bus its own id." : "It has no voltage above 0. Give it one."
            );
        }
    }

    public void AddSource(string bus, double voltagePu) => sources.TryAdd(bus, voltagePu);

    public void AddLoad(string bus, double kw, double kvar)
    {
        var (known, kv) = buses[bus];
        buses[bus] = (known with { LoadKw = known.LoadKw + kw, LoadKvar = known.LoadKvar + kvar }, kv);
    }

    /// <summary>Solar plants follow the sun and not the load, so they get a bus of their own.</summary>
    public void AddSolar(string bus, double kw, double kvar)
    {
        var before = solar.GetValueOrDefault(bus);
        solar[bus] = (before.Kw + kw, before.Kvar + kvar);
    }

    public void Add(DraftBranch branch) => branches.Add(branch);

    /// <summary>A closed switch makes two buses one.</summary>
    public void Close(string one, string other)
    {
        if (Joined(one) != Joined(other))
        {
            switchedTo[Joined(other)] = Joined(one);
        }
    }

    public GridReading ToFeeder(double? baseKv = null)
    {
        if (buses.Count == 0 || sources.Count == 0)
        {
            throw new InputException(
                name,
                "It has no bus in service that is a source, a slack or an external grid. Mark the one that buys from the main grid."
            );
        }

        AddSolarBuses();
        var levels = buses.Values.CountBy(bus => bus.Kv).OrderByDescending(level => (level.Value, level.Key)).ToList();
        var kv = baseKv ?? levels[0].Key;
        Note(
            levels.Count > 1 ? levels.Count : 0,
            Invariant($"voltage levels; all impedances are referred to {kv:0.###} kV.")
        );
        Note(switchedTo.Count, "buses are merged with the ones that closed switches tie them to.");

        var grid = WithoutIslands(
            new PowerGrid
            {
                BaseKv = kv,
                Sources = [.. sources.Keys.Select(Joined).Distinct()],
                Buses = [.. buses.Values.GroupBy(bus => Joined(bus.Bus.Id), bus => bus.Bus).Select(Merge)],
                Lines = ParallelLines.Merge(Lines(kv), notes),
            }
        );
        if (
            grid.TopologyFaults()
                .Take(MostFaults)
                .Select(fault => new Fault($"{name}: {fault.Item}", fault.Message))
                .ToList() is
            { Count: > 0 } faults
        )
        {
            throw new InputException(faults);
        }

        grid = WithoutTaps(grid);
        var ids = grid.Buses.Select(bus => bus.Id).ToHashSet();
        return new GridReading(
            grid,
            notes.ConvertAll(note => $"{name}: {note}"),
            Places.FindAll(place => ids.Contains(place.Id))
        );
    }

    private static Bus Merge(IGrouping<string, Bus> same) =>
        same.First() with
        {
            Id = same.Key,
            LoadKw = Rounding.ToDigits(same.Sum(bus => bus.LoadKw)),
            LoadKvar = Rounding.ToDigits(same.Sum(bus => bus.LoadKvar)),
        };

    private static Line Scaled(Line line, double factor) =>
        line with
        {
            ROhm = Rounding.ToDigits(factor * line.ROhm),
            XOhm = Rounding.ToDigits(factor * line.XOhm),
        };

    private string Joined(string bus)
    {
        while (switchedTo.TryGetValue(bus, out var other))
        {
            bus = other;
        }

        return bus;
    }

    private void AddSolarBuses()
    {
        var plants = solar.Where(plant => plant.Value != (0, 0)).ToList();
        foreach (var (bus, (kw, kvar)) in plants)
        {
            var id = $"{bus} solar";
            AddBus(new Bus(id, -kw, -kvar) { Profile = "solar" }, KvOf(bus));
            Add(new DraftBranch(new Line(id, bus, id, Km: 0, ROhm: 0, XOhm: 0)));
        }

        Note(plants.Count, "buses have solar plants, which get a bus of their own and follow the solar profile.");
    }

    private List<Line> Lines(double baseKv)
    {
        var lines = branches.ConvertAll(branch => branch.Line);
        var repeated = lines.CountBy(line => line.Id).Where(id => id.Value > 1).Select(id => id.Key).ToHashSet();
        var bypassed = lines.RemoveAll(line => line.From != line.To && Joined(line.From) == Joined(line.To));
        Note(bypassed, "lines are bridged by closed switches, and are left out.");
        return [.. lines.Select(Referred)];

        Line Referred(Line line, int number)
        {
            var level = Has(line.To) ? KvOf(line.To) : baseKv;
            var id = repeated.Contains(line.Id) ? Invariant($"{line.Id} ({number + 1})") : line.Id;
            return Scaled(line, Math.Pow(baseKv / level, 2)) with
            {
                Id = id,
                From = Joined(line.From),
                To = Joined(line.To),
            };
        }
    }

    private PowerGrid WithoutIslands(PowerGrid grid)
    {
        if (!LeavesOutIslands)
        {
            return grid;
        }

        var neighbours = grid
            .Lines.SelectMany(line => new[] { (line.From, line.To), (From: line.To, To: line.From) })
            .ToLookup(arc => arc.From, arc => arc.To);
        var reached = Graphs.Reached(grid.Sources, neighbours);
        var dead = grid.Buses.Where(bus => !reached.Contains(bus.Id)).ToList();
        Note(
            dead.Count,
            Invariant(
                $"buses with {dead.Sum(bus => bus.LoadKw):N1} kW are cut off from every source, and are left out: {ImportRun.Some(dead.ConvertAll(bus => bus.Id))}."
            )
        );
        return grid with
        {
            Buses = [.. grid.Buses.Except(dead)],
            Lines = [.. grid.Lines.Where(line => reached.Contains(line.From))],
        };
    }

    /// <summary>
    /// The model has one source voltage and no taps. Raising all voltages behind a tap by a factor is the same, for flows and losses,
    /// as dividing the impedances there by its square. So the sources get the mean factor, and impedances take up the rest.
    /// </summary>
    private PowerGrid WithoutTaps(PowerGrid grid)
    {
        var feeder = new Feeder(grid);
        var ratios = branches.ToLookup(
            branch => (Joined(branch.Line.From), Joined(branch.Line.To)),
            branch => branch.Ratio
        );
        var factors = sources
            .DistinctBy(source => Joined(source.Key))
            .ToDictionary(source => Joined(source.Key), source => source.Value);
        foreach (var (line, from, to) in feeder.Branches)
        {
            var ratio = ratios[(line.From, line.To)].FirstOrDefault(1);
            var near = feeder.Buses[from].Id;
            var far = feeder.Buses[to].Id;
            factors[far] = factors[near] * (line.From == near ? ratio : 1 / ratio);
        }

        var sourcePu = Math.Round(factors.Values.Average(), 4);
        var behind = factors
            .Where(bus => !grid.Sources.Contains(bus.Key))
            .Select(bus => bus.Value)
            .DefaultIfEmpty(sourcePu);
        var error = behind.Max(factor => Math.Abs(factor / sourcePu - 1));
        if (factors.Values.Distinct().Count() > 1)
        {
            notes.Add(
                Invariant(
                    $"taps and set points become one source voltage of {sourcePu} p.u., and scaled impedances. Flows and losses stay as they are, and voltages are off by up to {100 * error:0.##}%."
                )
            );
        }

        var (low, high) = VoltageRangePu ?? PowerGrid.None.VoltageRangePu;
        return grid with
        {
            SourceVoltagePu = sourcePu,
            VoltageRangePu = (Math.Min(low, sourcePu), Math.Max(high, sourcePu)),
            Lines = [.. grid.Lines.Select(line => Scaled(line, Math.Pow(sourcePu / factors[line.To], 2)))],
        };
    }
}
