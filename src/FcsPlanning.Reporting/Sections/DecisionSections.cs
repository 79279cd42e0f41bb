namespace FcsPlanning.Reporting;

/// <summary>The business case, the safe bets and the frontier.</summary>
internal static class DecisionSections
{
    public static void Write(Page page, PlanningCase planning, BusinessCase? business, ReportContents contents)
    {
        if (contents.Alternatives is { } alternatives)
        {
            page.Section("Safe bets");
            page.Passages(DecisionText.Of(planning, alternatives));
        }

        if (contents.Frontier is { } frontier)
        {
            page.Section("What a budget buys");
            page.Figure(
                ChartOf(planning, frontier),
                "The share of the traffic that the cheapest plan within each budget can serve."
            );
            page.Passages(DecisionText.Of(planning, frontier));
        }

        if (business is not null)
        {
            page.Section("Does a station pay?");
            page.Passages(DecisionText.Of(planning, business));
        }
    }

    private static Chart ChartOf(PlanningCase planning, Frontier frontier)
    {
        var words = new Wording(planning);
        var points = frontier.Points.Where(point => point.Result is not null).ToList();
        var (unit, name) = frontier.Points.Any(point => point.Budget >= 1e6)
            ? (1e6, "Budget a period, millions")
            : (1, "Budget a period");
        var chart = new Chart(1000, 320).Horizontal(words.InMoney(name)).Vertical("Coverage, %");
        for (var p = 0; p < planning.Horizon.Periods; p++)
        {
            var period = p;
            chart.Line(
                words.Years(p + 1),
                points.Select(point => (point.Budget / unit, 100 * point.Result!.Coverage[period])),
                Chart.Colour(p),
                dashed: p % 2 == 1,
                marked: true
            );
        }

        return chart;
    }
}
