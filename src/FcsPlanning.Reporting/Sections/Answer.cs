namespace FcsPlanning.Reporting;

/// <summary>The sentences with which a report opens.</summary>
internal static class Answer
{
    // More names than this would bury the sentence.
    private const int MostNamed = 6;

    /// <param name="planning">The case.</param>
    /// <param name="result">The plan.</param>
    /// <param name="steps">By period, the stations that are new and the price of all that is.</param>
    public static IEnumerable<string> Of(
        PlanningCase planning,
        PlanningResult result,
        IReadOnlyList<(List<string> NewStations, int NewChargers, double Price)> steps
    )
    {
        var words = new Wording(planning);
        var years = planning.Horizon.Periods * planning.Horizon.YearsPerPeriod;
        var building = steps.Select(
            (step, p) => Building(words, p + 1, step.NewStations, step.NewChargers, step.Price)
        );
        yield return $"{string.Join(' ', building)} The sums include solar, storage and the grid.";
        yield return $"{Cost(words, result, years)} {Service(words, result)} {Sureness(result)}";
    }

    private static string Building(Wording words, int period, List<string> stations, int chargers, double price)
    {
        var where =
            stations.Count <= MostNamed && stations.TrueForAll(words.IsReadable)
                ? $" ({string.Join(", ", stations.Select(words.Label))})"
                : "";
        var what = (stations.Count, chargers) switch
        {
            (0, 0) => "open no station and add no charger",
            (0, _) => $"add {Wording.Count(chargers, "charger")}",
            _ => $"open {Wording.Count(stations.Count, "station")}{where} and add {Wording.Count(chargers, "charger")}",
        };
        return $"In {words.InYears(period)}, {what}, for {words.Money(price)}.";
    }

    private static string Cost(Wording words, PlanningResult result, int years)
    {
        var others =
            result.AddedCost is { } added && added != result.TotalCost
                ? $", of which {words.Money(result.TotalCost - added)} is energy for the grid's other customers"
                : "";
        return $"Over {Wording.Count(years, "year")}, with its running costs, the plan costs {words.Money(result.TotalCost)} in today's money{others}.";
    }

    private static string Service(Wording words, PlanningResult result)
    {
        if (result.Coverage.Count == 0)
        {
            return "";
        }

        if (result.Coverage.All(share => share == 1))
        {
            return "Every trip that needs a charge can be driven from the start.";
        }

        var later =
            result.Coverage.Count > 1
                ? $", and {Figures.Coverage(result.Coverage[^1])} in {words.InYears(result.Coverage.Count)}"
                : "";
        return $"Of the traffic that needs a charge, {Figures.Coverage(result.Coverage[0])} can be driven in {words.InYears(1)}{later}.";
    }

    private static string Sureness(PlanningResult result) =>
        result switch
        {
            { Gap: null } => "It is not known how much cheaper another plan could be.",
            { DualLimit: null, AcSafety.Solves: > 1 } =>
                $"It is proven that no plan with the same margins on the grid is more than {Verdict.AtMost(result.Gap)} cheaper.",
            { DualLimit: null } => $"It is proven that no plan is more than {Verdict.AtMost(result.Gap)} cheaper.",
            _ => $"If the assumption below holds, no plan is more than {Verdict.AtMost(result.Gap)} cheaper.",
        };
}
