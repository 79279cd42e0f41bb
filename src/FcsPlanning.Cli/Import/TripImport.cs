namespace FcsPlanning.Cli;

/// <summary>Brings in trips, thins them out, and gives them districts.</summary>
internal sealed class TripImport(ImportOptions files, RoadImport roads)
{
    private readonly Option<string?> file = files.Add(
        "--trips",
        "A list or matrix of vehicles a day, or a TNTP _trips file."
    );
    private readonly Option<double?> scale = files.Add(
        new Option<double?>("--trip-scale") { Description = "Multiplies every trip's vehicles.", HelpName = "FACTOR" }
    );
    private readonly Option<bool> oneWay = files.Add(
        new Option<bool>("--one-way") { Description = "The trips end at their destinations, rather than drive back." }
    );
    private readonly Option<string> per = files.Add(
        Inputs.Choice("--trips-per", "The time that the trips' volumes are for.", "day", "year")
    );
    private readonly Option<bool> onlyLong = files.Add(
        new Option<bool>("--long-trips") { Description = "First leave out the trips that need no charge on the road." }
    );
    private readonly Option<int?> busiest = files.Add(
        new Option<int?>("--busiest") { Description = "Keep only this many trips.", HelpName = "N" }
    );
    private readonly Option<string?> column = files.Add(
        new Option<string?>("--district-column")
        {
            Description = "The column of --nodes that gives trips from each node their district.",
            HelpName = "HEADER",
        }
    );
    private readonly Option<string?> byTraffic = files.Add(
        new Option<string?>("--districts")
        {
            Description = "Names between commas, to share the origins out among, busiest first.",
            HelpName = "A,B,C",
        }
    );

    public PlanningCase Apply(ParseResult line, PlanningCase planning, List<string> notes)
    {
        var trips = planning.Trips;
        if (files.Of(line, file) is var (path, options))
        {
            trips = (ImportOptions.IsTntp(path) ? Tntp.ReadTrips(path) : Tables.ReadTrips(path, options)).Into(notes);
            notes.Add(
                Invariant(
                    $"{path}: read {trips.Count:N0} trips with {trips.Sum(trip => trip.VehiclesPerDay):N2} vehicles, taken as {(line.GetValue(oneWay) ? "one-way" : "round")} trips a {line.GetValue(per)}."
                )
            );
            var days = line.GetValue(per) == "year" ? 365 : 1;
            trips =
            [
                .. trips.Select(trip =>
                    trip with
                    {
                        VehiclesPerDay = trip.VehiclesPerDay / days,
                        OneWay = line.GetValue(oneWay),
                    }
                ),
            ];
        }
        else if (line.GetValue(oneWay) || line.GetValue(per) != "day")
        {
            throw new InputException(
                line.GetValue(oneWay) ? oneWay.Name : per.Name,
                "It says how to read the trips. Give their file with --trips."
            );
        }

        trips = Districts(line, Thin(line, planning, trips, notes));
        var factor = ImportOptions.Positive(line, scale, 1);
        return WithDistricts(
            planning with
            {
                Trips = [.. trips.Select(trip => trip with { VehiclesPerDay = factor * trip.VehiclesPerDay })],
            },
            notes
        );
    }

    private static PlanningCase WithDistricts(PlanningCase planning, List<string> notes)
    {
        var known = planning.Adoption.Districts;
        var used = planning.Trips.Select(trip => trip.District).Distinct().Order(StringComparer.Ordinal).ToList();
        var model = known.Values.Concat(StarterCase.Load().Adoption.Districts.Values).First();
        var unknown = used.Except(known.Keys).ToList();
        var keys = used.Concat(planning.Trips.Select(trip => trip.Id)).ToHashSet();
        var scenariosFit =
            unknown.Count == 0
            && (planning.Adoption.Scenarios ?? []).All(scenario => scenario.Factors.Keys.All(keys.Contains));
        notes.AddRange(
            unknown.Count == 0
                ? []
                :
                [
                    Invariant(
                        $"Assumed for the districts {string.Join(", ", unknown.Take(10))}: {model.Initial:P0} electric now, a diffusion rate of {model.DiffusionRate[1]} and an incentive of {model.Incentive}. Edit adoption.districts."
                    ),
                ]
        );
        notes.AddRange(
            scenariosFit || planning.Adoption.Scenarios is null
                ? []
                : ["The base case's scenarios do not fit these trips and districts, so they will be generated."]
        );
        return used.Count == 0
            ? planning
            : planning with
            {
                Adoption = planning.Adoption with
                {
                    Districts = used.ToDictionary(name => name, name => known.GetValueOrDefault(name, model)),
                    Scenarios = scenariosFit ? planning.Adoption.Scenarios : null,
                },
            };
    }

    private IReadOnlyList<Trip> Thin(
        ParseResult line,
        PlanningCase planning,
        IReadOnlyList<Trip> trips,
        List<string> notes
    )
    {
        LeaveOut(trip => trip.Origin == trip.Destination && trip.Path is null, "start where they end");
        if (line.GetValue(onlyLong))
        {
            var needingCharge = CaseTools.NeedingCharge(planning, trips).ToHashSet();
            LeaveOut(trip => !needingCharge.Contains(trip), "never need a charge on the road");
        }

        if (line.GetValue(busiest) is { } count)
        {
            var (kept, share) = CaseTools.KeepBusiest(
                trips,
                count > 0 ? count : throw new InputException(busiest.Name, "Give a number above 0.")
            );
            notes.Add(
                $"Kept the {Figures.Whole(kept.Count)} busiest of {Figures.Whole(trips.Count)} trips, which leaves out {Figures.Percent(share)} of their traffic."
            );
            trips = kept;
        }

        return trips;

        void LeaveOut(Func<Trip, bool> isUnwanted, string reason)
        {
            var split = trips.ToLookup(isUnwanted);
            notes.AddRange(
                split[true].Any()
                    ?
                    [
                        $"Left out {Figures.Whole(split[true].Count())} trips that {reason}: {Figures.Percent(CaseTools.ShareOf(split[true], trips))} of the traffic.",
                    ]
                    : []
            );
            trips = [.. split[false]];
        }
    }

    private IReadOnlyList<Trip> Districts(ParseResult line, IReadOnlyList<Trip> trips)
    {
        if (
            line.GetValue(byTraffic)
                ?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) is
            { Length: > 0 } names
        )
        {
            return CaseTools.AssignDistricts(trips, CaseTools.DistrictsByTraffic(trips, names));
        }

        if (files.Of(line, roads.Nodes) is var (path, options) && !ImportOptions.IsTntp(path))
        {
            var hasOwn = line.GetValue(column) is null && trips.Any(trip => trip.District != CaseTools.DefaultDistrict);
            return hasOwn
                ? trips
                : CaseTools.AssignDistricts(trips, Tables.ReadDistricts(path, line.GetValue(column), options));
        }

        return line.GetValue(column) is null
            ? trips
            : throw new InputException(
                column.Name,
                "It names a column of the nodes' table. Give that table with --nodes."
            );
    }
}
