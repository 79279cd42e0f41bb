namespace FcsPlanning.Benders;

/// <summary>Consecutive steps of one operating LP that the master keeps whole. They may run past midnight.</summary>
internal sealed record Window(BlockId Block, int First, int Length)
{
    /// <summary>The spell of congestion around the step with the highest excess, over which a battery can run empty; then that step alone.</summary>
    public static Window[] Around(SolvedBlock solved, CostFloor floor)
    {
        var program = solved.Block.Program;
        var reference = floor.DualsOf(solved.Id);
        var steps = solved.Block.Day.Steps;
        var stepOf = steps.ToDictionary(step => step.Model, step => step.Index);
        var cost = new double[steps.Count];
        var congestion = new double[steps.Count];
        var reducedCosts = WindowModel.ReducedCosts(program, reference);
        foreach (
            var (j, column) in program
                .Columns.Index()
                .Where(column => reducedCosts[column.Index] > 0 && stepOf.ContainsKey(column.Item.Scope))
        )
        {
            cost[stepOf[column.Scope]] += reducedCosts[j] * (solved.Solution.Values[j] - column.Lower);
        }

        foreach (var (i, row) in program.Rows.Index().Where(row => stepOf.ContainsKey(row.Item.Scope)))
        {
            var t = stepOf[row.Scope];
            cost[t] +=
                reference[i] == 0
                    ? 0
                    : reference[i]
                        * (
                            row.Own.ValueAt(solved.Solution.Values)
                            + row.Inputs.ValueAt(solved.Inputs)
                            - row.SideOf(reference[i])
                        );
            congestion[t] +=
                row.IsBound && row.Inputs.Count > 0 && !row.Name.StartsWith("most_", StringComparison.Ordinal)
                    ? Math.Abs(solved.Solution.Duals[i] - reference[i])
                    : 0;
        }

        var peak = Array.IndexOf(cost, cost.Max());
        var before = Spell(-1);
        var after = Spell(1);
        var length = Math.Min(steps.Count, before + 1 + after);
        return length > 1
            ? [new(solved.Id, Wrap(peak - before), length), new(solved.Id, peak, 1)]
            : [new(solved.Id, peak, 1)];

        int Spell(int direction) =>
            Enumerable
                .Range(1, steps.Count - 1)
                .TakeWhile(k => congestion[Wrap(peak + direction * k)] > 0.02 * congestion[peak])
                .Count();

        int Wrap(int step) => (step + steps.Count) % steps.Count;
    }

    /// <summary>Before any LP is solved: under each period's heaviest scenario, the steps with the most traffic and with the most power drawn.</summary>
    public static IEnumerable<Window> RushHours(PlanningProblem problem) =>
        Enumerable
            .Range(0, problem.Periods)
            .SelectMany(p =>
            {
                var scenario = problem.Recourse.ScenarioOrder[p][0];
                var charging = ByProfile(
                    problem.Traffic.Flows.Select(
                        (flow, f) => (flow.Profile, problem.ChargeKwh * problem.Recourse.MostVehicles(p, scenario, f))
                    )
                );
                var loads = ByProfile(
                    problem.Feeder.Buses.Select(bus =>
                        (bus.Profile, bus.LoadKw * problem.Case.Horizon.LoadGrowth[p + 1])
                    )
                );

                // On a rare peak day the master would rather pay the penalty, and so size nothing for the ordinary days.
                var ordinary = problem
                    .Days.Index()
                    .Where(day => day.Item.DaysPerYear >= problem.Days.Average(other => other.DaysPerYear) / 4);
                var steps = ordinary
                    .SelectMany(day =>
                        Enumerable
                            .Range(0, day.Item.Steps)
                            .Select(t => new Window(new BlockId(p, scenario, day.Index), t, 1))
                    )
                    .ToList();
                return new[]
                {
                    steps.MaxBy(step => Kw(charging, step))!,
                    steps.MaxBy(step => Kw(charging, step) + Kw(loads, step))!,
                };

                double Kw(List<KeyValuePair<string, double>> sizes, Window step) =>
                    sizes.Select(size => size.Value * problem.Days[step.Block.Day].ValueOf(size.Key, step.First)).Sum();
            });

    private static List<KeyValuePair<string, double>> ByProfile(IEnumerable<(string Profile, double Size)> users) =>
        [.. users.AggregateBy(user => user.Profile, 0.0, (sum, user) => sum + user.Size)];
}
