namespace FcsPlanning.Solvers;

/// <summary>A parametric program whose rows may be broken at a price of one per unit. It is feasible at any inputs.</summary>
internal static class ElasticProgram
{
    /// <summary>Minimises the total violation plus <paramref name="costWeight"/> times the program's own objective.</summary>
    public static ParametricSolution Solve(
        ISolver solver,
        ParametricProgram program,
        double[] inputs,
        double costWeight,
        CancellationToken cancellationToken
    )
    {
        var model = new Model();
        foreach (var column in program.Columns)
        {
            model.AddVariable(column.LocalName, column.Lower, column.Upper);
        }

        var cost = new FormBuilder().Add(program.OwnCost, costWeight);
        foreach (var row in program.Rows)
        {
            var under = model.AddVariable("under").Index;
            var over = model.AddVariable("over").Index;
            var shift = row.Inputs.ValueAt(inputs);
            model.Add(
                row.Name,
                new FormBuilder().Add(row.Own).Add(under, 1).Add(over, -1).Build(),
                row.Lower - shift,
                row.Upper - shift
            );
            cost.Add(under, 1).Add(over, 1);
        }

        model.Minimize(cost.Build());
        using var session = solver.Open(model);
        var solution = session
            .SolveWithRetry(SolveOptions.Default, cancellationToken)
            .Required("a feasibility problem");
        var inputCost = program.InputCost.Times(costWeight);
        var objective = solution.Objective + inputCost.ValueAt(inputs);
        var minorant = program.Minorant(inputCost, solution.Duals, inputs, objective);
        return new(IsFeasible: true, objective, solution.Values[..program.Columns.Length], solution.Duals, minorant);
    }
}
