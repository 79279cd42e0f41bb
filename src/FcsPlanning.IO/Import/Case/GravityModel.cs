namespace FcsPlanning.IO;

/// <summary>Makes up trips where there is no table of them: between two places, in proportion to P₁ · P₂ / km^β.</summary>
/// <param name="Places">A table or map of places with their populations, by node or by coordinates.</param>
/// <param name="Vehicles">The vehicles of all trips together.</param>
public sealed record GravityModel(string Places, double Vehicles)
{
    // Their pairs are about the most trips that a case may have.
    private const int MostPlaces = 500;

    // Nearer places are one town, whose traffic would otherwise swamp all the rest.
    private const double ShortestKm = 5;

    /// <summary>β: how fast traffic falls with the distance by road.</summary>
    public double Exponent { get; init; } = 2;

    internal PlanningCase Apply(PlanningCase planning, ImportRun run)
    {
        FaultList faults = [];
        faults.Positive("--total-trips", Vehicles);
        faults.Within("--gravity-exponent", Exponent, 0, 10);
        faults.ThrowIfAny();

        (planning, var people) = ReadPlaces(planning with { Trips = [] }, run);
        var roads = planning.BuildRoadNetwork();
        var pulls = (
            from origin in people
            from destination in people
            where origin.Key != destination.Key
            let km = roads.ShortestKm(origin.Key, destination.Key)
            where km is not null && roads.ShortestKm(destination.Key, origin.Key) is not null
            select (
                From: origin.Key,
                To: destination.Key,
                Pull: origin.Value * destination.Value / Math.Pow(Math.Max(ShortestKm, km.Value), Exponent)
            )
        ).ToList();
        if (pulls.Count == 0)
        {
            throw new InputException(
                Places,
                "No two of its places are joined by roads in both directions. Give more places, or check the roads."
            );
        }

        var total = pulls.Sum(pair => pair.Pull);
        var provenance = Invariant(
            $"The trips are not observed: a gravity model made them from the populations of {people.Count:N0} places in {Path.GetFileName(Places)}, with an exponent of {Exponent}, and scaled them to {Vehicles:#,0.##} vehicles."
        );
        run.Note($"{provenance} {people.Count * (people.Count - 1) - pulls.Count:N0} pairs have no route.");
        return planning with
        {
            Description = $"{planning.Description} {provenance}".TrimStart(),
            Trips = pulls.ConvertAll(pair => new Trip(
                pair.From,
                pair.To,
                Rounding.ToDigits(Vehicles * pair.Pull / total),
                CaseTools.DefaultDistrict
            )),
        };
    }

    /// <summary>The people at each node.</summary>
    private (PlanningCase, Dictionary<string, double>) ReadPlaces(PlanningCase planning, ImportRun run)
    {
        var file = run.FileOf(Places, MapContent.Places)!;
        var list = SiteTable.Open(file.Path, file.Options, [Headers.Population]);
        var table = list.Table;
        if (!table.Has(Headers.Population))
        {
            throw new InputException(
                file.Path,
                $"It has no column ({Headers.Population.Choices}). {HeaderSearch.Show(table.Header)} Name it with --column \"population=HEADER\"."
            );
        }

        var people = table
            .Read(row =>
                (
                    row.Line,
                    table.Text(row, Headers.Population) is "-" or "/" ? 0 : table.Optional(row, Headers.Population) ?? 0
                )
            )
            .ToDictionary();
        var largest = people
            .Where(row => row.Value > 0)
            .OrderByDescending(row => row.Value)
            .Take(MostPlaces)
            .Select(row => row.Key)
            .ToHashSet();
        if (largest.Count < people.Count)
        {
            var share =
                people.Where(row => row.Value > 0 && !largest.Contains(row.Key)).Sum(row => row.Value)
                / Math.Max(1, people.Values.Sum());
            run.Note(
                $"{file.Path}: left out {people.Count - largest.Count:N0} places that have no population, or are not among the {MostPlaces} largest: {100 * share:N2}% of the people."
            );
        }

        (planning, var nodes) = PlaceList.Locate(
            list,
            planning,
            row => largest.Contains(row.Line),
            TripEnds.SnapKm(run),
            run,
            TripEnds.RoadsToEndOn(planning)
        );
        run.Notes.AddRange(table.Notes);
        return (planning, nodes.AggregateBy(row => row.Value, 0.0, (sum, row) => sum + people[row.Key]).ToDictionary());
    }
}
