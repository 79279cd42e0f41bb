using FcsPlanning.IO;
using NetTopologySuite.Geometries;
using NetTopologySuite.LinearReferencing;
using static FcsPlanning.Reporting.Figures;

namespace FcsPlanning.Reporting;

/// <summary>Gathers what the map shows.</summary>
internal sealed class MapMaker(
    PlanningProblem problem,
    PlanningResult result,
    RoadLayout layout,
    BusinessCase? business
)
{
    private readonly PlanningCase planning = problem.Case;
    private readonly Wording words = new(problem.Case);
    private readonly List<PeriodPlan> periods = [.. result.Plan.Periods.OrderBy(period => period.Period)];
    private readonly Dictionary<string, int> siteNumbers = problem
        .Case.Sites.Index()
        .ToDictionary(site => site.Item.Node, site => site.Index);

    public MapData Make(DayOperation operation, Alternatives? alternatives, List<MapOutline> outlines)
    {
        var rules = planning.Rules.Count == 0 ? [] : Compliance.Of(planning, result.Plan).Rules;
        var opened = alternatives?.Sites.ToDictionary(site => site.Node, site => DecisionText.NameOf(site.Opened))
            ?? [];
        var days = operation.Stations.ToDictionary(
            station => station.Node,
            station => DayOf(station, operation.HoursPerStep)
        );
        return new MapData(
            [
                .. periods.Zip(periods.Prepend(PeriodPlan.Existing(planning)), (now, before) =>
                    PeriodOf(now, before, rules)
                ),
            ],
            RoadTraffic.Of(problem, result.Plan, layout),
            [.. planning.Sites.Select(site => SiteOf(site.Node))],
            Lines(),
            outlines,
            IsToScale: layout.KmPerDegree is not null,
            HasNames: periods[^1].Stations.Any(station => words.IsReadable(station.Node)),
            $"The busiest day of {words.InYears(operation.Period)}, if adoption is fastest"
        );

        MapSite SiteOf(string node)
        {
            var (x, y) = layout.Nodes[node];
            return new MapSite(
                words.Label(node),
                words.Place(node),
                Courses.Rounded(x),
                Courses.Rounded(y),
                opened.GetValueOrDefault(node),
                days.GetValueOrDefault(node)
            );
        }
    }

    private static MapDay DayOf(StationOperation station, double hoursPerStep)
    {
        return new MapDay(
            hoursPerStep,
            Series(step => step.ChargingKw),
            Series(step => step.GridKw),
            Series(step => step.SolarKw)
        );

        double[] Series(Func<StationHour, double> kw) => [.. station.Steps.Select(step => Math.Round(kw(step)) + 0.0)];
    }

    private MapPeriod PeriodOf(PeriodPlan now, PeriodPlan before, IEnumerable<RuleCompliance> rules)
    {
        var sizes = StudyTables.Sizes(result.Plan);
        var standing = before.Stations.Select(station => station.Node).ToHashSet();
        var chargers = now.Stations.Sum(station => station.AllChargers);
        var coverage =
            result.Coverage.Count >= now.Period
                ? $", {Figures.Coverage(result.Coverage[now.Period - 1])} of the traffic drivable"
                : "";
        return new MapPeriod(
            words.Years(now.Period),
            $"{Wording.Count(now.Stations.Count, "station")}, {Wording.Count(chargers, "charger")}{coverage}",
            planning.Horizon.TrafficGrowth[now.Period],
            [.. now.Stations.Select(StationOf)],
            [.. rules.Where(rule => rule.Period == now.Period).SelectMany(rule => rule.Gaps).Select(CourseOf)]
        );

        MapStation StationOf(StationPlan station) =>
            new(
                siteNumbers[station.Node],
                station.AllChargers,
                IsNew: !standing.Contains(station.Node),
                [
                    .. sizes
                        .Where(size => size.Amount(station) is not null)
                        .Select(string[] (size) => [size.Header, Whole(size.Amount(station) ?? 0)]),
                ],
                BusinessOf(station.Node, now.Period)
            );
    }

    private List<string[]> BusinessOf(string node, int period)
    {
        if (business is null)
        {
            return [];
        }

        var nominal = business.Nominal.Stations.First(IsOwn);
        var worst = business.Worst.Stations.First(IsOwn);
        return
        [
            .. DecisionText
                .Columns(words, business)
                .Select(string[] (column) => [column.Header, column.Cell(nominal), column.Cell(worst)]),
        ];

        bool IsOwn(StationAccount account) => account.Node == node && account.Period == period;
    }

    private double[] CourseOf(RuleGap gap)
    {
        var road = planning.Roads[gap.Road];
        var line = new LineString([.. layout.CourseOf(road).Select(place => new Coordinate(place.X, place.Y))]);
        var drawnPerKm = road.Km > 0 ? line.Length / road.Km : 0;
        var part = new LengthIndexedLine(line).ExtractLine(drawnPerKm * gap.FromKm, drawnPerKm * gap.ToKm);
        return Courses.Of(part.Coordinates.Select(place => (place.X, place.Y)));
    }

    private List<MapLine> Lines()
    {
        var buses = Places.OfBuses(planning, layout.Nodes);
        return
        [
            .. planning
                .Grid.Lines.Where(line => buses.ContainsKey(line.From) && buses.ContainsKey(line.To))
                .Select(line => new MapLine(
                    Courses.Of([buses[line.From], buses[line.To]]),
                    periods.Find(period => period.UpgradedLines.Contains(line.Id))?.Period - 1
                )),
        ];
    }
}
