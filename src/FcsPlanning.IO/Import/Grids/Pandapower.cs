using System.Globalization;
using System.Text.RegularExpressions;

namespace FcsPlanning.IO;

/// <summary>Reads a pandapower network from its tables.</summary>
/// <param name="path">Its file or folder.</param>
/// <param name="frames">A table by its name.</param>
/// <param name="hertz">Its frequency; null for pandapower's default.</param>
internal sealed partial class Pandapower(string path, Func<string, Frame> frames, double? hertz)
{
    private const double UsualHertz = 50;
    private const double TransformerKm = 1;
    private const double Kilo = 1000;

    // The first carry power between buses, so the grid would fall apart without them. The others only draw or give some.
    private static readonly string[] Refused = ["trafo3w", "impedance", "tcsc"];
    private static readonly string[] LeftOut =
    [
        "dcline",
        "storage",
        "motor",
        "ward",
        "xward",
        "asymmetric_load",
        "asymmetric_sgen",
        "svc",
        "ssc",
    ];

    private readonly GridDraft draft = new(path);
    private readonly HashSet<string> buses = [];
    private readonly HashSet<(string Kind, string Element, string Bus)> openSwitches = [];
    private readonly HashSet<string> lineIds = [];

    public GridReading Read()
    {
        foreach (var table in Refused.Where(table => frames(table).CountWhere(IsInService) > 0))
        {
            throw new InputException(
                path,
                $"It has elements of the kind '{table}', which cannot be read. Replace them by lines or two-winding transformers."
            );
        }

        draft.Note(
            frames("bus").CountWhere(row => !TryAddBus(row)),
            "buses are out of service, and are left out with all that is on them."
        );
        frames("switch").CountWhere(AddSwitch);
        draft.Note(
            frames("line").CountWhere(row => !TryAddLine(row)),
            "lines are out of service or behind an open switch, and are left out."
        );
        draft.Note(
            frames("trafo").CountWhere(row => !TryAddTransformer(row)),
            "transformers are out of service or behind an open switch, and are left out."
        );
        frames("ext_grid").CountWhere(row => OnLiveBus(row, bus => draft.AddSource(bus, row.Positive("vm_pu", 1))));
        frames("load")
            .CountWhere(row => OnLiveBus(row, bus => draft.AddLoad(bus, Scaled(row, "p_mw"), Scaled(row, "q_mvar"))));
        frames("shunt")
            .CountWhere(row => OnLiveBus(row, bus => draft.AddLoad(bus, Stepped(row, "p_mw"), Stepped(row, "q_mvar"))));
        var generators = frames("sgen").CountWhere(AddGenerator) + frames("gen").CountWhere(AddGenerator);

        draft.Note(generators, "generators are taken at their set output times their scaling, and hold no voltage.");
        draft.Note(
            lineIds.Count,
            Invariant($"lines' ratings are split into kW and kvar at an assumed power factor of {Ratings.PowerFactor}.")
        );
        draft.Note(
            lineIds.Count,
            "lines' capacitance, any shunts and the transformers' iron losses are taken as loads at rated voltage, so they follow the load profile."
        );
        draft.Note(
            frames("trafo").Count,
            Invariant($"transformers are lines, whose upgrade is priced as {TransformerKm} km.")
        );
        Array.ForEach(LeftOut, table =>
            draft.Note(frames(table).CountWhere(IsInService), $"elements of the kind '{table}' are left out.")
        );

        var reading = draft.ToFeeder();
        return reading with { Notes = [.. reading.Notes, .. CompareLosses(reading.Grid)] };
    }

    private static bool IsInService(Frame.Row row) => row.Flag("in_service", usual: true);

    private static double Scaled(Frame.Row row, string power) =>
        Kilo * (row.Optional(power) ?? 0) * (row.Optional("scaling") ?? 1);

    private static double Stepped(Frame.Row row, string power) =>
        Kilo * (row.Optional(power) ?? 0) * (row.Optional("step") ?? 1);

    [GeneratedRegex(@"\[\s*(-?[0-9]+(?:\.[0-9]+)?)\s*,\s*(-?[0-9]+(?:\.[0-9]+)?)\s*\]")]
    private static partial Regex Point();

    private bool OnLiveBus(Frame.Row row, Action<string> add)
    {
        var bus = row.Bus("bus", buses);
        var isLive = IsInService(row) && draft.Has(bus);
        if (isLive)
        {
            add(bus);
        }

        return isLive;
    }

    private bool TryAddBus(Frame.Row row)
    {
        buses.Add(row.Id);
        if (!IsInService(row))
        {
            return false;
        }

        draft.AddBus(new Bus(row.Id), row.Positive("vn_kv"));
        if (row.Optional("min_vm_pu") is { } low and > 0 && row.Optional("max_vm_pu") is { } high && low < high)
        {
            draft.VoltageRangePu = (
                Math.Max(low, draft.VoltageRangePu?.Low ?? low),
                Math.Min(high, draft.VoltageRangePu?.High ?? high)
            );
        }

        if (Point().Match(row.Text("geo") ?? "") is { Success: true } point)
        {
            var x = double.Parse(point.Groups[1].ValueSpan, CultureInfo.InvariantCulture);
            var y = double.Parse(point.Groups[2].ValueSpan, CultureInfo.InvariantCulture);
            draft.Places.Add(new Node(row.Id) { X = x, Y = y });
        }

        return true;
    }

    private bool AddSwitch(Frame.Row row)
    {
        var bus = row.Bus("bus", buses);
        var kind = row.Text("et") ?? "";
        var isClosed = row.Flag("closed", usual: true);
        if (!isClosed)
        {
            openSwitches.Add((kind, row.Text("element") ?? "", bus));
        }
        else if (kind == "b" && draft.Has(bus) && draft.Has(row.Bus("element", buses)))
        {
            draft.Close(bus, row.Bus("element", buses));
        }

        return isClosed;
    }

    private bool IsTied(Frame.Row row, string kind, string bus) =>
        IsInService(row) && draft.Has(bus) && !openSwitches.Contains((kind, row.Id, bus));

    private bool TryAddLine(Frame.Row row)
    {
        string[] ends = [row.Bus("from_bus", buses), row.Bus("to_bus", buses)];
        var tied = Array.FindAll(ends, bus => IsTied(row, "l", bus));
        var km = row.Number("length_km");
        var circuits = row.Positive("parallel", 1);

        // A cable that is open at one end still draws its charging power at the other.
        var siemens = 2 * Math.PI * (hertz ?? UsualHertz) * (row.Optional("c_nf_per_km") ?? 0) / 1e9 * km * circuits;
        Array.ForEach(tied, bus =>
            draft.AddLoad(bus, kw: 0, kvar: -Kilo * siemens * Math.Pow(draft.KvOf(bus), 2) / tied.Length)
        );
        if (tied.Length < ends.Length)
        {
            return false;
        }

        var line = new Line(
            $"line {row.Id}",
            ends[0],
            ends[1],
            km,
            row.Number("r_ohm_per_km") * km / circuits,
            row.Number("x_ohm_per_km") * km / circuits
        );
        var ka = row.Optional("max_i_ka") * circuits * (row.Optional("df") ?? 1);
        draft.Add(new DraftBranch(line.Rated(ka * Ratings.KvaOf(draft.KvOf(ends[1]), ka: 1))));
        lineIds.Add(line.Id);
        return true;
    }

    private bool TryAddTransformer(Frame.Row row)
    {
        var high = row.Bus("hv_bus", buses);
        var low = row.Bus("lv_bus", buses);
        if (!IsTied(row, "t", high) || !IsTied(row, "t", low))
        {
            return false;
        }

        var onlyShiftsPhase = row.Text("tap_changer_type") == "Ideal" || row.Flag("tap_phase_shifter", usual: false);
        var steps = onlyShiftsPhase ? 0 : row.Optional("tap_pos") - row.Optional("tap_neutral") ?? 0;
        var tap = 1 + steps * (row.Optional("tap_step_percent") ?? 0) / 100;
        var highKv = row.Positive("vn_hv_kv") * (row.Text("tap_side") == "hv" ? tap : 1);
        var lowKv = row.Positive("vn_lv_kv") * (row.Text("tap_side") == "lv" ? tap : 1);

        var units = row.Positive("parallel", 1);
        var mva = row.Positive("sn_mva") * units;
        var z = row.Number("vk_percent") / 100 * lowKv * lowKv / mva;
        var r = row.Number("vkr_percent") / 100 * lowKv * lowKv / mva;
        if (!(tap > 0 && r >= 0 && z >= r))
        {
            throw row.Fault(
                "Its tap or its short-circuit voltages are impossible. Correct tap_pos, vk_percent and vkr_percent."
            );
        }

        var line = new Line($"trafo {row.Id}", high, low, TransformerKm, r, Math.Sqrt(z * z - r * r));
        draft.Add(
            new DraftBranch(
                line.Rated(Kilo * mva * (row.Optional("df") ?? 1)),
                Ratio: lowKv / draft.KvOf(low) / (highKv / draft.KvOf(high))
            )
        );
        draft.AddLoad(low, units * (row.Optional("pfe_kw") ?? 0), kvar: 0);
        return true;
    }

    private bool AddGenerator(Frame.Row row) => OnLiveBus(row, bus =>
        {
            if (row.Flag("slack", usual: false))
            {
                draft.AddSource(bus, row.Positive("vm_pu", 1));
            }
            else if (row.Text("type")?.ToUpperInvariant() is "PV" or "SOLAR")
            {
                draft.AddSolar(bus, Scaled(row, "p_mw"), Scaled(row, "q_mvar"));
            }
            else
            {
                draft.AddLoad(bus, -Scaled(row, "p_mw"), -Scaled(row, "q_mvar"));
            }
        });

    /// <summary>A stored power flow shows how much the conversion has changed.</summary>
    private IEnumerable<string> CompareLosses(PowerGrid grid)
    {
        var storedKw = Kilo * frames("res_line").Read(row => row.Optional("pl_mw") ?? 0).Sum();
        var feeder = new Feeder(grid);
        var state = AcPowerFlow.Solve(
            feeder,
            [.. grid.Buses.Select(bus => bus.LoadKw)],
            [.. grid.Buses.Select(bus => bus.LoadKvar)]
        );
        if (storedKw > 0 && state is not null)
        {
            var lines = feeder
                .Branches.Index()
                .Where(branch => branch.Item.Line.Id.StartsWith("line ", StringComparison.Ordinal));
            var lostKw = lines.Sum(branch => state.LineLossesKw[branch.Index]);
            yield return Invariant(
                $"{path}: its lines lose {lostKw:N3} kW in our AC power flow, against the {storedKw:N3} kW stored in it ({100 * (lostKw / storedKw - 1):+0.00;-0.00}%)."
            );
        }
    }
}
