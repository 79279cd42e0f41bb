using NetTopologySuite.Geometries;
using static FcsPlanning.IO.Headers;
using Node = FcsPlanning.Modeling.Node;

namespace FcsPlanning.IO;

/// <summary>Reads where each row of a table or map lies, and names the rows that cannot lie there.</summary>
internal sealed class Positions
{
    // A point that is this far from most others, and ten times nearer with its coordinates swapped, has them swapped.
    private const double AstrayKm = 500;
    private const double NearerIfSwapped = 10;

    private readonly HeadedTable table;
    private readonly Func<Coordinate, Coordinate>? toDegrees;
    private readonly Lazy<Coordinate?> middle;

    public Positions(HeadedTable table)
    {
        this.table = table;
        var isPlane =
            table.Has(X) && table.Has(Y) && !table.Sheet.IsMap && !(table.Has(Longitude) && table.Has(Latitude));
        toDegrees =
            isPlane && table.Options.Crs is { } crs ? MapSheet.Converter(crs, table.Sheet.Name, table.Options) : null;
        middle = new(() => Middle([.. table.Rows.Select(Unchecked).OfType<Coordinate>()]));
    }

    /// <summary>Whether the table has coordinates of any kind.</summary>
    public bool AreGiven =>
        table.Sheet.IsMap || (table.Has(Longitude) && table.Has(Latitude)) || (table.Has(X) && table.Has(Y));

    public static string OffTheGlobe(double longitude, double latitude) =>
        Invariant($"Longitude {longitude} and latitude {latitude} are no place on the globe. ")
        + (
            Globe.Holds(latitude, longitude)
                ? "Swap the two."
                : "If they are projected, head them x and y, and give --crs."
        );

    /// <summary>A node at the row's place, if it has one.</summary>
    public Node Of(SheetRow row, string id)
    {
        var node = new Node(id);
        if (toDegrees is null && !table.Sheet.IsMap)
        {
            node = node with { X = table.Optional(row, X), Y = table.Optional(row, Y) };
        }

        if (Unchecked(row) is not { } place)
        {
            return node;
        }

        if (WhyNotAt(place) is { } reason)
        {
            return table.Refuse(row, table.Has(Latitude) ? Latitude : Y, reason, node);
        }

        return node with
        {
            Longitude = place.X,
            Latitude = place.Y,
        };
    }

    private static Coordinate? Middle(List<Coordinate> places)
    {
        // Among fewer, none can be told to be the odd one.
        const int FewestPlaces = 3;

        return places.Count < FewestPlaces ? null : new Coordinate(Median(place => place.X), Median(place => place.Y));

        double Median(Func<Coordinate, double> axis) => places.Select(axis).Order().ElementAt(places.Count / 2);
    }

    private string? WhyNotAt(Coordinate place)
    {
        if (!Globe.Holds(place.X, place.Y))
        {
            return OffTheGlobe(place.X, place.Y);
        }

        if (middle.Value is not { } others || !Globe.Holds(place.Y, place.X) || !Globe.Holds(others.X, others.Y))
        {
            return null;
        }

        var km = Globe.Km(place, others);
        var isSwapped = km > AstrayKm && NearerIfSwapped * Globe.Km(new Coordinate(place.Y, place.X), others) < km;
        return isSwapped
            ? Invariant(
                $"It lies {km:N0} km from most other rows, and among them if longitude and latitude are swapped. Swap the two."
            )
            : null;
    }

    private Coordinate? Unchecked(SheetRow row)
    {
        if (table.Sheet.IsMap)
        {
            return row.Shape is { IsEmpty: false } shape ? Globe.Rounded(shape.Centroid.Coordinate) : null;
        }

        if (toDegrees is not null)
        {
            return (table.Optional(row, X), table.Optional(row, Y)) is ({ } x, { } y)
                ? Globe.Rounded(toDegrees(new Coordinate(x, y)))
                : null;
        }

        return (table.Degrees(row, Longitude), table.Degrees(row, Latitude)) is ({ } east, { } north)
            ? new Coordinate(east, north)
            : null;
    }
}
