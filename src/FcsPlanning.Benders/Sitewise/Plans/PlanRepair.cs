namespace FcsPlanning.Benders;

/// <summary>Finds the allowed plan that is nearest to one which breaks a budget or a user's constraint.</summary>
internal static class PlanRepair
{
    // Any near plan will do, and the next round steers by prices anyway.
    private const int MostNodes = 200;
    private const double Gap = 0.01;

    // In model units. It keeps what costs nothing from moving for no reason.
    private const double LeastPrice = 1e-6;

    /// <summary>Null if none is found.</summary>
    public static Plan? Nearest(SolveContext context, Plan plan) =>
        Nearest(context, plan, keepsSiting: true) ?? Nearest(context, plan, keepsSiting: false);

    private static Plan? Nearest(SolveContext context, Plan plan, bool keepsSiting)
    {
        var problem = context.Problem;
        var first = context.Problem.FirstStage;
        var wanted = problem.FirstStage.AmountsOf(plan);

        // The siting has its coverage already, and the rows that say so are the bulk of a national model.
        var model = keepsSiting ? first.CreateModelWithoutCoverage() : first.CreateModel(takesCuts: false);
        foreach (var open in keepsSiting ? first.Schedule : [])
        {
            model.Variables[open.Index].SetBounds(wanted[open.Index], wanted[open.Index]);
        }

        var distance = LinearExpression.Zero;
        foreach (var stock in first.Stocks)
        {
            foreach (var variable in stock.Variables)
            {
                Hold(variable, Importance(stock.Asset) * Math.Abs(stock.Asset.Price) * stock.Scale);
            }
        }

        foreach (var contracted in first.Stations.SelectMany(station => station.ContractedMw))
        {
            Hold(contracted, problem.MoneyUnit);
        }

        model.Minimize(distance);
        var solution = context.Solver.Solve(
            model,
            new SolveOptions { RelativeGap = Gap, NodeLimit = MostNodes },
            context.CancellationToken
        );
        context.CancellationToken.ThrowIfCancellationRequested();
        return solution.HasValues ? problem.FirstStage.PlanAt(solution.Values) : null;

        void Hold(Variable variable, double pricePerUnit)
        {
            var more = model.AddVariable("more");
            var less = model.AddVariable("less");
            model.Add("change", model.Variables[variable.Index] == wanted[variable.Index] + more - less);
            distance += (LeastPrice + pricePerUnit / problem.MoneyUnit) * (more + less);
        }
    }

    /// <summary>Solar and storage only save a little, where a charger or a station that is missing turns vehicles away.</summary>
    private static double Importance(Asset asset) =>
        asset.Name switch
        {
            AssetNames.Solar or AssetNames.Storage => 1,
            AssetNames.Station => 30,
            _ => 10,
        };
}
