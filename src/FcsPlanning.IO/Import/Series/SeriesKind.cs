using System.Text.RegularExpressions;

namespace FcsPlanning.IO;

/// <summary>What a series is of, and how its column is known among others.</summary>
/// <param name="Name">Its profile, and the stem of its options.</param>
/// <param name="UsualHeaders">Patterns for a header's letters and digits, the surest first.</param>
internal sealed record SeriesKind(string Name, params string[] UsualHeaders)
{
    /// <summary>The two directions of a German counting station, which are added up.</summary>
    public const string BothDirections = "^kfzr[12]$";

    public static SeriesKind Any { get; } = new("load") { MayBeNegative = true };

    public static SeriesKind Traffic { get; } =
        new("traffic", BothDirections, "^(totalvolume|totalcarriagewayflow)$", "traffic|volume|vehicles|count")
        {
            IsCount = true,
        };

    public static SeriesKind Solar { get; } =
        new(
            "solar",
            "^(p|electricity|acsystemoutputw)$",
            "^photovoltaik",
            "solar|pv",
            "^(gi|poa|planeofarray.*)$",
            "^(gh|ghi|ghiwm2)$"
        );

    public static SeriesKind Load { get; } =
        new("load", "^actualtotalload", "^(gesamt)?netzlast(mwh|$)", "^(ercot|mw)$", "load|demand")
        {
            MayBeNegative = true,
        };

    public static SeriesKind Price { get; } =
        new(Day.PriceProfile, "^dayaheadprice", "^(settlementpointprice|totallmp(da|rt))$", "price|preis|lmp")
        {
            MayBeNegative = true,
            HasTrueSpikes = true,
        };

    public bool MayBeNegative { get; init; }

    /// <summary>Whether a reading counts what passed in its time, whatever its header says.</summary>
    public bool IsCount { get; init; }

    /// <summary>Whether a reading far above the rest may well be right.</summary>
    public bool HasTrueSpikes { get; init; }

    public string Option => $"--{Name}";

    public static bool Fits(string pattern, string header) => Regex.IsMatch(Column.Simplify(header), pattern);
}
