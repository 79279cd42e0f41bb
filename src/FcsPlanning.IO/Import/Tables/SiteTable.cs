using static FcsPlanning.IO.Headers;

namespace FcsPlanning.IO;

/// <summary>A list of sites, stations or places, each at a road node or at coordinates.</summary>
internal sealed class SiteTable
{
    private SiteTable(HeadedTable table)
    {
        Table = table;
        Positions = new Positions(table);

        // A case knows a site by its node, so 'site' names one unless the list has places of its own. A bare 'id' could be either.
        var siteIsNode = table.Has(OwnId) && Column.Simplify(table.HeaderOf(OwnId)) == "site" && !Positions.AreGiven;
        if (table.Has(SiteNode) || siteIsNode)
        {
            NodeColumn = table.Has(SiteNode) ? SiteNode : OwnId;
        }
    }

    /// <summary>The columns of a candidate site's own figures.</summary>
    public static Column[] Figures =>
        [
            SiteBus,
            Cost,
            MinChargers,
            MaxChargers,
            MaxSolar,
            MaxStorage,
            Spare,
            ExistingChargers,
            ForcedFrom,
            AvailableFrom,
            Profile,
        ];

    public HeadedTable Table { get; }

    public Positions Positions { get; }

    /// <summary>Null if it names no road node.</summary>
    public Column? NodeColumn { get; }

    public static SiteTable Open(string path, TableOptions options, Column[] figures)
    {
        var sheets = Sheet.ReadAll(path, options);
        Column[] known = [SiteNode, OwnId, .. Coordinates, Name, .. figures];
        var table = HeaderSearch.Find(sheets, [], known, options)
            ?? throw HeaderSearch.Missing(path, sheets, [SiteNode], options);
        return new SiteTable(table);
    }

    public InputException NamesNoNode()
    {
        var ownId = Table.Has(OwnId) ? Table.HeaderOf(OwnId) : "HEADER";
        return new InputException(
            Table.Sheet.Place(Table.Header),
            $"The list names no road node, and cannot be placed by longitude and latitude. {HeaderSearch.Show(Table.Header)} "
                + $"Give both the list and the roads' nodes coordinates. Only if a column holds the ids of road nodes, and not the list's own, give --column \"node={ownId}\"."
        );
    }

    public Site SiteOf(SheetRow row, string node)
    {
        var chargers = Table.Whole(row, ExistingChargers) ?? 0;
        return new Site(node, Table.Text(row, SiteBus) ?? "")
        {
            Profile = Table.Text(row, Profile) ?? "solar",
            Cost = Table.Optional(row, Cost),
            MinChargers = Table.Whole(row, MinChargers),
            MaxChargers = Table.Whole(row, MaxChargers),
            MaxSolarKw = Table.Kilo(row, MaxSolar),
            MaxStorageKwh = Table.Kilo(row, MaxStorage),
            SpareKva = Table.Kilo(row, Spare),
            Existing = chargers == 0 ? null : new ExistingStation(chargers),
            ForcedFrom = Table.Whole(row, ForcedFrom),
            AvailableFrom = Table.Whole(row, AvailableFrom),
        };
    }
}
