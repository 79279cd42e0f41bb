namespace FcsPlanning.Reporting;

/// <summary>All that the page's script draws. Places are in km, as x and y in turn. Lists by period count from 0.</summary>
/// <param name="Periods">By period.</param>
/// <param name="Roads">Each pair of nodes once.</param>
/// <param name="Sites">All candidates.</param>
/// <param name="Lines">The feeder's lines that have a place.</param>
/// <param name="Outlines">The backdrop.</param>
/// <param name="IsToScale">Whether straight distances are true.</param>
/// <param name="HasNames">Whether the stations' labels are worth showing from the start.</param>
/// <param name="DayCaption">Which day the stations' charts show.</param>
internal sealed record MapData(
    IReadOnlyList<MapPeriod> Periods,
    IReadOnlyList<MapRoad> Roads,
    IReadOnlyList<MapSite> Sites,
    IReadOnlyList<MapLine> Lines,
    IReadOnlyList<MapOutline> Outlines,
    bool IsToScale,
    bool HasNames,
    string DayCaption
);

/// <summary>One period: its name, its summary, the factor on its traffic, its stations, and the courses of its rules' gaps.</summary>
internal sealed record MapPeriod(
    string Name,
    string Summary,
    double Growth,
    IReadOnlyList<MapStation> Stations,
    IReadOnlyList<double[]> Gaps
);

/// <summary>A road with the vehicles a day whose trips need a charge, and by period those of them that cannot be driven.</summary>
internal sealed record MapRoad(double[] Course, double Vehicles, double[] Unserved);

/// <summary>A site, with what the nearly cheapest plans do there and its station's day, where those are known.</summary>
internal sealed record MapSite(string Label, string Title, double X, double Y, string? Opened, MapDay? Day);

/// <summary>A station in one period. Its sizes are rows of name and value, and its business case rows of name, nominal and worst.</summary>
internal sealed record MapStation(
    int Site,
    int Chargers,
    bool IsNew,
    IReadOnlyList<string[]> Sizes,
    IReadOnlyList<string[]> Business
);

/// <summary>In kW by step.</summary>
internal sealed record MapDay(double HoursPerStep, double[] Charging, double[] Grid, double[] Solar);

/// <summary>A line of the feeder, and the first period in which it is upgraded.</summary>
internal sealed record MapLine(double[] Course, int? UpgradedFrom);

/// <summary>A shape of the backdrop, as rings if it is an area, with a place for its name.</summary>
internal sealed record MapOutline(string? Name, bool IsArea, IReadOnlyList<double[]> Courses, double X, double Y);

internal static class Courses
{
    // Ten metres.
    private const int Decimals = 2;

    public static double Rounded(double km) => Math.Round(km, Decimals);

    public static double[] Of(IEnumerable<(double X, double Y)> places) =>
        [.. places.SelectMany(place => new[] { Rounded(place.X), Rounded(place.Y) })];
}
