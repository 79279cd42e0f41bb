using Microsoft.Extensions.Logging;

namespace FcsPlanning;

/// <summary>Chooses a model variant and how to solve it. Immutable: each call returns a new builder, so one can be shared and branched.</summary>
public sealed class PlannerBuilder
{
    internal PlannerBuilder(PlanningCase planning, Formulation formulation, SolveSettings settings)
    {
        Case = planning;
        Formulation = formulation;
        Settings = settings;
    }

    /// <summary>The case.</summary>
    public PlanningCase Case { get; }

    internal Formulation Formulation { get; }

    internal SolveSettings Settings { get; }

    internal ILogger Logger => Settings.Logger;

    /// <summary>What studies set against DR: the user's own set or support if there is one, and else D³R.</summary>
    internal PlannerBuilder Robust => Formulation.Variant == Formulation.Custom ? this : UseD3R();

    internal string? CheckpointPath { get; private init; }

    internal IWorkers? Workers { get; private init; }

    /// <summary>The same choices for another case.</summary>
    public PlannerBuilder For(PlanningCase planning) => Copy(Argument.Given(planning), Formulation, Settings);

    /// <summary>One of the paper's variants.</summary>
    public PlannerBuilder Use(Variant variant) =>
        With(
            Formulation.WithUncertaintyOf(
                variant switch
                {
                    Variant.D3R => Formulation.D3R,
                    Variant.DR => Formulation.DR,
                    Variant.Sdd => Formulation.Sdd,
                    _ => throw new ArgumentOutOfRangeException(nameof(variant)),
                }
            )
        );

    /// <summary>The worst distribution in a set that moves with the plan. This is the default.</summary>
    public PlannerBuilder UseD3R() => Use(Variant.D3R);

    /// <summary>The worst distribution in a set that ignores the stations.</summary>
    public PlannerBuilder UseDR() => Use(Variant.DR);

    /// <summary>The empirical distribution of rates that move with the plan.</summary>
    public PlannerBuilder UseSdd() => Use(Variant.Sdd);

    /// <summary>An ambiguity set of your own, over the support chosen so far.</summary>
    public PlannerBuilder UseAmbiguity(IAmbiguitySet set) =>
        With(Formulation with { Variant = Formulation.Custom, Ambiguity = Argument.Given(set) });

    /// <summary>Adoption rates of your own for the scenarios.</summary>
    public PlannerBuilder UseSupport(ISupport support) =>
        With(Formulation with { Variant = Formulation.Custom, Support = Argument.Given(support) });

    /// <summary>A diffusion model of your own.</summary>
    public PlannerBuilder UseDiffusion(IDiffusionModel diffusion) =>
        With(Formulation with { Diffusion = Argument.Given(diffusion) });

    /// <summary>No new solar panels.</summary>
    public PlannerBuilder WithoutSolar() => With(Formulation with { Solar = false });

    /// <summary>No new batteries.</summary>
    public PlannerBuilder WithoutStorage() => With(Formulation with { Storage = false });

    /// <summary>Adds an <see cref="IInvestmentComponent"/>, an <see cref="IOperatingComponent"/>, or something that is both.</summary>
    public PlannerBuilder Add(IModelComponent component) =>
        Argument.Given(component) is IInvestmentComponent or IOperatingComponent
            ? With(
                Formulation with
                {
                    Investments = component is IInvestmentComponent investment
                        ? [.. Formulation.Investments, investment]
                        : Formulation.Investments,
                    Operations = component is IOperatingComponent operation
                        ? [.. Formulation.Operations, operation]
                        : Formulation.Operations,
                }
            )
            : throw new ArgumentException(
                $"A component must implement {nameof(IInvestmentComponent)} or {nameof(IOperatingComponent)}.",
                nameof(component)
            );

    /// <summary>The search strategy; the accelerated Benders by default.</summary>
    public PlannerBuilder SolveWith(ISolutionStrategy strategy) =>
        With(Settings with { Strategy = Argument.Given(strategy) });

    /// <summary>The LP and MIP solver; HiGHS by default.</summary>
    public PlannerBuilder UseSolver(ISolver solver) => With(Settings with { Solver = Argument.Given(solver) });

    /// <summary>The relative gap at which a plan counts as optimal; 1e-4 by default.</summary>
    public PlannerBuilder WithGap(double relativeGap) =>
        relativeGap is >= 0 and < 1
            ? With(Settings with { RelativeGap = relativeGap })
            : throw new InputException(
                "gap",
                Invariant($"{relativeGap} is out of range. Give a share from 0 to below 1, such as 0.01 for 1%.")
            );

    /// <summary>Ends each solve after this long, with the best plan so far.</summary>
    public PlannerBuilder WithTimeLimit(TimeSpan limit) =>
        limit >= TimeSpan.Zero
            ? With(Settings with { TimeLimit = limit.TotalDays < 45 ? limit : null })
            : throw new InputException("time limit", "It is negative. Give a number of seconds above 0.");

    /// <summary>How many cores to use; all by default.</summary>
    public PlannerBuilder WithThreads(int threads) =>
        threads is >= 1 and <= 1024
            ? With(Settings with { Threads = threads })
            : throw new InputException(
                "threads",
                Invariant($"{threads} is out of range. Give a number from 1 to 1024.")
            );

    /// <summary>Where to log.</summary>
    public PlannerBuilder WithLogger(ILogger logger) => With(Settings with { Logger = Argument.Given(logger) });

    /// <summary>Starts from an earlier plan. One that this case does not allow still serves as a hint.</summary>
    public PlannerBuilder StartFrom(Plan plan) => With(Settings with { StartPlan = Argument.Given(plan) });

    /// <summary>Keeps the state of a solve or study in a file, and goes on from that file if it exists.</summary>
    public PlannerBuilder WithCheckpoint(string path) =>
        new(Case, Formulation, Settings) { CheckpointPath = Argument.Given(path), Workers = Workers };

    /// <summary>Adds a rule that can end a solve early.</summary>
    public PlannerBuilder StopWhen(IStoppingRule rule) =>
        With(Settings with { StoppingRules = [.. Settings.StoppingRules, Argument.Given(rule)] });

    /// <summary>Validates the case and composes the problem. Later changes to the case's lists do not reach the planner.</summary>
    /// <exception cref="InputException">The case cannot be planned. The exception lists all reasons.</exception>
    public FcsPlanner Build(CancellationToken cancellationToken = default)
    {
        var own = For(CaseCopy.Of(Case));
        return new FcsPlanner(own, own.Compose(checkAmbiguity: true, cancellationToken));
    }

    /// <summary>The true cost of any plan under the chosen variant.</summary>
    /// <exception cref="InputException">The case is faulty, or the plan breaks one of its rules.</exception>
    /// <exception cref="NoPlanException">The plan's ambiguity set is empty, or it cannot be operated.</exception>
    public Task<PlanningResult> EvaluateAsync(Plan plan, CancellationToken cancellationToken = default) =>
        EvaluateAsync(Argument.Given(plan), progress: null, cancellationToken);

    internal Task<PlanningResult> EvaluateAsync(
        Plan plan,
        IProgress<StudyProgress>? progress,
        CancellationToken cancellationToken
    ) =>
        SolverThread.RunAlone(() =>
        {
            var problem = Compose(checkAmbiguity: false, cancellationToken);
            using var team = new SolverTeam(problem, Settings.Solver, Settings.Threads);
            var done = 0;
            var pricer = new PlanPricer(problem, Settings.Solver, Workers?.PoolFor(this) ?? team, () =>
                progress?.Report(
                    new StudyProgress(
                        "Pricing days",
                        Interlocked.Increment(ref done),
                        problem.Periods * problem.Days.Length
                    )
                )
            );
            return pricer.PriceOperable(plan, cancellationToken).ToResult(problem, PlanStatus.Evaluated);
        });

    /// <summary>As <see cref="Build"/>, within what is left of the time limit.</summary>
    /// <exception cref="NoPlanException">The time ran out.</exception>
    internal FcsPlanner BuildInTime(TimeSpan spent, CancellationToken cancellationToken)
    {
        // A small case is checked in less than this, and its faults matter more than a limit that has passed.
        var leastWait = TimeSpan.FromSeconds(1);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        if (Settings.TimeLimit - spent is { } left)
        {
            deadline.CancelAfter(left > leastWait ? left : leastWait);
        }

        try
        {
            return Build(deadline.Token);
        }
        catch (OperationCanceledException) when (!cancellationToken.IsCancellationRequested)
        {
            throw new NoPlanException(
                "No plan was found within the time limit, which passed while the case was checked. Allow more time."
            );
        }
    }

    /// <exception cref="InputException">The plan breaks a rule of the case.</exception>
    internal void CheckPlan(Plan plan, CancellationToken cancellationToken) =>
        PlanPoint.Of(Compose(checkAmbiguity: false, cancellationToken), plan, Settings.Solver);

    internal PlannerBuilder With(Formulation formulation) => Copy(Case, formulation, Settings);

    internal PlannerBuilder With(SolveSettings settings) => Copy(Case, Formulation, settings);

    internal PlannerBuilder With(IWorkers workers) =>
        new(Case, Formulation, Settings) { CheckpointPath = CheckpointPath, Workers = workers };

    /// <summary>A solve for a study, to which a variant without a plan is a finding and not a fault.</summary>
    internal async Task<SolveOutcome> SolveOrExplainAsync(
        IProgress<SolveProgress>? progress,
        CancellationToken cancellationToken
    )
    {
        PlanningProblem problem;
        try
        {
            problem = await SolverThread
                .RunAlone(() => PlanningProblem.Compose(Case, Formulation, Settings.Solver, cancellationToken))
                .ConfigureAwait(false);
        }
        catch (InputException error) when (error.Faults.All(fault => fault.Item == AmbiguityCheck.Item))
        {
            return new SolveOutcome(NoPlan: error.Faults[0].Message);
        }

        try
        {
            return new SolveOutcome(
                await SolveRunner.RunAsync(problem, Settings, progress, cancellationToken).ConfigureAwait(false)
            );
        }
        catch (NoPlanException error)
        {
            return new SolveOutcome(NoPlan: error.Message);
        }
    }

    internal PlanningProblem Compose(bool checkAmbiguity, CancellationToken cancellationToken) =>
        SolverThread
            .RunAlone(() =>
                PlanningProblem.Compose(Case, Formulation, checkAmbiguity ? Settings.Solver : null, cancellationToken)
            )
            .WaitAsync(cancellationToken)
            .GetAwaiter()
            .GetResult();

    private PlannerBuilder Copy(PlanningCase planning, Formulation formulation, SolveSettings settings) =>
        new(planning, formulation, settings) { CheckpointPath = CheckpointPath, Workers = Workers };
}
