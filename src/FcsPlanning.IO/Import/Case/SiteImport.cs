namespace FcsPlanning.IO;

/// <summary>Brings in the sites and the stations that stand, and ties them to the feeder.</summary>
public sealed record SiteImport
{
    // Roads are often drawn as straight lines between junctions, from which a real rest area lies some km off.
    private const double UsualSnapKm = 10;

    /// <summary>A table or map of candidate sites, by node or by coordinates; with new roads, every node by default.</summary>
    public string? File { get; init; }

    /// <summary>Keeps only the sites that have this value under this header.</summary>
    public (string Header, string Value)? Where { get; init; }

    /// <summary>A register of the stations that stand, with their chargers or their power.</summary>
    public string? Stations { get; init; }

    /// <summary>Keeps only the stations that have this value under this header.</summary>
    public (string Header, string Value)? StationsWhere { get; init; }

    /// <summary>Splits each longer road into equal parts of at most this length, with a site between each two.</summary>
    public double? EveryKm { get; init; }

    /// <summary>A table of the buses' coordinates, to tie each site to the nearest.</summary>
    public string? BusPlaces { get; init; }

    internal string?[] Files => [File, Stations, BusPlaces];

    internal PlanningCase Apply(PlanningCase planning, ImportRun run)
    {
        var hasNewGrid = run.Request.Grid.IsGiven || run.Request.Base is null;
        var keepsBaseSites = !hasNewGrid && File is null && run.Request.Roads.File is null;
        planning = keepsBaseSites ? planning : WithCandidates(planning, hasNewGrid, run);

        var before = planning.Sites.Count;
        planning = WithSitesAlongRoads(WithStations(planning, run), run);
        if (!keepsBaseSites)
        {
            return planning with { Sites = BusTies.Tie(planning, BusPlaces, run) };
        }

        if (planning.Sites.Count > before && planning.Grid.Buses.Count > 0)
        {
            run.Note($"The {planning.Sites.Count - before:N0} new sites have no bus, so each buys its own energy.");
        }

        return planning;
    }

    private static double SnapKm(ImportRun run) => ImportRun.Positive(run.Request.SnapKm, "--snap-km") ?? UsualSnapKm;

    private PlanningCase WithCandidates(PlanningCase planning, bool hasNewGrid, ImportRun run)
    {
        if (run.FileOf(File, MapContent.RestAreas, Where) is { } file)
        {
            var list = SiteTable.Open(file.Path, file.Options, SiteTable.Figures);
            (planning, var nodes) = PlaceList.Locate(list, planning, _ => true, SnapKm(run), run);
            var sites = list
                .Table.Read(row => nodes.TryGetValue(row.Line, out var node) ? list.SiteOf(row, node) : null)
                .OfType<Site>()
                .ToList();
            List<Site> distinct = [.. list.NodeColumn is null ? sites.DistinctBy(site => site.Node) : sites.Distinct()];
            run.Notes.AddRange(list.Table.Notes);
            if (distinct.Count < sites.Count)
            {
                run.Note(
                    $"{file.Path}: {sites.Count - distinct.Count} rows repeat a site, or lie at the same node as another, and are left out."
                );
            }

            return planning with
            {
                Sites = distinct,
            };
        }

        if (run.Request.Roads.File is null)
        {
            return hasNewGrid
                ? planning with
                {
                    Sites = [.. planning.Sites.Select(site => site with { Bus = "" })],
                }
                : planning;
        }

        run.Note(
            $"No sites were given (--sites); assumed that a station may stand at every node that routes may pass through."
        );
        var zones = planning.Nodes.Where(node => node.IsZone).Select(node => node.Id);
        return planning with
        {
            Sites = [.. CaseTools.NodesOf(planning.Roads).Except(zones).Select(node => new Site(node))],
        };
    }

    private PlanningCase WithStations(PlanningCase planning, ImportRun run)
    {
        if (run.FileOf(Stations, where: StationsWhere) is not { } file)
        {
            return planning;
        }

        var list = SiteTable.Open(file.Path, file.Options, [Headers.Chargers, Headers.StationPower]);
        var chargersOf = ChargersOf(list.Table, planning.Station.Charger, run);
        (planning, var nodes) = PlaceList.Locate(list, planning, row => chargersOf[row.Line] > 0, SnapKm(run), run);
        var standing = nodes.AggregateBy(row => row.Value, 0.0, (sum, row) => sum + chargersOf[row.Key]).ToDictionary();
        var sites = planning
            .Sites.Concat(standing.Keys.Except(planning.Sites.Select(site => site.Node)).Select(node => new Site(node)))
            .ToList();
        var capped = sites.Count(site => standing.GetValueOrDefault(site.Node) > MostAt(site));

        run.Notes.AddRange(list.Table.Notes);
        run.Note(
            $"{file.Path}: {nodes.Count:N0} stations with {standing.Values.Sum():N0} chargers stand at {standing.Count:N0} sites."
        );
        if (capped > 0)
        {
            run.Note(
                $"{file.Path}: {capped:N0} of those sites have more chargers than a station may; cut to station.charger.max."
            );
        }

        return planning with
        {
            Sites = sites.ConvertAll(WithStation),
        };

        int MostAt(Site site) => site.Adapt(planning.Station).Charger.Max;

        Site WithStation(Site site) =>
            standing.TryGetValue(site.Node, out var chargers)
                ? site with
                {
                    Existing = new ExistingStation((int)Math.Min(chargers, MostAt(site))),
                    AvailableFrom = null,
                }
                : site;
    }

    /// <summary>By line. A register's own chargers may be smaller than the case's, so its power says more than its count.</summary>
    private static Dictionary<int, double> ChargersOf(HeadedTable table, ChargerDesign charger, ImportRun run)
    {
        if (!table.Has(Headers.Chargers) && !table.Has(Headers.StationPower))
        {
            throw new InputException(
                table.Sheet.Place(table.Header),
                $"It has no column ({Headers.Chargers.Choices}) or ({Headers.StationPower.Choices}). {HeaderSearch.Show(table.Header)} "
                    + "Name one, as with --column \"power (kW)=HEADER\"."
            );
        }

        var byPower = table.Has(Headers.StationPower);
        var chargers = table
            .Read(row =>
                (
                    row.Line,
                    Count: (
                        byPower
                            ? table.Kilo(row, Headers.StationPower) / charger.Kw
                            : table.Whole(row, Headers.Chargers)
                    ) ?? 0
                )
            )
            .ToDictionary(row => row.Line, row => Math.Floor(row.Count));
        var rule = byPower ? "each station's power is taken as so many whole chargers" : "each charger is taken as one";
        var none = chargers.Values.Count(count => count <= 0);
        run.Note($"{table.Sheet.Name}: {rule} of {charger.Kw} kW. {none:N0} rows have none, and are left out.");
        return none < chargers.Count
            ? chargers
            : throw new InputException(
                table.Sheet.Name,
                "No station in it has as much as one of the case's chargers. Check the column and its unit."
            );
    }

    private PlanningCase WithSitesAlongRoads(PlanningCase planning, ImportRun run)
    {
        // A case may have no more sites than this.
        const int MostSites = 10_000;

        if (ImportRun.Positive(EveryKm, "--site-every") is not { } km)
        {
            return planning;
        }

        if (planning.Roads.Sum(road => Math.Floor(road.Km / km)) > 2 * MostSites)
        {
            throw new InputException(
                "--site-every",
                Invariant(
                    $"It would add more than the {MostSites:N0} sites that a case may have. Give a longer distance."
                )
            );
        }

        var map = new RoadMap(planning, Math.Min(Snapping.SameNodeKm, km / 4));
        List<string> nodes = [];
        foreach (var (index, road) in planning.Roads.Index())
        {
            var parts = (int)Math.Ceiling(road.Km / km);
            for (var k = 1; k < parts; k++)
            {
                nodes.Add(map.NodeAt(new RoadSpot(index, (double)k / parts), Invariant($"{road.From}-{road.To}.{k}")));
            }
        }

        var added = nodes.Except(planning.Sites.Select(site => site.Node)).Select(node => new Site(node)).ToList();
        run.Note($"Added {added.Count:N0} sites along the roads that are longer than {km} km.");
        return map.Apply() with { Sites = [.. planning.Sites, .. added] };
    }
}
