namespace FcsPlanning.Modeling;

/// <summary>A plan with the result of every operating LP.</summary>
/// <param name="Plan">The plan.</param>
/// <param name="Point">The plan in the first stage's columns.</param>
/// <param name="Blocks">By period, day and scenario.</param>
/// <param name="WorstCases">By period, in model units a year.</param>
/// <param name="TotalCost">In currency; infinite if some operation is infeasible.</param>
internal sealed record PricedPlan(
    Plan Plan,
    double[] Point,
    BlockResult[][][] Blocks,
    WorstCase[] WorstCases,
    double TotalCost
)
{
    public bool IsFeasible => double.IsFinite(TotalCost);

    public IEnumerable<(BlockId Id, BlockResult Result)> AllBlocks =>
        Blocks.SelectMany(
            (days, p) =>
                days.SelectMany((scenarios, d) => scenarios.Select((result, s) => (new BlockId(p, s, d), result)))
        );

    public double[] ScenarioCosts(int period) => ScenarioSums(Blocks[period], block => block.Cost);

    public static double[] ScenarioSums(BlockResult[][] days, Func<BlockResult, double> part) =>
        [.. Enumerable.Range(0, days[0].Length).Select(s => days.Sum(day => part(day[s])))];

    public PlanningResult ToResult(PlanningProblem problem, PlanStatus status)
    {
        var first = problem.FirstStage;
        var unit = problem.MoneyUnit;
        var periods = Enumerable.Range(0, problem.Periods).ToList();
        var costs = new CostBreakdown
        {
            StationsAndChargers = Rent(AssetNames.Station) + Rent(AssetNames.Chargers),
            Solar = Rent(AssetNames.Solar),
            Storage = Rent(AssetNames.Storage),
            Substations = Rent(AssetNames.Substation),
            Lines = Rent(AssetNames.LineUpgrade),
            Electricity = Discounted(block => block.Electricity),
            Penalties = Discounted(block => block.Penalties),
            Connections = first
                .Stations.SelectMany(station => station.Supply.Steps)
                .Sum(first.Rent)
                .ToForm()
                .ValueAt(Point),
            DemandCharges = first.DemandCharges.ToForm().ValueAt(Point),
            LostTrips = Discounted(block => block.LostTrips),
        };
        var hasComponents = problem.Formulation.Investments.Count + problem.Formulation.Operations.Count > 0;
        var rest = TotalCost - costs.Parts().Sum(part => part.Cost);
        return new PlanningResult
        {
            Variant = problem.Formulation.Variant,
            Status = status,
            TotalCost = TotalCost,
            AddedCost = TotalCost - OtherCustomers.Bill(problem),
            Costs = hasComponents && Math.Abs(rest) > 1e-12 * Math.Abs(TotalCost) ? costs with { Other = rest } : costs,
            Plan = Plan,
            Coverage = periods.ConvertAll(p =>
                problem.Siting.Coverage.Of(site => first.Stations[site].Open.AmountAt(Point, p) == 1)
            ),
            WorstCase = periods.ConvertAll(p => new PeriodWorstCase(
                p + 1,
                WorstCases[p].Probabilities,
                [.. ScenarioCosts(p).Select(cost => cost * unit)],
                Expected(p, block => block.SimultaneousKwh),
                Expected(p, block => block.NeedlessKwh)
            )),
            Adoption = problem.Adoption.Curves(Point),
            TripsWithoutCharging = problem.Traffic.TripsWithoutCharging,
        };

        double Rent(string asset) =>
            first.Stage.Stocks.Where(stock => stock.Asset.Name == asset).Sum(first.Rent).ToForm().ValueAt(Point);

        double Expected(int p, Func<BlockResult, double> part) =>
            ScenarioSums(Blocks[p], part).Zip(WorstCases[p].Probabilities, (value, weight) => value * weight).Sum();

        double Discounted(Func<BlockResult, double> part) =>
            unit * periods.Sum(p => problem.Weight(p) * Expected(p, part));
    }
}
