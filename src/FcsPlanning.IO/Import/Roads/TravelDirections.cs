using static FcsPlanning.IO.Headers;

namespace FcsPlanning.IO;

/// <summary>Which way a road may be driven, against the order of its ends.</summary>
internal enum TravelDirection
{
    Both,
    Forward,
    Backward,
}

/// <summary>Reads the many ways in which files say that.</summary>
internal static class TravelDirections
{
    private static readonly string[] Compass =
    [
        "N",
        "S",
        "E",
        "W",
        "NB",
        "SB",
        "EB",
        "WB",
        "NE",
        "NW",
        "SE",
        "SW",
        "NORTH",
        "SOUTH",
        "EAST",
        "WEST",
    ];

    /// <summary>A column 'direction' may hold the way that a road is signed, which does not say that it is one-way.</summary>
    public static void IgnoreCompass(HeadedTable table)
    {
        var values = table.Rows.Select(row =>
            table.CellOf(row, Direction).Text.ToUpperInvariant().Replace("BOUND", "", StringComparison.Ordinal)
        );
        if (values.All(value => value == "" || Compass.Contains(value)))
        {
            table.Release(Direction);
        }
    }

    /// <summary>Null if the row does not say.</summary>
    public static TravelDirection? Of(HeadedTable table, SheetRow row)
    {
        var stated = Read(table, row, OneWay) ?? Read(table, row, Direction);
        if (stated is null && table.Text(row, ShapeDirection) is { } flag)
        {
            return flag == "0" ? TravelDirection.Both : TravelDirection.Forward;
        }

        // OpenStreetMap leaves the tag out where it goes without saying.
        var hasOsmTags = table.Has(RoadClass) && table.HeaderOf(RoadClass) == "highway" && table.Sheet.IsMap;
        var goesWithoutSaying =
            table.Text(row, RoadClass) == "motorway" || table.Text(row, Junction) is "roundabout" or "circular";
        return stated ?? (hasOsmTags && goesWithoutSaying ? TravelDirection.Forward : null);
    }

    private static TravelDirection? Read(HeadedTable table, SheetRow row, Column column) =>
        table.Text(row, column)?.ToUpperInvariant() switch
        {
            null => null,
            "1" or "TRUE" or "YES" or "Y" or "X" or "FT" or "AB" or "FORWARD" => TravelDirection.Forward,
            "-1" or "TF" or "BA" or "REVERSE" or "BACKWARD" => TravelDirection.Backward,
            "0" or "FALSE" or "NO" or "N" or "B" or "BOTH" or "REVERSIBLE" or "ALTERNATING" => TravelDirection.Both,
            "F" when UsesLetters(table, column) => TravelDirection.Forward,
            "T" when UsesLetters(table, column) => TravelDirection.Backward,
            var other => table.Refuse<TravelDirection?>(
                row,
                column,
                $"'{TextFile.Excerpt(other)}' is no direction. Write 1 for from-to, -1 for to-from, and 0 for both. If the column means something else, give --column \"unused={table.HeaderOf(column)}\".",
                null
            ),
        };

    /// <summary>F and T are "from" and "to" beside B for "both", and in Geofabrik's layers. Elsewhere they could be false and true.</summary>
    private static bool UsesLetters(HeadedTable table, Column column) =>
        column == Direction
        || table.Header.Cells.Any(cell => cell.Text == "fclass")
        || table.Rows.Exists(row => table.CellOf(row, column).Text == "B");
}
