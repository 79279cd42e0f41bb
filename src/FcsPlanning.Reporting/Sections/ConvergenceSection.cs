namespace FcsPlanning.Reporting;

/// <summary>How the bounds closed.</summary>
internal static class ConvergenceSection
{
    public static void Write(Page page, PlanningResult result)
    {
        if (result.Convergence.Count == 0 || result.TotalCost == 0)
        {
            return;
        }

        // Early plans are far dearer than the last, and would flatten all that follows.
        var span = Math.Max(1, 300 * (result.Gap ?? 0));
        var chart = new Chart(1000, 280)
            .Horizontal("Seconds", min: 0)
            .Vertical("Against the final cost, %", -span, span);
        chart.Line("Best plan", Stairs(now => now.UpperBound), Chart.Blue);
        chart.Line("Lower bound", Stairs(now => now.LowerBound), Chart.Orange);
        chart.Dots(null, [(result.Convergence[^1].Seconds, 0, 4)], Chart.Blue);
        page.Section("Convergence");
        page.Figure(
            chart,
            $"The search ended with a bound of {Figures.Money(result.LowerBound)} and a gap of {Figures.Gap(result.Gap)}."
        );
        if (result.DualLimit is { } limit)
        {
            page.Paragraph(
                $"The bound, but not the plan's cost, rests on a limit of {Figures.Money(limit.Limit)} on dual variables. {limit.Assumption}"
            );
        }

        IEnumerable<(double, double)> Stairs(Func<SolveProgress, double?> cost) =>
            result
                .Convergence.Zip(result.Convergence.Skip(1).Append(result.Convergence[^1]))
                .Where(step => cost(step.First) is not null)
                .SelectMany(step =>
                    new[] { step.First.Seconds, step.Second.Seconds }.Select(at =>
                        (
                            at,
                            Math.Clamp(
                                100 * (cost(step.First)!.Value - result.TotalCost) / Math.Abs(result.TotalCost),
                                -2 * span,
                                2 * span
                            )
                        )
                    )
                );
    }
}
