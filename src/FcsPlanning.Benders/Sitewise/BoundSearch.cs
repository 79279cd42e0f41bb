namespace FcsPlanning.Benders;

/// <summary>Works on the lower bound, a share at a time: prices, multipliers, a certificate, and its proof for all plans. It belongs to one thread.</summary>
internal sealed partial class BoundSearch(SolveContext context, FlowTable flows, double[] schedule) : IDisposable
{
    // The ascent is all but flat after so many steps, whatever the size of the case.
    private const int AscentSteps = 3000;

    // Between two looks at the effort.
    private const int StepsPerShare = 100;

    // From 1 at the first step. Smaller ones no longer move the bound.
    private const double LastStepSize = 0.015;

    // What a step of the proof takes, in the units of an assignment's effort.
    private const long EffortPerProofStep = 20_000_000;

    private readonly PlanningProblem problem = context.Problem;
    private IEnumerator<long>? work;

    public bool IsDone { get; private set; }

    /// <summary>Whether the model holds nothing that the relaxation does not know of and that could lower a cost, and is not too large for it.</summary>
    public static bool Applies(PlanningProblem problem) =>
        problem.FirstStage.HasOnlyBuiltInCosts
        && problem.Recourse.HasOnlyBuiltInCosts
        && Histories.AreFewEnough(problem.Siting);

    /// <summary>Works for about so much effort, and raises the solve's bound on the way.</summary>
    public bool Advance(long effort)
    {
        work ??= Work().GetEnumerator();
        while (effort > 0 && !IsDone)
        {
            IsDone = !work.MoveNext();
            effort -= work.Current;
        }

        return IsDone;
    }

    public void Dispose() => work?.Dispose();

    /// <summary>Yields the effort of each piece.</summary>
    private IEnumerable<long> Work()
    {
        var solver = context.Solver;
        var cancellationToken = context.CancellationToken;
        var limits = new RouteLimits(problem, flows);
        int[][] fewest =
        [
            .. Enumerable
                .Range(0, problem.Periods)
                .Select(p => limits.Fewest.In(p, new double[flows.Count], allowance: -1)),
        ];
        var markets = new Market[problem.Periods];
        for (var p = 0; p < markets.Length; p++)
        {
            // Prices from the limits of the sparsest good plans prove most, but those limits may leave no distribution.
            var year = new Year(problem, p);
            var prices = PooledYear.Solve(year, flows, schedule, limits.At(p, fewest), solver, cancellationToken)
                ?? PooledYear.Solve(
                    year,
                    flows,
                    schedule,
                    problem.AmbiguitySets[p].LimitsAt(schedule),
                    solver,
                    cancellationToken
                );
            if (prices is null)
            {
                yield break;
            }

            markets[p] = new Market(year, prices, solver, cancellationToken);
        }

        var ascent = new DualAscent(markets, flows);
        for (var step = 0; step < AscentSteps; step += StepsPerShare)
        {
            ascent.Run(StepsPerShare, SizeAt(step), SizeAt(step + StepsPerShare), cancellationToken);
            yield return StepsPerShare * problem.Periods * problem.Recourse.StopsPerStep;
        }

        var certificate = new Certificate(markets, flows, ascent.Multipliers, ascent.Rules, cancellationToken);
        LogCertificate(context.Logger, certificate.AtOwnOutlooks);
        using var proof = new BoundProof(certificate, limits, flows, solver, cancellationToken);
        do
        {
            context.RaiseLowerBound(proof.Bound);
            yield return EffortPerProofStep;
        } while (proof.Tighten());

        LogProof(context.Logger, proof);

        static double SizeAt(int step) => Math.Pow(LastStepSize, (double)step / AscentSteps);
    }

    [LoggerMessage(LogLevel.Debug, "At the distributions that it was priced for, the relaxation costs {Cost:N0}")]
    private static partial void LogCertificate(ILogger logger, double cost);

    [LoggerMessage(LogLevel.Debug, "The bound, by tier of plans: {Proof}")]
    private static partial void LogProof(ILogger logger, BoundProof proof);
}
