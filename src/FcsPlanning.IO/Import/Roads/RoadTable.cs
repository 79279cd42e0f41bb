using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.IO;
using static FcsPlanning.IO.Headers;

namespace FcsPlanning.IO;

/// <summary>One row of a table or map of roads.</summary>
/// <param name="Row">The row.</param>
/// <param name="Road">With empty ends if the table has no ids, and no length if it has none.</param>
/// <param name="Lines">Its shape, in the direction of the road; none if it has none.</param>
/// <param name="IsDirectionStated">Whether the row says if it is one-way.</param>
internal sealed record RoadRow(SheetRow Row, Road Road, List<Coordinate[]> Lines, bool IsDirectionStated);

/// <summary>Reads roads from a table or a map: by the ids of their ends, or else by their shapes.</summary>
internal sealed class RoadTable
{
    // No road between two junctions is longer. One that is so long and so unlike the others has another unit, or is a code.
    private const double LongestKm = 5000;
    private const double SuspiciousKm = 1000;
    private const double SuspiciousTimesMedian = 200;

    private static readonly Column[] Extras = [OneWay, Direction, ShapeDirection, RoadClass, Junction, Wkt];

    private readonly HeadedTable table;
    private readonly List<string> notes = [];
    private readonly Func<Coordinate, Coordinate>? toDegrees;

    private RoadTable(HeadedTable table)
    {
        this.table = table;
        toDegrees =
            table.Has(Wkt) && table.Options.Crs is { } crs
                ? MapSheet.Converter(crs, table.Sheet.Name, table.Options)
                : null;
    }

    private bool HasIds => table.Has(From) && table.Has(To);

    public static RoadReading Read(List<Sheet> sheets, string path, TableOptions options)
    {
        var table = sheets is [{ IsMap: true }]
            ? HeaderSearch.Find(sheets, [], [From, To, Length, .. Extras], options)
            : HeaderSearch.Find(sheets, [From, To, Length], Extras, options)
                ?? HeaderSearch.Find(sheets, [Wkt], [From, To, Length, .. Extras[..^1]], options);
        return new RoadTable(table ?? throw HeaderSearch.Missing(path, sheets, [From, To, Length], options)).Read();
    }

    private RoadReading Read()
    {
        if (table.Sheet.IsMap && table.Has(Length) && !table.HasUnit(Length) && table.Options.LengthUnit is null)
        {
            table.Release(Length);
        }

        TravelDirections.IgnoreCompass(table);
        var rows = OfWantedClasses(table.Read(RowOf));
        var lineless = table.Sheet.IsMap || !table.Has(Length) ? rows.FindAll(row => row.Lines.Count == 0) : [];
        if (lineless.Count == rows.Count)
        {
            throw new InputException(
                table.Sheet.Name,
                "It has no lines in longitude and latitude. Give a layer of roads, and name a projected system with --crs."
            );
        }

        if (lineless.Count > 0)
        {
            Note($"left out for having no line: {table.Sheet.LinesOf(lineless.ConvertAll(row => row.Row))}.");
            rows = [.. rows.Except(lineless)];
        }

        RefuseAbsurdLengths(rows);
        var reading = (HasIds ? ByIds(rows) : null) ?? LineJoiner.Join(rows, measures: !table.Has(Length));
        if (!table.Has(Length))
        {
            Note("lengths are measured along the lines.");
        }

        return reading with
        {
            Notes = [.. table.Notes, .. notes],
        };
    }

    private void Note(string note) => notes.Add($"{table.Sheet.Name}: {note}");

    private RoadRow RowOf(SheetRow row)
    {
        var lines = LinesOf(row);
        var km = table.Has(Length) ? table.Km(row, Length) : Math.Round(lines.Sum(Globe.Km), 6);
        var road = new Road(EndOf(From), EndOf(To), km) { Class = table.Text(row, RoadClass) };
        var direction = TravelDirections.Of(table, row);
        if (direction == TravelDirection.Backward)
        {
            road = road with { From = road.To, To = road.From };
            lines = lines.ConvertAll(line => line.Reverse().ToArray());
        }

        return new RoadRow(
            row,
            road with
            {
                OneWay = direction is TravelDirection.Forward or TravelDirection.Backward,
            },
            lines,
            direction is not null
        );

        // A map can do without ids.
        string EndOf(Column end) => HasIds && !table.Sheet.IsMap ? table.Id(row, end) : table.Text(row, end) ?? "";
    }

    private List<Coordinate[]> LinesOf(SheetRow row)
    {
        var lines = (row.Shape ?? ShapeInText(row)) is { } shape ? LineStringExtracter.GetLines(shape) : [];
        return
        [
            .. lines
                .Select(line => CoordinateArrays.RemoveRepeatedPoints(line.Coordinates))
                .Where(line => line.Length > 0)
                .Select(Whole),
        ];

        // Two junctions may lie at one place.
        static Coordinate[] Whole(Coordinate[] line) => line.Length > 1 ? line : [line[0], line[0]];
    }

    /// <summary>Null also where it is not in degrees, and nothing says what it is in. Only maps lose by that.</summary>
    private Geometry? ShapeInText(SheetRow row)
    {
        const int MostBrackets = 10_000;
        if (table.Text(row, Wkt) is not { } text)
        {
            return null;
        }

        Geometry shape;
        try
        {
            var isLine =
                text.Contains("LINESTRING", StringComparison.OrdinalIgnoreCase)
                && !text.Contains("COLLECTION", StringComparison.OrdinalIgnoreCase);
            shape = isLine && text.Count('(') < MostBrackets ? new WKTReader().Read(text) : Point.Empty;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return table.Refuse<Geometry?>(
                row,
                Wkt,
                $"'{TextFile.Excerpt(text)}' is no line in well-known text. Correct it, or leave it empty.",
                null
            );
        }

        var isKnown = toDegrees is not null || shape.Coordinates.All(place => Globe.Holds(place.X, place.Y));
        return isKnown ? MapSheet.InDegrees(shape, toDegrees, table.Sheet.Place(row)) : null;
    }

    private List<RoadRow> OfWantedClasses(List<RoadRow> rows)
    {
        var wanted = table.Options.RoadClasses;
        if (wanted.Count == 0)
        {
            return rows;
        }

        // A motorway is of no use without its ramps.
        var kept = rows.FindAll(row =>
            wanted.Any(name => IsSame(row.Road.Class, name) || IsSame(row.Road.Class, name + "_link"))
        );
        var unknown = wanted.Where(name => !kept.Exists(row => IsSame(row.Road.Class, name))).ToList();
        List<string> classes = [.. rows.Select(row => row.Road.Class).OfType<string>().Distinct()];
        if (kept.Count == 0)
        {
            var repair = table.Has(RoadClass)
                ? $"Choose from: {ImportRun.Some(classes)}."
                : $"{HeaderSearch.Show(table.Header)} Name the classes' column with --column \"class=HEADER\".";
            throw new InputException(
                table.Sheet.Name,
                $"No road is of the class {string.Join(" or ", wanted)}. {repair}"
            );
        }

        Note(
            Invariant(
                $"kept {kept.Count:N0} roads by their class, and left out {rows.Count - kept.Count:N0}.{(unknown.Count > 0 ? $" None is of the class {ImportRun.Some(unknown)}." : "")}"
            )
        );
        return kept;

        static bool IsSame(string? one, string other) => string.Equals(one, other, StringComparison.OrdinalIgnoreCase);
    }

    private void RefuseAbsurdLengths(List<RoadRow> rows)
    {
        var median = rows.Select(row => row.Road.Km).Order().ElementAt(rows.Count / 2);
        var absurd = rows.FindAll(row =>
            row.Road.Km > LongestKm || row.Road.Km > Math.Max(SuspiciousKm, SuspiciousTimesMedian * median)
        );
        if (absurd.Count > 0 && !table.Options.AllowsAnyLength)
        {
            throw new InputException(
                $"{table.Sheet.Name}, {table.Sheet.LinesOf(absurd.ConvertAll(row => row.Row))}",
                Invariant(
                    $"A road of {absurd[0].Road.Km:N0} km is absurd, where half are below {median:N1} km. Correct it, or its unit (--length-unit). Only if it is right, give --length-scale 1."
                )
            );
        }
    }

    /// <summary>Null where a map's ids do not go with its lines, and so mean something else.</summary>
    private RoadReading? ByIds(List<RoadRow> rows)
    {
        var ends = new LineEnds(rows);
        if (table.Sheet.IsMap && !ends.FitTheirLines)
        {
            Note(
                $"'{table.HeaderOf(From)}' and '{table.HeaderOf(To)}' do not name the ends of its lines, so those are joined where they meet."
            );
            return null;
        }

        var listed = rows.Select(row => (row.Road.From, row.Road.To)).ToHashSet();
        var anyStated = rows.Exists(row => row.IsDirectionStated);
        var single = rows.Count(row => !HasTwin(row.Road));
        if (!anyStated && single > 0 && 2 * single < rows.Count)
        {
            Note(
                $"most roads are listed in both directions, but {single} are not; assumed to be two-way. Add a column 'one way' if they are not."
            );
        }

        var roads = rows.ConvertAll(row =>
            row.Road with
            {
                OneWay = anyStated ? row.Road.OneWay : HasTwin(row.Road),
                Shape = ends.ShapeOf(row),
            }
        );
        var repeats = roads.Count - roads.DistinctBy(road => road with { Shape = null }).Count();
        if (repeats > 0)
        {
            Note(Invariant($"{repeats:N0} rows repeat a road, and are left out."));
        }

        return new RoadReading(CaseTools.JoinDirections(roads), ends.Nodes, []);

        bool HasTwin(Road road) => listed.Contains((road.To, road.From));
    }
}
