using FcsPlanning.Grid;

namespace FcsPlanning.Reporting;

/// <summary>The grid as trees that grow from left to right.</summary>
internal static class FeederSection
{
    private const int MostLabelled = 150;

    public static void Write(Page page, PlanningCase planning, Plan plan)
    {
        var feeder = Feeder.InOrderOfIds(planning.Grid);
        var places = Arrange(feeder);
        var depth = places.Max(place => place.X);
        var rows = 1 - places.Min(place => place.Y);
        var chart = new Chart(1000, (int)Math.Min(1100, 60 + 32 * rows)).Canvas(
            -0.02 * depth - 0.05,
            1.09 * depth + 0.3,
            0.3 - rows,
            0.7
        );
        var periods = plan.Periods.OrderBy(period => period.Period).ToList();
        var upgradedIn = feeder.Branches.ToLookup(branch =>
            periods.Find(period => period.UpgradedLines.Contains(branch.Line.Id))?.Period ?? 0
        );
        foreach (var lines in upgradedIn.OrderBy(lines => lines.Key))
        {
            var elbows = lines.SelectMany(line =>
                new[]
                {
                    places[line.From],
                    (places[line.From].X, places[line.To].Y),
                    places[line.To],
                    (double.NaN, double.NaN),
                }
            );
            chart.Line(
                lines.Key == 0 ? "Line" : $"Upgraded from period {lines.Key}",
                elbows,
                lines.Key == 0
                    ? Chart.Grey
                    : new[] { Chart.Red, Chart.Purple, Chart.Green }[(periods.Count - lines.Key) % 3],
                lines.Key == 0 ? 1.5 : 4
            );
        }

        var open = periods[^1].Stations.Select(station => station.Node).ToHashSet();
        var fed = planning
            .Sites.Where(site => site.HasBus && open.Contains(site.Node))
            .OrderBy(site => site.Node, NaturalOrder.Instance)
            .ToLookup(site => feeder.IndexOf(site.Bus), site => site.Node);
        chart.Dots("Bus", places.Select(place => (place.X, place.Y, 3.5)), Chart.Grey);
        chart.Dots(
            "Source",
            feeder.Sources.Select(bus => (places[bus].X, places[bus].Y, 7.0)),
            Chart.Ink,
            square: true
        );
        chart.Dots("Bus with stations", fed.Select(bus => (places[bus.Key].X, places[bus.Key].Y, 5.5)), Chart.Blue);
        foreach (
            var (k, bus) in feeder.Buses.Index().Where(bus => places.Length <= MostLabelled || fed.Contains(bus.Index))
        )
        {
            chart.Note(
                bus.Id + (fed.Contains(k) && depth < 12 ? $" ({string.Join(", ", fed[k])})" : ""),
                places[k],
                7,
                -9
            );
        }

        page.Section("Feeder");
        page.Figure(
            chart,
            Invariant(
                $"The {planning.Grid.BaseKv:0.###} kV grid, not to scale. Each bus has its id{(depth < 12 ? ", and in brackets the stations that it feeds in the end" : "")}."
            )
        );
    }

    /// <summary>A bus's longest branch goes on in its row, and each other branch takes new rows.</summary>
    private static (double X, double Y)[] Arrange(Feeder feeder)
    {
        var places = new (double X, double Y)[feeder.Buses.Count];
        var leaves = new int[feeder.Buses.Count];
        var reach = new int[feeder.Buses.Count];
        foreach (var (_, from, to) in feeder.Branches.Reverse())
        {
            leaves[from] = leaves[from] + Math.Max(1, leaves[to]);
            reach[from] = Math.Max(reach[from], reach[to] + 1);
        }

        var children = feeder
            .Branches.OrderByDescending(branch => reach[branch.To])
            .ToLookup(branch => branch.From, branch => branch.To);
        Stack(feeder.Sources, (-1, 0));
        foreach (var bus in feeder.Sources.Concat(feeder.Branches.Select(branch => branch.To)))
        {
            Stack(children[bus], places[bus]);
        }

        return places;

        void Stack(IEnumerable<int> buses, (double X, double Y) parent)
        {
            foreach (var bus in buses)
            {
                places[bus] = (parent.X + 1, parent.Y);
                parent.Y -= Math.Max(1, leaves[bus]);
            }
        }
    }
}
