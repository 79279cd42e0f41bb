namespace FcsPlanning.IO;

/// <summary>Gives each row of a list of places its road node: the one that it names, or else one at its coordinates.</summary>
internal static class PlaceList
{
    /// <param name="list">The list.</param>
    /// <param name="planning">The case, whose roads are split where need be.</param>
    /// <param name="isWanted">The rows to place.</param>
    /// <param name="withinKm">How far a place may be from a road.</param>
    /// <param name="run">Gets the notes.</param>
    /// <param name="isAllowed">The roads to snap onto; null for all.</param>
    /// <returns>The case, and the node of each row that has one, by the row's line.</returns>
    public static (PlanningCase Case, Dictionary<int, string> NodeOfLine) Locate(
        SiteTable list,
        PlanningCase planning,
        Predicate<SheetRow> isWanted,
        double withinKm,
        ImportRun run,
        Predicate<Road>? isAllowed = null
    )
    {
        var table = list.Table;
        var onRoads = CaseTools.NodesOf(planning.Roads).ToHashSet();
        if (list.NodeColumn is { } column)
        {
            var named = run.Respell(onRoads, table.Sheet.Name, find =>
                table.Read(row => (row.Line, Node: isWanted(row) ? find(table.Id(row, column)) : null))
            );
            named.RemoveAll(row => row.Node is null);
            if (!list.Positions.AreGiven || named.TrueForAll(row => onRoads.Contains(row.Node!)))
            {
                return (planning, named.ToDictionary(row => row.Line, row => row.Node!));
            }

            run.Note(
                $"{table.Sheet.Name}: not all under '{table.HeaderOf(column)}' are nodes of the roads, so its coordinates are used."
            );
        }

        if (!list.Positions.AreGiven)
        {
            throw list.NamesNoNode();
        }

        var points = table
            .Read(row => (row.Line, Point: isWanted(row) ? PointOf(list, row) : null))
            .FindAll(row => row.Point is not null);
        var map = new RoadMap(planning, Snapping.SameNodeKm);
        var places = points.ConvertAll(row =>
            run.Request.Roads.AreDegrees ? RoadImport.InDegrees(row.Point!) : row.Point!
        );
        var nodes = Snapping.Onto(map, places, withinKm, table.Sheet.Name, run, isAllowed);
        return (
            map.Apply(),
            points
                .Zip(nodes)
                .Where(row => row.Second is not null)
                .ToDictionary(row => row.First.Line, row => row.Second!)
        );
    }

    private static Node PointOf(SiteTable list, SheetRow row)
    {
        var name = list.Table.Text(row, Headers.Name);
        var id = name
            ?? Invariant(
                $"{Path.GetFileNameWithoutExtension(list.Table.Sheet.Name)} {list.Table.Text(row, Headers.OwnId) ?? $"{row.Line}"}"
            );
        return list.Positions.Of(row, id) with { Name = name };
    }
}
