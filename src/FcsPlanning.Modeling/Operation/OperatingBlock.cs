namespace FcsPlanning.Modeling;

/// <summary>What one operating LP came to, for all the days of a year that it stands for. Money is in model units.</summary>
/// <param name="IsFeasible">False only under a user's constraints; the cut then reads: cut ≤ 0.</param>
/// <param name="Cost">The whole cost.</param>
/// <param name="Electricity">The part of it that buys energy.</param>
/// <param name="Penalties">The part of it that is penalties.</param>
/// <param name="LostTrips">The part of it that pays for lost trips.</param>
/// <param name="SimultaneousKwh">Energy that batteries take in and give out in the same step.</param>
/// <param name="NeedlessKwh">Energy of stops that no vehicle needs.</param>
/// <param name="Cut">A form in the first stage that meets the cost here and is never above it; null unless asked for.</param>
internal sealed record BlockResult(
    bool IsFeasible,
    double Cost,
    double Electricity,
    double Penalties,
    double LostTrips,
    double SimultaneousKwh,
    double NeedlessKwh,
    LinearForm? Cut
);

/// <summary>One day's LP. Every strategy and every evaluation takes its operating constraints from here. Immutable.</summary>
internal sealed class OperatingBlock
{
    // Vehicles an hour. Anything less is a solver's rounding.
    private const double LeastStops = 1e-6;

    private readonly PlanningProblem problem;
    private readonly LinearForm electricity;
    private readonly LinearForm penalties;
    private readonly LinearForm lostTrips;
    private readonly (int Charge, int Discharge)[] batteries;
    private readonly (Flow Flow, int[] Columns, LinearForm Driven)[][] stops;

    public OperatingBlock(PlanningProblem problem, int period, int day, DayLayout layout)
    {
        this.problem = problem;
        Day = new OperatingDay(problem, period, problem.Days[day], layout);
        foreach (var component in problem.Formulation.Operations)
        {
            component.AddTo(Day);
        }

        var steps = Day.Steps;
        var model = Day.Whole;
        foreach (var step in steps)
        {
            step.Close(previous: steps[(step.Index + steps.Count - 1) % steps.Count]);
        }

        var yearly = Day.Day.DaysPerYear / problem.MoneyUnit;
        electricity = (yearly * steps.Sum(step => step.ElectricityCost)).ToForm(model);
        penalties = (yearly * steps.Sum(step => step.Penalties)).ToForm(model);
        lostTrips = (yearly * steps.Sum(step => step.LostTripCost)).ToForm(model);
        model.Minimize(
            model.ExpressionOf(electricity)
                + model.ExpressionOf(penalties)
                + model.ExpressionOf(lostTrips)
                + yearly * Day.OtherCost
        );
        Program = new ParametricProgram(model, layout.Inputs.Length);
        batteries =
        [
            .. steps
                .SelectMany(step => step.Stations)
                .Where(s => s.Charge is Variable)
                .Select(s => (((Variable)s.Charge).Index, ((Variable)s.Discharge).Index)),
        ];
        stops =
        [
            .. steps.Select(step =>
                Array.ConvertAll(step.Flows, flow =>
                    (
                        flow.Flow,
                        flow.Charges.OfType<Variable>().Select(y => y.Index).ToArray(),
                        flow.Driven.ToForm(model)
                    )
                )
            ),
        ];
    }

    public OperatingDay Day { get; }

    public ParametricProgram Program { get; }

    public StepReader[] Readers => field ??= [.. Day.Steps.Select(step => new StepReader(step, problem.Feeder))];

    public BlockResult Summarise(SolvedBlock solved, LinearForm? cut)
    {
        var values = solved.Values;
        var hoursPerYear = Day.Day.DaysPerYear * Day.Day.HoursPerStep;
        var simultaneousKw =
            1000 * batteries.Sum(battery => Math.Max(0, Math.Min(values[battery.Charge], values[battery.Discharge])));
        var needlessKw = Day.Steps.Sum(step => NeedlessKw(step.Index, solved).Sum());
        return new BlockResult(
            solved.Solution.IsFeasible,
            solved.Solution.Objective,
            electricity.ValueAt(values),
            penalties.ValueAt(values),
            lostTrips.ValueAt(values),
            hoursPerYear * simultaneousKw,
            hoursPerYear * needlessKw,
            cut
        );
    }

    /// <summary>By site, the power of stops that no vehicle needs.</summary>
    public double[] NeedlessKw(int step, SolvedBlock solved)
    {
        var bySite = new double[problem.Traffic.Sites.Count];
        Span<double> buffer = new double[bySite.Length];
        foreach (var (flow, columns, driven) in stops[step])
        {
            var charges = buffer[..columns.Length];
            for (var i = 0; i < columns.Length; i++)
            {
                charges[i] = solved.Values[columns[i]];
            }

            flow.Rule.KeepNeedless(driven.ValueAt(solved.Values), charges);
            for (var i = 0; i < columns.Length; i++)
            {
                Add(flow.Sites[i], charges[i]);
            }
        }

        foreach (var (k, charges) in (solved.NeedlessRoutedStops?[step] ?? []).Index())
        {
            Add(Day.Layout.Sites[k], charges);
        }

        return bySite;

        void Add(int site, double charges) => bySite[site] += charges > LeastStops ? charges * problem.ChargeKwh : 0;
    }
}
