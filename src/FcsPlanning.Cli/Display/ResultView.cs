namespace FcsPlanning.Cli;

/// <summary>Prints a plan, its costs, and what a reader must know before trusting them.</summary>
internal static class ResultView
{
    public static void Print(Terminal terminal, PlanningResult result)
    {
        terminal.Print("What stands in each period", StudyTables.Stations(result.Plan));
        foreach (var period in result.Plan.Periods.Where(period => period.UpgradedLines.Count > 0))
        {
            terminal.Print($"Upgraded lines in period {period.Period}: {string.Join(", ", period.UpgradedLines)}");
        }

        var parts = result.Costs.Parts().Append((Name: "Total", Cost: result.TotalCost));
        terminal.Print(
            "\nCost, as a present value",
            new TextTable(["Part", "Cost"], parts.Select(string[] (part) => [part.Name, Figures.Money(part.Cost)]))
        );
        foreach (var note in Notes(result).Concat(Verdict.Of(result)))
        {
            terminal.Print(note);
        }
    }

    private static IEnumerable<string> Notes(PlanningResult result)
    {
        if (result.Coverage.Any(share => share < 1))
        {
            yield return $"Coverage by period: {string.Join(" / ", result.Coverage.Select(Figures.Coverage))} of the vehicles that need a charge can drive their trip.";
        }

        if (result.TripsWithoutCharging > 0)
        {
            yield return $"Trips that never charge on the road, and take no part: {result.TripsWithoutCharging}.";
        }

        foreach (
            var period in result.WorstCase.Where(period =>
                period.SimultaneousKwhPerYear + period.NeedlessKwhPerYear >= 1
            )
        )
        {
            yield return $"In period {period.Period}, operation dodges curtailment with {Figures.Whole(period.SimultaneousKwhPerYear)} kWh a year of "
                + $"simultaneous charging and discharging, and {Figures.Whole(period.NeedlessKwhPerYear)} kWh of needless stops.";
        }
    }
}
