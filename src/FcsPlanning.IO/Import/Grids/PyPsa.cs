namespace FcsPlanning.IO;

/// <summary>Reads a PyPSA network from the tables that it exports. They leave out each column that is at its default.</summary>
/// <param name="path">Its folder or workbook.</param>
/// <param name="frames">A table by its name.</param>
internal sealed class PyPsa(string path, Func<string, Frame> frames)
{
    private const double AssumedKm = 1;
    private const double Kilo = 1000;

    private static readonly string[] LeftOut = ["links", "storage_units", "stores", "shunt_impedances"];

    private readonly GridDraft draft = new(path);
    private readonly Dictionary<string, double> setPoints = [];
    private readonly HashSet<string> buses = [];

    public GridReading Read()
    {
        frames("buses").CountWhere(AddBus);
        draft.Note(frames("lines").CountWhere(row => !TryAddLine(row)), "lines are not active, and are left out.");
        draft.Note(
            frames("transformers").CountWhere(row => !TryAddTransformer(row)),
            "transformers are not active, and are left out."
        );
        draft.Note(
            frames("lines").Count,
            Invariant(
                $"lines' ratings are split into kW and kvar at an assumed power factor of {Ratings.PowerFactor}, and their capacitance is taken as a load."
            )
        );
        AddLoads();
        AddGenerators();
        Array.ForEach(LeftOut, table =>
            draft.Note(frames(table).Count, $"elements of the kind '{table}' are left out.")
        );
        return draft.ToFeeder();
    }

    private static bool IsActive(Frame.Row row) => row.Flag("active", usual: true);

    private static double? KvaOf(Frame.Row row) =>
        row.Optional("s_nom") is { } mva and > 0 ? Kilo * mva * (row.Optional("s_max_pu") ?? 1) : null;

    private static void RefuseStandardType(Frame.Row row)
    {
        if (row.Text("type") is not null && row.Optional("x") is null or 0)
        {
            throw row.Fault(
                "Its impedance is that of a standard type, which the tables do not hold. Call calculate_dependent_values() before you export them."
            );
        }
    }

    private bool AddBus(Frame.Row row)
    {
        buses.Add(row.Id);
        draft.AddBus(new Bus(row.Id), row.Positive("v_nom", 1));
        setPoints[row.Id] = row.Positive("v_mag_pu_set", 1);
        if ((row.Optional("x"), row.Optional("y")) is ({ } x, { } y))
        {
            draft.Places.Add(new Node(row.Id) { X = x, Y = y });
        }

        return true;
    }

    private bool TryAddLine(Frame.Row row)
    {
        if (!IsActive(row))
        {
            return false;
        }

        RefuseStandardType(row);
        string[] ends = [row.Bus("bus0", buses), row.Bus("bus1", buses)];
        var km = row.Optional("length") is { } length and > 0 ? length : AssumedKm;
        draft.Add(
            new DraftBranch(
                new Line(row.Id, ends[0], ends[1], km, row.Optional("r") ?? 0, row.Optional("x") ?? 0).Rated(KvaOf(row))
            )
        );
        Array.ForEach(ends, bus =>
            draft.AddLoad(bus, kw: 0, kvar: -Kilo * (row.Optional("b") ?? 0) * Math.Pow(draft.KvOf(bus), 2) / 2)
        );
        return true;
    }

    /// <summary>Its impedance is per unit of its own rating. The tap is on side 0, unless it says 1.</summary>
    private bool TryAddTransformer(Frame.Row row)
    {
        if (!IsActive(row))
        {
            return false;
        }

        RefuseStandardType(row);
        var to = row.Bus("bus1", buses);
        var tap = row.Positive("tap_ratio", 1);
        var isTappedAtTo = row.Optional("tap_side") == 1;
        var baseOhm = Math.Pow(draft.KvOf(to) * (isTappedAtTo ? tap : 1), 2) / row.Positive("s_nom");
        var line = new Line(
            $"transformer {row.Id}",
            row.Bus("bus0", buses),
            to,
            AssumedKm,
            baseOhm * (row.Optional("r") ?? 0),
            baseOhm * (row.Optional("x") ?? 0)
        );
        draft.Add(new DraftBranch(line.Rated(KvaOf(row)), Ratio: isTappedAtTo ? tap : 1 / tap));
        return true;
    }

    /// <summary>Of loads that vary, those of the snapshot with the highest total are taken.</summary>
    private void AddLoads()
    {
        var active = Snapshots("loads-p_set");
        var reactive = Snapshots("loads-q_set");
        var peak = active.Count == 0 ? -1 : active.Index().MaxBy(snapshot => snapshot.Item.Values.Sum()).Index;
        draft.Note(active.Count, Invariant($"snapshots of load; took number {peak + 1}, which has the highest total."));
        frames("loads")
            .CountWhere(row =>
            {
                var share = IsActive(row) ? -Kilo * (row.Optional("sign") ?? -1) : 0;
                draft.AddLoad(
                    row.Bus("bus", buses),
                    share * Of(active, row, "p_set"),
                    share * Of(reactive, row, "q_set")
                );
                return true;
            });

        double Of(List<Dictionary<string, double>> snapshots, Frame.Row row, string name) =>
            snapshots.ElementAtOrDefault(peak) is { } values && values.TryGetValue(row.Id, out var value)
                ? value
                : row.Optional(name) ?? 0;
    }

    private List<Dictionary<string, double>> Snapshots(string table)
    {
        var frame = frames(table);
        return frame.Read(row => frame.Headers.ToDictionary(load => load, load => row.Optional(load) ?? 0));
    }

    /// <summary>With no slack generator, PyPSA takes the first.</summary>
    private void AddGenerators()
    {
        var generators = frames("generators").Read(GeneratorOf).FindAll(generator => generator.IsActive);
        var slacks = generators.FindAll(generator => generator.IsSlack);
        draft.Note(
            slacks.Count == 0 ? generators.Count : 0,
            "generators, and none is a slack; assumed that the first is the source."
        );
        slacks = slacks.Count > 0 ? slacks : [.. generators.Take(1)];
        slacks.ForEach(slack => draft.AddSource(slack.Bus, setPoints[slack.Bus]));

        var others = generators.Except(slacks).ToList();
        others
            .FindAll(generator => generator.IsSolar)
            .ForEach(plant => draft.AddSolar(plant.Bus, plant.Kw, plant.Kvar));
        others
            .FindAll(generator => !generator.IsSolar)
            .ForEach(plant => draft.AddLoad(plant.Bus, -plant.Kw, -plant.Kvar));
        draft.Note(
            others.Count,
            "generators away from the sources are taken at their set output, or solar ones at their p_nom."
        );
    }

    private Generator GeneratorOf(Frame.Row row)
    {
        var isSolar = row.Text("carrier")?.ToUpperInvariant() is "PV" or "SOLAR" or "SOLAR ROOFTOP";
        var mw = (isSolar ? row.Optional("p_nom") : null) ?? row.Optional("p_set") ?? 0;
        return new Generator(row.Id, row.Bus("bus", buses), Kilo * mw, Kilo * (row.Optional("q_set") ?? 0))
        {
            IsActive = IsActive(row),
            IsSlack = row.Text("control") == "Slack",
            IsSolar = isSolar,
        };
    }

    private sealed record Generator(string Id, string Bus, double Kw, double Kvar)
    {
        public bool IsActive { get; init; }

        public bool IsSlack { get; init; }

        public bool IsSolar { get; init; }
    }
}
