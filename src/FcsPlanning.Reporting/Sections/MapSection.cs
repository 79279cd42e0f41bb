using FcsPlanning.IO;

namespace FcsPlanning.Reporting;

/// <summary>Roads, stations and upgraded lines in each period.</summary>
internal static class MapSection
{
    // More labels would hide the roads and each other.
    private const int MostLabelled = 50;

    public static void Write(Page page, PlanningCase planning, Plan plan)
    {
        var (nodes, isTrue) = RoadLayout.Of(planning);
        if (nodes.Count == 0)
        {
            return;
        }

        var isLabelled = plan.Periods.All(period => period.Stations.Count <= MostLabelled);
        page.Section("Map");
        page.Paragraph(
            "Circles grow with the chargers"
                + (isLabelled ? ", and carry the site's id." : ".")
                + (
                    planning.Grid.Lines.Count == 0
                        ? ""
                        : " The case does not say where grid lines run, so an upgraded line is drawn between the stations that its two ends feed."
                )
                + (isTrue ? "" : " The nodes have no coordinates, and are laid out by the lengths of the roads.")
        );
        var buses = Places.OfBuses(planning, nodes);
        var periods = plan.Periods.OrderBy(period => period.Period).ToList();
        var mostChargers = Math.Max(
            1,
            periods[^1].Stations.Select(station => station.AllChargers).DefaultIfEmpty().Max()
        );
        var isCrowded = periods[^1].Stations.Count > 25;
        var roads = planning
            .Roads.DistinctBy(road =>
                string.CompareOrdinal(road.From, road.To) < 0 ? (road.From, road.To) : (road.To, road.From)
            )
            .ToList();
        page.SideBySide(() =>
        {
            foreach (var (now, before) in periods.Zip(periods.Prepend(PeriodPlan.Existing(planning))))
            {
                var map = Canvas(nodes.Values, isCrowded ? 520 : 380);
                var isNew = now.Stations.ToLookup(station => before.Stations.All(old => old.Node != station.Node));
                var lines = planning
                    .Grid.Lines.Where(line =>
                        now.UpgradedLines.Contains(line.Id)
                        && buses.ContainsKey(line.From)
                        && buses.ContainsKey(line.To)
                    )
                    .ToList();
                map.Segments(null, roads.Select(road => (nodes[road.From], nodes[road.To])), Chart.Grey, 1.2);
                map.Segments(
                    "Upgrade",
                    lines.Select(line => (buses[line.From], buses[line.To])),
                    Chart.Red,
                    3,
                    dashed: true
                );
                map.Dots(
                    "Site",
                    planning.Sites.Select(site => (nodes[site.Node].X, nodes[site.Node].Y, 2.5)),
                    Chart.Grey
                );
                map.Dots("Station", isNew[false].Select(Dot), Chart.Blue);
                map.Dots("New", isNew[true].Select(Dot), Chart.Orange);
                map.Dots(
                    null,
                    lines
                        .SelectMany(line => new[] { buses[line.From], buses[line.To] })
                        .Select(end => (end.X, end.Y, 2.5)),
                    Chart.Red,
                    square: true
                );
                foreach (var station in isLabelled ? now.Stations : [])
                {
                    map.Note(station.Node, nodes[station.Node], Dot(station).Radius + 1.5, size: isCrowded ? 9.5 : 12);
                }

                var upgrades =
                    now.UpgradedLines.Count == 0
                        ? ""
                        : $"; upgraded: {string.Join(", ", now.UpgradedLines.Select(line => $"line {line}"))}";
                page.Figure(
                    map,
                    $"{SummarySection.Years(planning, now.Period)}: {now.Stations.Count} stations, {Figures.Whole(now.Stations.Sum(station => station.AllChargers))} chargers{upgrades}."
                );
            }
        });

        (double X, double Y, double Radius) Dot(StationPlan station) =>
            (
                nodes[station.Node].X,
                nodes[station.Node].Y,
                3 + (isCrowded ? 6 : 8) * Math.Sqrt((double)station.AllChargers / mostChargers)
            );
    }

    /// <summary>A chart on which both directions have about the same scale.</summary>
    private static Chart Canvas(IReadOnlyCollection<(double X, double Y)> places, int width)
    {
        var left = places.Min(place => place.X);
        var right = places.Max(place => place.X);
        var bottom = places.Min(place => place.Y);
        var top = places.Max(place => place.Y);
        var extent = Math.Max(right - left, top - bottom);
        var size = extent > 0 ? extent : 1;
        var shape = Math.Clamp((top - bottom + size / 8) / (right - left + size / 8), 0.4, 1.3);
        var across = Math.Max(right - left + size / 7, (top - bottom + size / 10) / shape);
        var x = (left + right) / 2;
        var y = (bottom + top) / 2;
        return new Chart(width, (int)(shape * (width - 20)) + 40).Canvas(
            x - across / 2,
            x + across / 2,
            y - shape * across / 2,
            y + shape * across / 2
        );
    }
}
