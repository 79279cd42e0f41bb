namespace FcsPlanning.IO;

/// <summary>MATPOWER's matrices as tables under its own headers. Columns that are left out take their usual values.</summary>
internal sealed class MatpowerTables : IMatpowerCase
{
    private const int BusLoad = 2;
    private const int BusKv = 9;
    private const int BranchImpedance = 2;

    // In MATPOWER's order: the headers of each column, and its value if there is none. Those with no such value are required.
    private static readonly (string Headers, double? Usual)[] BusColumns =
    [
        ("bus_i", null),
        ("type,bus_type", null),
        ("pd", 0),
        ("qd", 0),
        ("gs", 0),
        ("bs", 0),
        ("area,bus_area", 1),
        ("vm", 1),
        ("va", 0),
        ("base_kv", 0),
        ("zone", 1),
        ("vmax", 1.05),
        ("vmin", 0.95),
    ];

    private static readonly (string Headers, double? Usual)[] BranchColumns =
    [
        ("fbus", null),
        ("tbus", null),
        ("r,br_r", null),
        ("x,br_x", null),
        ("b,br_b", 0),
        ("rate_a", 0),
        ("rate_b", 0),
        ("rate_c", 0),
        ("ratio,tap", 0),
        ("angle,shift", 0),
        ("status,br_status", 1),
    ];

    private static readonly (string Headers, double? Usual)[] GeneratorColumns =
    [
        ("bus,gen_bus", null),
        ("pg", null),
        ("qg", 0),
        ("qmax", 0),
        ("qmin", 0),
        ("vg", 1),
        ("mbase", 0),
        ("status,gen_status", 1),
    ];

    private readonly Dictionary<string, (HeadedTable Table, Matrix Values)> fields;
    private readonly TableOptions options;
    private readonly double? baseKv;

    private MatpowerTables(Dictionary<string, (HeadedTable, Matrix)> fields, TableOptions options, double? baseKv)
    {
        this.fields = fields;
        this.options = options;
        this.baseKv = baseKv;
    }

    private string Name => fields["branch"].Table.Sheet.Name;

    // With impedances in ohms, any base will do.
    private double BaseMva => options.BaseMva ?? 1;

    /// <summary>Null if the tables do not have MATPOWER's headers.</summary>
    public static MatpowerTables? TryOpen(
        List<Sheet> buses,
        List<Sheet> branches,
        List<Sheet> generators,
        TableOptions options,
        double? baseKv
    )
    {
        if (Open(buses, BusColumns, options) is not { } bus || Open(branches, BranchColumns, options) is not { } branch)
        {
            return null;
        }

        Dictionary<string, (HeadedTable, Matrix)> fields = new() { ["bus"] = bus, ["branch"] = branch };
        if (Open(generators, GeneratorColumns, options) is { } generator)
        {
            fields["gen"] = generator;
        }

        return new MatpowerTables(fields, options, baseKv);
    }

    public GridReading Read(MatpowerOptions matpower)
    {
        if (
            options.ImpedanceUnit == ImpedanceUnit.OhmPerKm
            || (options.BaseMva is null && options.ImpedanceUnit != ImpedanceUnit.Ohm)
        )
        {
            throw new InputException(
                Name,
                "These are MATPOWER's tables, whose loads are in MW and whose impedances are per unit on a base that they do not state. Give it with --base-mva. "
                    + "For a feeder that was typed in kW and ohms, give --power-unit kw --impedance-unit ohm."
            );
        }

        ToMatpowerUnits();
        var (grid, notes) = new MatpowerGrid(this, matpower).Build();
        var loads = options.PowerUnit == PowerUnit.Kw ? "kW" : "MW";
        var impedances =
            options.ImpedanceUnit == ImpedanceUnit.Ohm ? "in ohms" : Invariant($"per unit on {BaseMva} MVA");
        notes.Insert(
            0,
            $"read as MATPOWER's tables, with loads in {loads} (--power-unit), ratings in MVA, and impedances {impedances} (--impedance-unit)."
        );
        return new GridReading(
            grid,
            [.. fields.Values.SelectMany(field => field.Table.Notes), .. notes.Select(note => $"{Name}: {note}")],
            []
        );
    }

    public Matrix? Field(string name) => name == "baseMVA" ? Matrix.Of(BaseMva) : fields.GetValueOrDefault(name).Values;

    public InputException Fault(string field, string message, int? line)
    {
        var name = fields.GetValueOrDefault(field).Table?.Sheet.Name ?? Name;
        return new InputException(line is null ? name : Invariant($"{name}, line {line}"), message);
    }

    private static (HeadedTable, Matrix)? Open(
        List<Sheet> sheets,
        (string Headers, double? Usual)[] layout,
        TableOptions options
    )
    {
        var columns = layout.Select(one => (Column: new Column(one.Headers, Column.Plain), one.Usual)).ToList();
        var required = columns.ToLookup(one => one.Usual is null, one => one.Column);
        if (HeaderSearch.Find(sheets, [.. required[true]], [.. required[false]], options) is not { } table)
        {
            return null;
        }

        var rows = table.Read(row =>
            columns.ConvertAll(one => table.Optional(row, one.Column) ?? one.Usual ?? table.Number(row, one.Column))
        );
        return (
            table,
            new Matrix(
                rows.Count,
                columns.Count,
                [.. rows.SelectMany(row => row)],
                [.. table.Rows.Select(row => row.Line)]
            )
        );
    }

    private void ToMatpowerUnits()
    {
        var buses = fields["bus"].Values;
        Change(buses, [BusKv], kv => kv > 0 ? kv : baseKv ?? 0);
        Change(buses, [BusLoad, BusLoad + 1], load => options.PowerUnit == PowerUnit.Kw ? load / 1000 : load);
        if (options.ImpedanceUnit != ImpedanceUnit.Ohm)
        {
            return;
        }

        var levels = Enumerable.Range(0, buses.Rows).Select(row => buses[row, BusKv]).Distinct().ToList();
        if (levels is not [> 0])
        {
            throw new InputException(
                Name,
                "Impedances in ohms need one voltage level for all buses. Give --base-kv, or write them per unit."
            );
        }

        Change(fields["branch"].Values, [BranchImpedance, BranchImpedance + 1], ohm =>
            ohm * BaseMva / (levels[0] * levels[0])
        );

        static void Change(Matrix matrix, int[] columns, Func<double, double> change)
        {
            foreach (
                var cell in Enumerable
                    .Range(0, matrix.Cells.Length)
                    .Where(cell => columns.Contains(cell % matrix.Columns))
            )
            {
                matrix.Cells[cell] = change(matrix.Cells[cell]);
            }
        }
    }
}
