using OxyPlot;

namespace FcsPlanning.Reporting;

/// <summary>Voltages and loadings against their limits: as planned, under AC power flow, and with the limits lifted.</summary>
internal static class GridSection
{
    private const int MostViolationsShown = 12;

    public static void Write(Page page, PlanningCase planning, Assessment assessment)
    {
        (string Name, GridProfile Grid, OxyColor Colour)[] runs =
        [
            ("As planned", assessment.Planned, Chart.Blue),
            ("As planned, AC", assessment.Ac.Grid, Chart.Orange),
            ("Limits lifted", assessment.Stressed, Chart.Purple),
        ];
        page.Section("Voltages and loadings");
        page.Paragraph(
            "The year's extreme at each bus and line; a dot is the median scenario, and its bar spans all scenarios. \"AC\" runs the planned operation through a true power flow, with losses. "
                + "\"Limits lifted\" operates the same stations with no regard for the grid."
        );
        Charts(planning.Horizon.Periods);
        if (planning.Horizon.Periods > 1)
        {
            page.Folded("Earlier periods", () =>
                Enumerable.Range(1, planning.Horizon.Periods - 1).ToList().ForEach(Charts)
            );
        }

        page.Table(StudyTables.Extremes(assessment));
        page.Heading("What the linear model hides");
        page.Paragraph("Line losses in kWh a year. They are not part of the total cost.");
        page.Table(StudyTables.Losses(assessment.Ac));
        var violations = assessment
            .Ac.Violations.OrderByDescending(one => Math.Abs(one.Value - one.Limit) / one.Limit)
            .ToList();
        page.Paragraph(
            violations.Count == 0
                ? "Under AC power flow, no voltage or line limit is broken."
                : "Limits that are broken under AC power flow, the worst first. Hours are those of the scenario with the most."
        );
        if (violations.Count > 0)
        {
            page.Table(StudyTables.Violations(violations.Take(MostViolationsShown)));
        }

        if (violations.Count > MostViolationsShown)
        {
            page.Folded($"The other {violations.Count - MostViolationsShown}", () =>
                page.Table(StudyTables.Violations(violations.Skip(MostViolationsShown)))
            );
        }

        void Charts(int period)
        {
            var (low, high) = planning.Grid.VoltageRangePu;
            var buses = runs.Select(run =>
                    run.Grid.Buses.Where(bus => bus.Period == period).Select(bus => (bus.Bus, bus.LowestPu)).ToList()
                )
                .ToList();
            page.Figure(
                Spreads("Bus", "Lowest voltage, p.u.", buses, 1, low, high),
                $"The lowest voltages in period {period}."
            );
            var lines = runs.Select(run =>
                    run.Grid.Lines.Where(line => line.Period == period && line.Loading is not null)
                        .Select(line => (line.Line, line.Loading!))
                        .ToList()
                )
                .ToList();
            if (lines[0].Count > 0)
            {
                page.Figure(
                    Spreads("Line", "Highest loading, %", lines, 100, 100),
                    $"The highest loadings in period {period}, against limits that include the upgrades."
                );
            }
        }

        Chart Spreads(
            string items,
            string measure,
            List<List<(string Id, Spread Spread)>> byRun,
            double scale,
            params double[] limits
        )
        {
            var count = byRun[0].Count;
            var chart = new Chart(1000, 300).Categories(items, [.. byRun[0].Select(item => item.Id)]).Vertical(measure);
            foreach (var (r, (name, _, colour)) in runs.Index())
            {
                var spreads = byRun[r].Select((item, k) => (At: k + 0.24 * (r - 1), item.Spread)).ToList();
                chart.Segments(
                    null,
                    spreads.Select(one => ((one.At, scale * one.Spread.Least), (one.At, scale * one.Spread.Most))),
                    colour,
                    count > 40 ? 1.2 : 2
                );
                chart.Dots(
                    name,
                    spreads.Select(one => (one.At, scale * one.Spread.Median, count > 40 ? 2.3 : 3.8)),
                    colour
                );
            }

            chart.Segments(
                "Limit",
                limits.Select(limit => ((-0.6, limit), (count - 0.4, limit))),
                Chart.Red,
                1.3,
                dashed: true
            );
            return chart;
        }
    }
}
