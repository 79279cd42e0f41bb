namespace FcsPlanning;

/// <summary>Writes the studies of <see cref="Decisions"/> into a folder, as <see cref="CsvExport"/> does the others.</summary>
public static class DecisionExport
{
    /// <summary>Writes <c>alternatives</c>.</summary>
    public static void Save(Alternatives alternatives, string folder)
    {
        ArgumentNullException.ThrowIfNull(alternatives);
        CsvTables.Write(
            folder,
            "alternatives",
            "node,opened,canDoWithout,extraCost,extraCostAtLeast,replacedBy",
            alternatives.Sites.Select(RowOf)
        );

        static object?[] RowOf(SiteChoice site) =>
            [
                site.Node,
                site.Opened,
                site.Without?.IsPossible,
                site.Without?.ExtraCost,
                site.Without?.ExtraCostAtLeast,
                string.Join("; ", site.Without?.ReplacedBy ?? []),
            ];
    }

    /// <summary>Writes <c>frontier</c> and <c>entries</c>.</summary>
    public static void Save(Frontier frontier, string folder)
    {
        ArgumentNullException.ThrowIfNull(frontier);
        CsvTables.Write(
            folder,
            "frontier",
            "budget,capital,lastCoverage,stations,totalCost,gap,noPlan",
            frontier.Points.Select(RowOf)
        );
        CsvTables.Write(
            folder,
            "entries",
            "node,firstBudget,staysFrom",
            frontier.Entries.Select(object?[] (entry) => [entry.Node, entry.FirstBudget, entry.StaysFrom])
        );

        static object?[] RowOf(FrontierPoint point) =>
            [
                point.Budget,
                point.Capital,
                point.Result?.Coverage[^1],
                point.Result?.Plan.Periods[^1].Stations.Count,
                point.Result?.TotalCost,
                point.Result?.Gap,
                point.NoPlan,
            ];
    }

    /// <summary>Writes <c>business</c>.</summary>
    public static void Save(BusinessCase business, string folder)
    {
        ArgumentNullException.ThrowIfNull(business);
        CsvTables.Write(
            folder,
            "business",
            "distribution,period,node,chargesPerYear,soldKwhPerYear,utilisation,peakDrawKw,investment,rentPerYear,energyCostPerYear,"
                + "demandChargePerYear,penaltiesPerYear,breakEvenPerKwh,subsidyPerYear",
            business
                .Nominal.Stations.Select(one => RowOf("nominal", one))
                .Concat(business.Worst.Stations.Select(one => RowOf("worst", one)))
        );

        static object?[] RowOf(string distribution, StationAccount one) =>
            [
                distribution,
                one.Period,
                one.Node,
                one.Charges,
                one.SoldKwh,
                one.Utilisation,
                one.PeakDrawKw,
                one.Investment,
                one.Rent,
                one.EnergyCost,
                one.DemandCharge,
                one.Penalties,
                one.BreakEvenPerKwh,
                one.Subsidy,
            ];
    }
}
