namespace FcsPlanning.Reporting;

/// <summary>Strategies I to V side by side.</summary>
internal static class ComparisonSection
{
    public static void Write(Page page, Comparison? comparison)
    {
        if (comparison is null)
        {
            return;
        }

        page.Section("Five strategies");
        page.Paragraph(StrategyTables.Describe(comparison.Value));
        foreach (var failure in StrategyTables.Failures(comparison))
        {
            page.Warning(failure);
        }

        page.Table(StrategyTables.Planning(comparison));
        var costs = comparison
            .Strategies.Select(strategy =>
                (Own: strategy.Result?.TotalCost ?? 0, Worst: strategy.OutOfSample?.WorstCost ?? 0)
            )
            .ToList();
        var (unit, name) = costs.Exists(cost => cost.Own >= 1e6) ? (1e6, "Millions") : (1, "Cost");
        var chart = new Chart(1000, 260)
            .Categories("Strategy", [.. comparison.Strategies.Select(strategy => strategy.Strategy)])
            .Vertical(name);
        chart.Bars("In its own model", costs.Select((cost, k) => (k - 0.3, k - 0.01, 0.0, cost.Own / unit)), Chart.Sky);
        chart.Bars("Under D³R", costs.Select((cost, k) => (k + 0.01, k + 0.3, 0.0, cost.Worst / unit)), Chart.Blue);
        page.Figure(chart, "What each plan promises, and what it costs if stations do speed up adoption.");
        page.Heading("Out of sample");
        page.Table(StrategyTables.Tests(comparison));
        page.Heading("Electric share by period, %");
        page.Table(StrategyTables.Diffusion(comparison));
    }
}
