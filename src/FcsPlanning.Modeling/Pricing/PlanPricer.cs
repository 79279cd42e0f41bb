namespace FcsPlanning.Modeling;

/// <summary>Gives plans their true cost: every operating LP, then the worst distribution of each period.</summary>
internal sealed class PlanPricer(PlanningProblem problem, ISolver solver, IOperatingPool pool, Action? dayDone = null)
{
    private readonly Dictionary<int, (double[] Point, bool WithCuts, BlockResult[][] Days)> lastPriced = [];

    /// <exception cref="InputException">The plan breaks a rule of the case.</exception>
    /// <exception cref="NoPlanException">Its ambiguity set is empty.</exception>
    public PricedPlan Price(Plan plan, bool withCuts, CancellationToken cancellationToken)
    {
        var point = PlanPoint.Of(problem, plan, solver);
        if (withCuts)
        {
            problem.FirstStage.Stops.Fill(point);
        }
        if (AmbiguityCheck.ExplainIfEmpty(problem.Sets, point, solver) is { } reason)
        {
            throw new NoPlanException(
                $"The plan is not allowed, since its ambiguity set is empty: {reason} {AmbiguityCheck.Repair}"
            );
        }

        var periods = Enumerable.Range(0, problem.Periods).ToList();
        var changed = periods.FindAll(p =>
            !lastPriced.TryGetValue(p, out var last)
            || (withCuts && !last.WithCuts)
            || !problem.Recourse.AreAlike(p, last.Point, point)
        );
        var results = pool.Price(
            [.. Enumerable.Range(0, problem.Days.Length).SelectMany(day => changed.Select(p => (p, day)))],
            point,
            withCuts,
            dayDone,
            cancellationToken
        );
        foreach (var (k, p) in changed.Index())
        {
            lastPriced[p] = (point, withCuts, [.. results.Where((_, unit) => unit % changed.Count == k)]);
        }

        BlockResult[][][] blocks = [.. periods.Select(p => lastPriced[p].Days)];
        if (!blocks.All(days => days.All(scenarios => scenarios.All(block => block.IsFeasible))))
        {
            return new PricedPlan(plan, point, blocks, [], double.PositiveInfinity);
        }

        WorstCase[] worst =
        [
            .. periods.Select(p =>
                problem.Sets[p].FindWorstCase(solver, PricedPlan.ScenarioSums(blocks[p], block => block.Cost), point)
                ?? throw new NoPlanException(
                    $"The plan is not allowed, since its ambiguity set is all but empty in period {p + 1}. {AmbiguityCheck.Repair}"
                )
            ),
        ];
        var total =
            problem.FirstStage.Model.Objective.ValueAt(point)
            + periods.Sum(p => problem.Weight(p) * worst[p].ExpectedCost);
        return new PricedPlan(plan, point, blocks, worst, total * problem.MoneyUnit);
    }

    /// <summary>As <see cref="Price"/>, for a plan that must be usable.</summary>
    public PricedPlan PriceOperable(Plan plan, CancellationToken cancellationToken)
    {
        var priced = Price(plan, withCuts: false, cancellationToken);
        return priced.IsFeasible
            ? priced
            : throw Inoperable(problem, priced.AllBlocks.First(block => !block.Result.IsFeasible).Id);
    }

    public static NoPlanException Inoperable(PlanningProblem problem, BlockId id) =>
        new(
            $"The plan cannot be operated in period {id.Period + 1}, scenario {id.Scenario + 1}, day '{problem.NameOf(problem.Days[id.Day])}', because of an added component's constraints. Change the plan, or loosen them."
        );
}
