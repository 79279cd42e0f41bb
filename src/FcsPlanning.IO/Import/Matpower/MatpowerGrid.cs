namespace FcsPlanning.IO;

/// <summary>Turns MATPOWER's matrices into a grid. Column numbers are MATPOWER's own, from 1.</summary>
internal sealed class MatpowerGrid(MatlabScript script, MatpowerOptions options)
{
    // A rating is a circle in P and Q. The model's box must fit inside it.
    private const double PowerFactor = 0.9;

    // A smaller base, in MVA or kV, stands for none.
    private const double LeastBase = 1e-6;

    // Twice the buses that a case may have, since some may be out of service.
    private const int MostRows = 100_000;

    private readonly List<string> notes = [];

    private double KwPerMw => options.IsPerPhase ? 3000 : 1000;

    public (PowerGrid Grid, List<string> Notes) Build()
    {
        if (script.Field("baseMVA") is not { Cells: [var baseMva] } || baseMva is not (> LeastBase and < 1 / LeastBase))
        {
            throw script.Fault("The file sets no baseMVA above 0. Give a MATPOWER case file.");
        }
        var buses = Rows("bus", 13).FindAll(bus => bus[2] != 4);
        var generators = script.Field("gen") is { Rows: > 0 }
            ? Rows("gen", 8).FindAll(generator => generator[8] > 0)
            : [];
        var sources = buses.Where(bus => bus[2] == 3).Select(bus => bus.Id(1)).Distinct().ToList();
        var levels = buses
            .CountBy(bus => bus[10])
            .OrderByDescending(level => (level.Value, level.Key))
            .Select(level => level.Key)
            .ToList();
        var baseKv = levels.FirstOrDefault();
        if (baseKv <= LeastBase)
        {
            throw script.Fault(
                "The buses have no baseKV, so impedances cannot be put in ohms. Fill in column 10 of bus.",
                buses.FirstOrDefault()?.Line
            );
        }
        var (sourcePu, range) = Voltages(buses, generators, sources);
        var branches = Rows("branch", 11);
        var closed = branches.Index().Where(branch => branch.Item[11] != 0).ToList();
        var grid = new PowerGrid
        {
            BaseKv = Tidy(baseKv * (options.IsPerPhase ? Math.Sqrt(3) : 1)),
            Sources = sources,
            SourceVoltagePu = sourcePu,
            VoltageRangePu = range,
            Buses = Buses(buses, [.. generators.Where(generator => !sources.Contains(generator.Id(1)))]),
            Lines = closed.ConvertAll(branch => Line(branch.Index + 1, branch.Item, baseKv * baseKv / baseMva)),
        };
        Check(grid, buses, closed.ToDictionary(branch => $"line 'L{branch.Index + 1}'", branch => branch.Item.Line));
        Note(
            levels.Count > 1 ? levels.Count : 0,
            Invariant($"voltage levels; all impedances are referred to {grid.BaseKv:0.###} kV.")
        );
        Note(branches.Count - closed.Count, "open ties are left out.");
        Note(
            closed.Count,
            Invariant(
                $"lines have no length; assumed from their impedance at {options.OhmPerKm} ohm per km (--ohm-per-km). It only prices upgrades."
            )
        );
        Note(
            closed.Count(branch => !IsRated(branch.Item)),
            options.RatingKva is { } kva
                ? Invariant($"lines have no rating; assumed {kva} kVA.")
                : "lines have no rating; assumed to have no limit (--rating-kva)."
        );
        Note(
            grid.Lines.Count(line => line.MaxKw is not null),
            Invariant($"ratings are split into kW and kvar at an assumed power factor of {PowerFactor}.")
        );
        Note(
            buses.Count(bus => bus[5] != 0 || bus[6] != 0) + closed.Count(branch => branch.Item[5] != 0),
            "shunts or line capacitances are left out, since the model has none."
        );
        Note(
            closed.Count(branch => branch.Item[9] is not (0 or 1) || branch.Item[10] != 0),
            "transformers have a tap or a phase shift; assumed to be at their nominal ratio."
        );
        Note(script.Field("dcline")?.Rows ?? 0, "DC lines are left out.");
        return (grid, notes);
    }

    private static double Tidy(double value) =>
        double.Parse(Invariant($"{value:G13}"), System.Globalization.CultureInfo.InvariantCulture) + 0.0;

    private static bool IsRated(MatrixRow branch) =>
        !double.IsPositiveInfinity(branch.Of[branch.Index, 5]) && branch[6] > 0;

    private void Note(int count, string text) => notes.AddRange(count > 0 ? [Invariant($"{count} {text}")] : []);

    private List<MatrixRow> Rows(string field, int columns) =>
        script.Field(field) is { } matrix && (matrix.Columns >= columns || matrix.Rows == 0) && matrix.Rows <= MostRows
            ? [.. Enumerable.Range(0, matrix.Rows).Select(row => new MatrixRow(script, field, matrix, row))]
            : throw script.Fault(
                Invariant(
                    $"The file needs a matrix '{field}' with at least {columns} columns and at most {MostRows:N0} rows. Give a MATPOWER case file."
                ),
                script.Field(field)?.Lines?.FirstOrDefault()
            );

    private (double Source, (double, double) Range) Voltages(
        List<MatrixRow> buses,
        List<MatrixRow> generators,
        List<string> sources
    )
    {
        var setPoints = generators.ToLookup(generator => generator.Id(1), generator => generator[6]);
        var held = buses
            .Where(bus => bus[2] == 3)
            .Select(bus => setPoints[bus.Id(1)].FirstOrDefault(bus[8]))
            .DefaultIfEmpty(1)
            .Distinct()
            .ToList();
        var ranges = buses
            .Where(bus => bus[2] != 3 && bus[13] < bus[12])
            .Select(bus => (Low: bus[13], High: bus[12]))
            .DefaultIfEmpty((Low: 0.95, High: 1.05))
            .Distinct()
            .ToList();
        var range = (Math.Min(held[0], ranges.Max(one => one.Low)), Math.Max(held[0], ranges.Min(one => one.High)));
        Note(
            held.Count > 1 ? sources.Count : 0,
            Invariant($"sources are held at different voltages; assumed {held[0]} p.u. for all.")
        );
        Note(
            ranges.Count > 1 || range != ranges[0] ? buses.Count : 0,
            Invariant(
                $"buses need one voltage range that holds the source's voltage; assumed {range.Item1} to {range.Item2} p.u."
            )
        );
        return (held[0], range);
    }

    private List<Bus> Buses(List<MatrixRow> buses, List<MatrixRow> generators)
    {
        var output = generators.ToLookup(generator => generator.Id(1));
        Note(generators.Count, "generators away from the sources are taken as negative loads at their set output.");
        return buses.ConvertAll(bus => new Bus(
            bus.Id(1),
            Tidy(KwPerMw * (bus[3] - output[bus.Id(1)].Sum(generator => generator[2]))),
            Tidy(KwPerMw * (bus[4] - output[bus.Id(1)].Sum(generator => generator[3])))
        ));
    }

    private Line Line(int number, MatrixRow branch, double baseOhm)
    {
        var r = branch[3] * baseOhm;
        var x = branch[4] * baseOhm;
        var kva = IsRated(branch) ? KwPerMw * branch[6] : options.RatingKva;
        return new Line(
            Invariant($"L{number}"),
            branch.Id(1),
            branch.Id(2),
            Math.Round(Math.Max(0.001, double.Hypot(r, x) / options.OhmPerKm), 3),
            Tidy(r),
            Tidy(x)
        )
        {
            MaxKw = kva is null ? null : Math.Round(kva.Value * PowerFactor, 3),
            MaxKvar = kva is null ? null : Math.Round(kva.Value * Math.Sqrt(1 - PowerFactor * PowerFactor), 3),
        };
    }

    private void Check(PowerGrid grid, List<MatrixRow> buses, Dictionary<string, int?> lineOf)
    {
        if (buses.GroupBy(bus => bus.Id(1)).FirstOrDefault(same => same.Count() > 1) is { } repeated)
        {
            throw script.Fault(
                $"Bus {repeated.Key} is listed twice. Give each bus its own number.",
                repeated.Last().Line
            );
        }

        var faults = grid.TopologyFaults()
            .Take(20)
            .Select(fault =>
                script
                    .Fault($"{fault.Item}: {fault.Message}", lineOf.GetValueOrDefault(fault.Item) ?? buses[0].Line)
                    .Faults[0]
            )
            .ToList();
        if (faults.Count > 0)
        {
            throw new InputException(faults);
        }
    }

    private sealed record MatrixRow(MatlabScript Script, string Field, Matrix Of, int Index)
    {
        public int? Line => Of.Lines?[Index];

        public double this[int column] =>
            Math.Abs(Of[Index, column - 1]) <= 1e12
                ? Of[Index, column - 1]
                : throw Script.Fault(
                    Invariant(
                        $"Column {column} of this row of '{Field}' comes to {Of[Index, column - 1]}. Give a number up to 1e12."
                    ),
                    Line
                );

        public string Id(int column) => Invariant($"{this[column] + 0.0}");
    }
}
