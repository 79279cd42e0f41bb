namespace FcsPlanning.IO;

/// <summary>Turns MATPOWER's matrices into a grid.</summary>
internal sealed class MatpowerGrid(IMatpowerCase source, MatpowerOptions options)
{
    // MATPOWER's own names and numbers, from 1: of buses, of generators, of branches, and the types of bus.
    private const int BusId = 1,
        BusType = 2,
        Pd = 3,
        Qd = 4,
        Gs = 5,
        Bs = 6,
        Vm = 8,
        BaseKv = 10,
        VMax = 12,
        VMin = 13;
    private const int GenBus = 1,
        Pg = 2,
        Qg = 3,
        Vg = 6,
        GenStatus = 8;
    private const int FromBus = 1,
        ToBus = 2,
        R = 3,
        X = 4,
        B = 5,
        RateA = 6,
        Tap = 9,
        Shift = 10,
        Status = 11;
    private const int Reference = 3,
        Isolated = 4;

    // A smaller base, in MVA or kV, stands for none.
    private const double LeastBase = 1e-6;

    // Twice the buses that a case may have, since some may be out of service.
    private const int MostRows = 100_000;

    private const double LargestValue = 1e12;
    private const double ShortestKm = 0.001;
    private const int MostFaults = 20;

    private readonly List<string> notes = [];

    private double KwPerMw => options.IsPerPhase ? 3000 : 1000;

    public (PowerGrid Grid, List<string> Notes) Build()
    {
        if (source.Field("baseMVA") is not { Cells: [var baseMva] } || baseMva is not (> LeastBase and < 1 / LeastBase))
        {
            throw source.Fault("baseMVA", "The file sets no baseMVA above 0. Give a MATPOWER case file.", line: null);
        }

        var allBuses = Rows("bus", VMin);
        var isolated = allBuses.Where(bus => bus[BusType] == Isolated).Select(bus => bus.Id(BusId)).ToHashSet();
        var buses = allBuses.FindAll(bus => bus[BusType] != Isolated);
        var generators = source.Field("gen") is { Rows: > 0 }
            ? Rows("gen", GenStatus).FindAll(generator => generator[GenStatus] > 0)
            : [];
        var sources = buses.Where(bus => bus[BusType] == Reference).Select(bus => bus.Id(BusId)).Distinct().ToList();
        var levels = buses
            .CountBy(bus => bus[BaseKv])
            .OrderByDescending(level => (level.Value, level.Key))
            .Select(level => level.Key)
            .ToList();
        var baseKv = levels.FirstOrDefault();
        if (baseKv <= LeastBase)
        {
            throw source.Fault(
                "bus",
                "The buses have no baseKV, so impedances cannot be put in ohms. Fill in column 10 of bus.",
                buses.FirstOrDefault()?.Line
            );
        }

        var (sourcePu, range) = Voltages(buses, generators, sources);
        var branches = Rows("branch", Status)
            .FindAll(branch => !isolated.Contains(branch.Id(FromBus)) && !isolated.Contains(branch.Id(ToBus)));
        var closed = branches.FindAll(branch => branch[Status] != 0);
        var grid = new PowerGrid
        {
            BaseKv = Rounding.ToDigits(baseKv * (options.IsPerPhase ? Math.Sqrt(3) : 1)),
            Sources = sources,
            SourceVoltagePu = sourcePu,
            VoltageRangePu = range,
            Buses = Buses(buses, generators.FindAll(generator => !sources.Contains(generator.Id(GenBus)))),
            Lines = ParallelLines.Merge(closed.Select(branch => Line(branch, baseKv * baseKv / baseMva)), notes),
        };
        Check(grid, buses, closed);

        Note(
            levels.Count > 1 ? levels.Count : 0,
            Invariant($"voltage levels; all impedances are referred to {grid.BaseKv:0.###} kV.")
        );
        Note(isolated.Count, "isolated buses are left out with their branches.");
        Note(branches.Count - closed.Count, "open ties are left out.");
        NoteWhatIsAssumed(buses, closed, grid);
        return (grid, notes);
    }

    private static bool IsRated(MatrixRow branch) =>
        !double.IsPositiveInfinity(branch.Of[branch.Index, RateA - 1]) && branch[RateA] > 0;

    private static string IdOf(MatrixRow branch) => Invariant($"L{branch.Index + 1}");

    private void NoteWhatIsAssumed(List<MatrixRow> buses, List<MatrixRow> closed, PowerGrid grid)
    {
        Note(
            closed.Count,
            Invariant(
                $"lines have no length; assumed from their impedance at {options.OhmPerKm} ohm per km (--ohm-per-km). It only prices upgrades."
            )
        );
        Note(
            closed.Count(branch => !IsRated(branch)),
            options.RatingKva is { } kva
                ? Invariant($"lines have no rating; assumed {kva} kVA.")
                : "lines have no rating; assumed to have no limit (--rating-kva)."
        );
        Note(
            grid.Lines.Count(line => line.MaxKw is not null),
            Invariant($"ratings are split into kW and kvar at an assumed power factor of {Ratings.PowerFactor}.")
        );
        Note(
            buses.Count(bus => bus[Gs] != 0 || bus[Bs] != 0) + closed.Count(branch => branch[B] != 0),
            "shunts or line capacitances are left out, since the model has none."
        );
        Note(
            closed.Count(branch => branch[Tap] is not (0 or 1) || branch[Shift] != 0),
            "transformers have a tap or a phase shift; assumed to be at their nominal ratio."
        );
        Note(source.Field("dcline")?.Rows ?? 0, "DC lines are left out.");
    }

    private void Note(int count, string text) => notes.AddRange(count > 0 ? [Invariant($"{count} {text}")] : []);

    private List<MatrixRow> Rows(string field, int columns)
    {
        var matrix = source.Field(field);
        if (matrix is null || (matrix.Columns < columns && matrix.Rows > 0) || matrix.Rows > MostRows)
        {
            throw source.Fault(
                field,
                Invariant(
                    $"The file needs a matrix '{field}' with at least {columns} columns and at most {MostRows:N0} rows. Give a MATPOWER case file."
                ),
                matrix?.Lines?.FirstOrDefault()
            );
        }

        return [.. Enumerable.Range(0, matrix.Rows).Select(row => new MatrixRow(source, field, matrix, row))];
    }

    private (double Source, (double, double) Range) Voltages(
        List<MatrixRow> buses,
        List<MatrixRow> generators,
        List<string> sources
    )
    {
        var setPoints = generators.ToLookup(generator => generator.Id(GenBus), generator => generator[Vg]);
        var held = buses
            .Where(bus => bus[BusType] == Reference)
            .Select(bus => setPoints[bus.Id(BusId)].FirstOrDefault(bus[Vm]))
            .DefaultIfEmpty(1)
            .Distinct()
            .ToList();
        var ranges = buses
            .Where(bus => bus[BusType] != Reference && bus[VMin] < bus[VMax])
            .Select(bus => (Low: bus[VMin], High: bus[VMax]))
            .DefaultIfEmpty(PowerGrid.None.VoltageRangePu)
            .Distinct()
            .ToList();
        var low = Math.Min(held[0], ranges.Max(one => one.Low));
        var high = Math.Max(held[0], ranges.Min(one => one.High));

        Note(
            held.Count > 1 ? sources.Count : 0,
            Invariant($"sources are held at different voltages; assumed {held[0]} p.u. for all.")
        );
        Note(
            ranges.Count > 1 || (low, high) != ranges[0] ? buses.Count : 0,
            Invariant($"buses need one voltage range that holds the source's voltage; assumed {low} to {high} p.u.")
        );
        return (held[0], (low, high));
    }

    private List<Bus> Buses(List<MatrixRow> buses, List<MatrixRow> generators)
    {
        var output = generators.ToLookup(generator => generator.Id(GenBus));
        Note(generators.Count, "generators away from the sources are taken as negative loads at their set output.");
        return buses.ConvertAll(bus => new Bus(bus.Id(BusId), Net(bus, Pd, Pg), Net(bus, Qd, Qg)));

        double Net(MatrixRow bus, int load, int generation) =>
            Rounding.ToDigits(KwPerMw * (bus[load] - output[bus.Id(BusId)].Sum(generator => generator[generation])));
    }

    private Line Line(MatrixRow branch, double baseOhm)
    {
        var r = branch[R] * baseOhm;
        var x = branch[X] * baseOhm;
        var km = Math.Round(Math.Max(ShortestKm, double.Hypot(r, x) / options.OhmPerKm), 3);
        var line = new Line(
            IdOf(branch),
            branch.Id(FromBus),
            branch.Id(ToBus),
            km,
            Rounding.ToDigits(r),
            Rounding.ToDigits(x)
        );
        return line.Rated(IsRated(branch) ? KwPerMw * branch[RateA] : options.RatingKva);
    }

    private void Check(PowerGrid grid, List<MatrixRow> buses, List<MatrixRow> branches)
    {
        if (buses.GroupBy(bus => bus.Id(BusId)).FirstOrDefault(same => same.Count() > 1) is { } repeated)
        {
            throw source.Fault(
                "bus",
                $"Bus {repeated.Key} is listed twice. Give each bus its own number.",
                repeated.Last().Line
            );
        }

        var rowOf = branches.ToDictionary(branch => $"line '{IdOf(branch)}'");
        List<Fault> faults = [];
        foreach (var (item, message) in grid.TopologyFaults().Take(MostFaults))
        {
            var row = rowOf.GetValueOrDefault(item, buses[0]);
            faults.AddRange(source.Fault(row.Field, $"{item}: {message}", row.Line).Faults);
        }

        if (faults.Count > 0)
        {
            throw new InputException(faults);
        }
    }

    private sealed record MatrixRow(IMatpowerCase Source, string Field, Matrix Of, int Index)
    {
        public int? Line => Of.Lines?[Index];

        public double this[int column] =>
            Math.Abs(Of[Index, column - 1]) <= LargestValue
                ? Of[Index, column - 1]
                : throw Source.Fault(
                    Field,
                    Invariant(
                        $"Column {column} of this row of '{Field}' comes to {Of[Index, column - 1]}. Give a number up to 1e12."
                    ),
                    Line
                );

        public string Id(int column) => Invariant($"{this[column] + 0.0}");
    }
}
