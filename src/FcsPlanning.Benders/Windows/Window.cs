namespace FcsPlanning.Benders;

/// <summary>Consecutive steps of one operating LP that the master keeps whole. They may run past midnight.</summary>
internal sealed record Window(BlockId Block, int First, int Length)
{
    /// <summary>The step with the highest excess, then the spell of congestion around it, over which a battery can run empty.</summary>
    public static Window[] Around(SolvedBlock solved, CostFloor floor)
    {
        var (program, reference, steps) = (solved.Block.Program, floor.DualsOf(solved.Id), solved.Block.Day.Steps);
        var stepOf = steps.ToDictionary(step => step.Model, step => step.Index);
        var (cost, congestion) = (new double[steps.Count], new double[steps.Count]);
        var reducedCosts = WindowModel.ReducedCosts(program, reference);
        foreach (var (j, column) in program.Columns.Index().Where(column => reducedCosts[column.Index] > 0 && stepOf.ContainsKey(column.Item.Scope)))
        {
            cost[stepOf[column.Scope]] += reducedCosts[j] * (solved.Solution.Values[j] - column.Lower);
        }

        foreach (var (i, row) in program.Rows.Index().Where(row => stepOf.ContainsKey(row.Item.Scope)))
        {
            var t = stepOf[row.Scope];
            cost[t] += reference[i] == 0 ? 0 : reference[i] * (row.Own.ValueAt(solved.Solution.Values) + row.Inputs.ValueAt(solved.Inputs) - row.SideOf(reference[i]));
            congestion[t] += row.IsBound && row.Inputs.Count > 0 && !row.Name.StartsWith("most_", StringComparison.Ordinal) ? Math.Abs(solved.Solution.Duals[i] - reference[i]) : 0;
        }

        var peak = Array.IndexOf(cost, cost.Max());
        var (before, after) = (Spell(-1), Spell(1));
        var length = Math.Min(steps.Count, before + 1 + after);
        return length > 1 ? [new(solved.Id, peak, 1), new(solved.Id, Wrap(peak - before), length)] : [new(solved.Id, peak, 1)];

        int Spell(int direction) => Enumerable.Range(1, steps.Count - 1).TakeWhile(k => congestion[Wrap(peak + direction * k)] > 0.02 * congestion[peak]).Count();

        int Wrap(int step) => (step + steps.Count) % steps.Count;
    }

    /// <summary>Before any LP is solved: each period's busiest step under its heaviest scenario.</summary>
    public static IEnumerable<Window> RushHours(PlanningProblem problem)
    {
        var profiles = problem.Traffic.Trips.GroupBy(q => q.Trip.Profile).Select(trips => (trips.Key, Vehicles: trips.Select(q => q.Trip.VehiclesPerDay).Sum())).ToList();
        var (day, step) = problem.Days.SelectMany((day, d) => Enumerable.Range(0, day.Steps).Select(t => (Day: d, Step: t)))
            .MaxBy(at => profiles.Select(profile => profile.Vehicles * problem.Days[at.Day].ValueOf(profile.Key, at.Step)).Sum());
        return Enumerable.Range(0, problem.Periods).Select(p => new Window(new BlockId(p, problem.Recourse.ScenarioOrder[p][0], day), step, 1));
    }
}
