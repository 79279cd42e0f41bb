namespace FcsPlanning.Cli;

internal static class ImportCommand
{
    public static Command Create(Terminal terminal)
    {
        var output = Inputs.Out("The case file to write.", required: true);
        var baseFile = new Option<string?>("--base")
        {
            Description =
                "A case that gives all that the files do not; the starter case's prices and horizon by default.",
            HelpName = "CASE",
        };
        var name = new Option<string?>("--name") { Description = "The case's name." };
        var command = new Command("import", "Make a case from tables, TNTP files, a MATPOWER feeder and hourly series.")
        {
            output,
            baseFile,
            name,
        };
        var files = new ImportOptions(command);
        var roads = new RoadImport(files);
        var trips = new TripImport(files, roads);
        var grid = new GridImport(files, roads);
        var days = new DayImport(files);
        command.SetAction(line =>
        {
            var inputs = files.Paths(line);
            var hasBase = line.GetValue(baseFile) is not null;
            var path = Inputs.Writable(line.GetRequiredValue(output), inputs)!;
            var planning =
                line.GetValue(baseFile) is { } given ? CaseFile.Load(given)
                : inputs.Length > 0
                    ? StarterCase.Load() with
                    {
                        Name = Path.GetFileNameWithoutExtension(path),
                        Description = $"Imported from {string.Join(", ", inputs.Select(Path.GetFileName).Distinct())}.",
                        Nodes = [],
                        Roads = [],
                        Sites = [],
                        Trips = [],
                    }
                : throw new InputException(
                    "import",
                    "No file was given. Start with --roads and --trips; --help lists the rest."
                );
            List<string> notes = hasBase
                ? []
                :
                [
                    "No base case was given (--base); assumed the starter case's horizon, vehicle, prices and station design.",
                ];
            planning = days.Apply(
                line,
                grid.Apply(line, trips.Apply(line, roads.Apply(line, planning, notes), notes), hasBase, notes),
                hasBase,
                notes
            );
            notes.AddRange(StrangeNodes(planning));
            CaseFile.Save(planning with { Name = line.GetValue(name) ?? planning.Name }, path);
            notes.ForEach(note => terminal.Say($"note: {note}"));
            terminal.Print(
                Invariant(
                    $"Roads: {planning.Roads.Count:N0}, {planning.Roads.Sum(road => road.Km):N1} km. Sites: {planning.Sites.Count:N0}. Trips: {planning.Trips.Count:N0}, {planning.Trips.Sum(trip => trip.VehiclesPerDay):N2} vehicles a day."
                )
            );
            terminal.Print(
                Invariant(
                    $"Buses: {planning.Grid.Buses.Count:N0}, {planning.Grid.Buses.Sum(bus => bus.LoadKw):N1} kW. Lines: {planning.Grid.Lines.Count:N0}. Days: {planning.Days.Count:N0}."
                )
            );
            terminal.Say($"Wrote {path}. Next: fcsplan validate {path}");
        });
        return command;
    }

    /// <summary>A spreadsheet may have turned ids into numbers in one file and not in the other.</summary>
    private static IEnumerable<string> StrangeNodes(PlanningCase planning)
    {
        var strangers = planning
            .Trips.SelectMany(trip => new[] { trip.Origin, trip.Destination })
            .Except(planning.Roads.SelectMany(road => new[] { road.From, road.To }))
            .ToList();
        if (strangers.Count > 0 && planning.Roads.Count > 0)
        {
            yield return Invariant(
                $"{strangers.Count:N0} nodes of the trips, such as '{strangers[0]}', are on no road, so the case cannot be planned yet. Spell the ids alike in both files."
            );
        }
    }
}
