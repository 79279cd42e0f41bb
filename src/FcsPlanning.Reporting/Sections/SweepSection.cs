namespace FcsPlanning.Reporting;

/// <summary>VD³RS over traffic and incentives.</summary>
internal static class SweepSection
{
    public static void Write(Page page, Sweep? sweep)
    {
        if (sweep is null)
        {
            return;
        }

        var chart = new Chart(1000, 300).Horizontal("Traffic, as a factor").Vertical("VD³RS, %", min: 0);
        foreach (var (k, points) in sweep.Points.GroupBy(point => point.Incentive).Index())
        {
            chart.Line(
                $"Incentive × {Figures.Short(points.Key)}",
                points.Select(point => (point.Traffic, 100 * point.Value.Share ?? double.NaN)),
                Chart.Colour(k),
                marked: true
            );
            var known = points.Where(point => point.Value is { Share: not null, AtMost: not null });
            chart.Segments(
                null,
                known.Select(point =>
                    ((point.Traffic, 100 * point.Value.Share!.Value), (point.Traffic, 100 * point.Value.AtMost!.Value))
                ),
                Chart.Colour(k),
                2
            );
        }

        page.Section("What D³R is worth");
        page.Figure(
            chart,
            "How much dearer the DR plan is under D³R than the D³R plan. Upright bars show what the gaps leave open; a point is missing where the DR plan's ambiguity set is empty."
        );
        page.Table(StrategyTables.Sweep(sweep));
    }
}
