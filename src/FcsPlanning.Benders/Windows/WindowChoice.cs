namespace FcsPlanning.Benders;

/// <summary>Finds the steps that are worth keeping in the master.</summary>
internal static class WindowChoice
{
    // A spell lasts while congestion stays above this share of that at its peak.
    private const double SpellShare = 0.02;

    // A day that stands for less than this share of the mean day's weight is a rare peak.
    private const double RareDayShare = 0.25;

    // Rows of this name only keep an amount within what there is of it. Their duals follow any congestion, and show none of their own.
    private const string AmountLimit = "most_";

    /// <summary>The spell of congestion around the step with the highest excess, over which a battery can run empty; then that step alone.</summary>
    public static Window[] Around(SolvedSubproblem solved, CostFloor floor)
    {
        var steps = solved.Day.StepScopes.Length;
        var (excess, congestion) = ByStep(solved, floor.DualsOf(solved.Id));
        var peak = Array.IndexOf(excess, excess.Max());
        var alone = new Window(solved.Id, peak, Length: 1);

        var before = CongestedSteps(direction: -1);
        var length = Math.Min(steps, before + 1 + CongestedSteps(direction: 1));
        return length > 1 ? [new Window(solved.Id, Wrap(peak - before), length), alone] : [alone];

        int CongestedSteps(int direction) =>
            Enumerable
                .Range(1, steps - 1)
                .TakeWhile(k => congestion[Wrap(peak + direction * k)] > SpellShare * congestion[peak])
                .Count();

        int Wrap(int step) => (step + steps) % steps;
    }

    /// <summary>Before any LP is solved: under each period's heaviest scenario, the steps with the most traffic and with the most power drawn.</summary>
    public static IEnumerable<Window> RushHours(PlanningProblem problem)
    {
        // On a rare peak day the master would rather pay the penalty, and so size nothing for the ordinary days.
        var leastWeight = RareDayShare * problem.Days.Average(day => day.DaysPerYear);
        var steps = problem
            .Days.Index()
            .Where(day => day.Item.DaysPerYear >= leastWeight)
            .SelectMany(day => Enumerable.Range(0, day.Item.Steps).Select(step => (Day: day.Index, Step: step)))
            .ToList();
        for (var period = 0; period < problem.Periods; period++)
        {
            var scenario = problem.Recourse.HeaviestFirst(period)[0];
            var growth = problem.Case.Horizon.LoadGrowth[period + 1];
            var charging = ByProfile(
                problem.Traffic.Flows.Zip(problem.Recourse.Demand(period, scenario), (flow, demand) =>
                    (flow.Profile, problem.Classes[flow.Class].ChargeKwh * demand.Most)
                )
            );
            var loads = ByProfile(problem.Feeder.Buses.Select(bus => (bus.Profile, bus.LoadKw * growth)));

            var busiest = steps.MaxBy(at => KwAt(charging, at));
            var fullest = steps.MaxBy(at => KwAt(charging, at) + KwAt(loads, at));
            yield return new Window(new SubproblemId(period, scenario, busiest.Day), busiest.Step, Length: 1);
            yield return new Window(new SubproblemId(period, scenario, fullest.Day), fullest.Step, Length: 1);
        }

        double KwAt(Dictionary<string, double> sizes, (int Day, int Step) at) =>
            sizes.Sum(size => size.Value * problem.Days[at.Day].ValueOf(size.Key, at.Step));
    }

    private static Dictionary<string, double> ByProfile(IEnumerable<(string Profile, double Size)> users) =>
        users.AggregateBy(user => user.Profile, 0.0, (sum, user) => sum + user.Size).ToDictionary();

    /// <summary>Each step's priced slacks at the floor's duals, and how far the duals of its capacities have moved from those.</summary>
    private static (double[] Excess, double[] Congestion) ByStep(SolvedSubproblem solved, double[] floorDuals)
    {
        var program = solved.Day.Program;
        var solution = solved.Solution;
        var stepOf = solved.Day.StepScopes.Index().ToDictionary(step => step.Item, step => step.Index);
        var excess = new double[stepOf.Count];
        var congestion = new double[stepOf.Count];
        var reducedCosts = WindowModel.ReducedCosts(program, floorDuals);
        foreach (var (j, column) in program.Columns.Index())
        {
            if (reducedCosts[j] > 0 && stepOf.TryGetValue(column.Scope, out var step))
            {
                excess[step] += reducedCosts[j] * (solution.Values[j] - column.Lower);
            }
        }

        foreach (var (i, row) in program.Rows.Index())
        {
            if (!stepOf.TryGetValue(row.Scope, out var step))
            {
                continue;
            }

            if (floorDuals[i] != 0)
            {
                var activity = row.Own.ValueAt(solution.Values) + row.Inputs.ValueAt(solved.Inputs);
                excess[step] += floorDuals[i] * (activity - row.SideOf(floorDuals[i]));
            }

            if (IsCapacity(row))
            {
                congestion[step] += Math.Abs(solution.Duals[i] - floorDuals[i]);
            }
        }

        return (excess, congestion);
    }

    private static bool IsCapacity(ParametricRow row) =>
        row.IsBound && row.Inputs.Count > 0 && !row.Name.StartsWith(AmountLimit, StringComparison.Ordinal);
}
