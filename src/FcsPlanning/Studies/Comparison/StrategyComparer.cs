namespace FcsPlanning;

/// <summary>Solves Strategies I to V, and tests their plans.</summary>
internal static class StrategyComparer
{
    private const int Steps = 10;

    public static async Task<Comparison> CompareAsync(
        PlannerBuilder builder,
        Sampling sampling,
        IProgress<StudyProgress>? progress,
        CancellationToken cancellationToken
    )
    {
        var d3r = builder.Robust;
        var name = d3r.Formulation.Variant == Formulation.Custom ? "own variant" : "D³R";
        d3r.Compose(cancellationToken);
        sampling.Start();
        using var solves = new StudySolves(d3r, "compare", Steps, progress, cancellationToken);
        (string Numeral, string Description, PlannerBuilder Builder)[] strategies =
        [
            ("I", name, d3r),
            ("II", "DR", d3r.UseDR()),
            ("III", "SDD", d3r.UseSdd()),
            ("IV", $"{name}, no storage", d3r.WithoutStorage()),
            ("V", $"{name}, no solar or storage", d3r.WithoutSolar().WithoutStorage()),
        ];
        var solved = await solves
            .All(strategies.Select(strategy => solves.SolveAsync($"Strategy {strategy.Numeral}", strategy.Builder)))
            .ConfigureAwait(false);
        List<StrategyOutcome> outcomes = [];
        foreach (var ((numeral, description, _), (result, noPlan)) in strategies.Zip(solved))
        {
            progress?.Report(
                new StudyProgress($"Testing the plan of Strategy {numeral}", strategies.Length + outcomes.Count, Steps)
            );
            var tests = result is null
                ? null
                : await SolverThread
                    .RunAlone(() =>
                        new Assessor(d3r.WithMarginsOf(result), result.Plan, null, cancellationToken).Test(sampling)
                    )
                    .ConfigureAwait(false);
            outcomes.Add(new StrategyOutcome(numeral, description, result, tests, noPlan));
        }

        progress?.Report(new StudyProgress("Finished", Steps, Steps));
        return new Comparison(
            outcomes,
            RobustValue.Of(outcomes[0].Result, outcomes[1].Result, outcomes[1].OutOfSample?.WorstCost)
        );
    }
}
