namespace FcsPlanning.Modeling;

/// <summary>What one operating LP came to, for all the days of a year that it stands for. Money is in model units.</summary>
/// <param name="IsFeasible">False only under a user's constraints; the cut then reads: cut ≤ 0.</param>
/// <param name="Cost">The whole cost.</param>
/// <param name="Electricity">The part of it that buys energy.</param>
/// <param name="Penalties">The part of it that is penalties.</param>
/// <param name="SimultaneousKwh">Energy that batteries take in and give out in the same step.</param>
/// <param name="NeedlessKwh">Energy of stops that no vehicle needs.</param>
/// <param name="Cut">A form in the first stage that meets the cost here and is never above it; null unless asked for.</param>
internal sealed record BlockResult(
    bool IsFeasible,
    double Cost,
    double Electricity,
    double Penalties,
    double SimultaneousKwh,
    double NeedlessKwh,
    LinearForm? Cut
);

/// <summary>One day's LP. Every strategy and every evaluation takes its operating constraints from here. Immutable.</summary>
internal sealed class OperatingBlock
{
    private readonly PlanningProblem problem;
    private readonly LinearForm electricity;
    private readonly LinearForm penalties;
    private readonly (int Charge, int Discharge)[] batteries;
    private readonly int[][][] stops;
    private readonly int[] vehicles;

    public OperatingBlock(PlanningProblem problem, int period, int day)
    {
        (this.problem, Day) = (problem, new OperatingDay(problem, period, problem.Days[day]));
        foreach (var component in problem.Formulation.Operations)
        {
            component.AddTo(Day);
        }

        var (steps, model) = (Day.Steps, Day.Whole);
        foreach (var step in steps)
        {
            step.Close(previous: steps[(step.Index + steps.Count - 1) % steps.Count]);
        }

        var yearly = Day.Day.DaysPerYear / problem.MoneyUnit;
        electricity = (yearly * steps.Sum(step => step.ElectricityCost)).ToForm(model);
        penalties = (yearly * steps.Sum(step => step.Penalties)).ToForm(model);
        model.Minimize(model.ExpressionOf(electricity) + model.ExpressionOf(penalties) + yearly * Day.OtherCost);
        Program = new ParametricProgram(model, problem.Recourse.Inputs.Length);
        batteries =
        [
            .. steps
                .SelectMany(step => step.Stations)
                .Where(s => s.Charge is Variable)
                .Select(s => (((Variable)s.Charge).Index, ((Variable)s.Discharge).Index)),
        ];
        vehicles = [.. problem.Traffic.Flows.Select((_, f) => Day.Inputs.Vehicles(f).Index)];
        stops =
        [
            .. steps.Select(step =>
                Array.ConvertAll(step.Charges, flow => flow.OfType<Variable>().Select(y => y.Index).ToArray())
            ),
        ];
    }

    public OperatingDay Day { get; }

    public ParametricProgram Program { get; }

    public StepReader[] Readers => field ??= [.. Day.Steps.Select(step => new StepReader(step, problem.Feeder))];

    public BlockResult Summarise(double[] inputs, ParametricSolution solution, LinearForm? cut)
    {
        double[] values = [.. inputs, .. solution.Values];
        var hoursPerYear = Day.Day.DaysPerYear * Day.Day.HoursPerStep;
        var simultaneousKw =
            1000 * batteries.Sum(battery => Math.Max(0, Math.Min(values[battery.Charge], values[battery.Discharge])));
        var needlessKw = Day.Steps.Sum(step => NeedlessKw(step.Index, values).Sum());
        return new BlockResult(
            solution.IsFeasible,
            solution.Objective,
            electricity.ValueAt(values),
            penalties.ValueAt(values),
            hoursPerYear * simultaneousKw,
            hoursPerYear * needlessKw,
            cut
        );
    }

    /// <summary>By site, the power of stops that no vehicle needs, given the values of all the day's columns.</summary>
    public double[] NeedlessKw(int step, double[] values)
    {
        var bySite = new double[problem.Traffic.Sites.Count];
        Span<double> buffer = new double[bySite.Length];
        for (var f = 0; f < stops[step].Length; f++)
        {
            var (flow, columns) = (problem.Traffic.Flows[f], stops[step][f]);
            var charges = buffer[..columns.Length];
            for (var i = 0; i < columns.Length; i++)
            {
                charges[i] = values[columns[i]];
            }

            flow.Rule.KeepNeedless(Day.Day.ValueOf(flow.Profile, step) * values[vehicles[f]], charges);
            for (var i = 0; i < columns.Length; i++)
            {
                bySite[flow.Sites[i]] += charges[i] > 1e-6 ? charges[i] * problem.ChargeKwh : 0;
            }
        }

        return bySite;
    }
}
