using System.Runtime.CompilerServices;
using FcsPlanning.Grid;
using FcsPlanning.Network;
using Microsoft.Extensions.Logging;

namespace FcsPlanning;

/// <summary>Chooses a model variant and how to solve it. Immutable: each call returns a new builder, so one can be shared and branched.</summary>
public sealed class PlannerBuilder
{
    // Timers go no further, and a limit so far off is none.
    private const double LongestLimitDays = 45;

    internal PlannerBuilder(PlanningCase planning, Formulation formulation, SolveSettings settings)
    {
        Case = planning;
        Formulation = formulation;
        Settings = settings;
    }

    /// <summary>The case.</summary>
    public PlanningCase Case { get; }

    /// <summary>The variant as chosen so far.</summary>
    public Formulation Formulation { get; }

    /// <summary>How it is to be solved.</summary>
    public SolveSettings Settings { get; }

    /// <summary>Whether <see cref="RequireAcSafety"/> was chosen.</summary>
    public bool IsAcSafe => Surroundings.IsAcSafe;

    /// <summary>Whether <see cref="WithRuleCost"/> was chosen.</summary>
    public bool PricesRules => Surroundings.PricesRules;

    /// <summary>What studies set against DR: the user's own set or support if there is one, and else D³R.</summary>
    internal PlannerBuilder Robust => Formulation.Variant == Formulation.Custom ? this : UseD3R();

    internal string? CheckpointPath => Surroundings.CheckpointPath;

    internal IWorkers? Workers => Surroundings.Workers;

    private SolveSurroundings Surroundings { get; init; } = new();

    /// <summary>The same choices for another case.</summary>
    public PlannerBuilder For(PlanningCase planning) => Copy(Given(planning), Formulation, Settings);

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
        With(Formulation with { Variant = Formulation.Custom, Ambiguity = Given(set) });

    /// <summary>Adoption rates of your own for the scenarios.</summary>
    public PlannerBuilder UseSupport(ISupport support) =>
        With(Formulation with { Variant = Formulation.Custom, Support = Given(support) });

    /// <summary>A diffusion model of your own.</summary>
    public PlannerBuilder UseDiffusion(IDiffusionModel diffusion) =>
        With(Formulation with { Diffusion = Given(diffusion) });

    /// <summary>Where vehicles stop; by default <see cref="ArcCoverPathCover"/>, or <see cref="SeparateStops"/> if the case asks for it.</summary>
    public PlannerBuilder UseChargingRule(IChargingRule rule) => With(Formulation with { ChargingRule = Given(rule) });

    /// <summary>The model of the feeder; <see cref="LinearDistFlow"/> by default.</summary>
    public PlannerBuilder UseGrid(IGridModel grid) => With(Formulation with { Grid = Given(grid) });

    /// <summary>The model of each site that is on no feeder; <see cref="PlainConnection"/> by default.</summary>
    public PlannerBuilder UseSiteConnection(IGridModel connection) =>
        With(Formulation with { SiteConnection = Given(connection) });

    /// <summary>A whole variant at once, in place of all that was chosen or added so far.</summary>
    public PlannerBuilder UseFormulation(Formulation formulation) => With(Given(formulation));

    /// <summary>No new solar panels.</summary>
    public PlannerBuilder WithoutSolar() => With(Formulation with { Solar = false });

    /// <summary>No new batteries.</summary>
    public PlannerBuilder WithoutStorage() => With(Formulation with { Storage = false });

    /// <summary>
    /// Checks the plan's dispatch by AC power flow, tightens the limits that break, and solves again until none does. Each of those
    /// solves has the time limit. <see cref="PlanningResult.AcSafety"/> says how it went.
    /// </summary>
    public PlannerBuilder RequireAcSafety() => With(Surroundings with { IsAcSafe = true });

    /// <summary>Keeps part of the feeder's limits free.</summary>
    public PlannerBuilder WithGridMargins(GridMargins margins) =>
        With(Formulation with { GridMargins = Given(margins) });

    /// <summary>Takes over the margins of a result, if it has any, so that its plan is operated as it was planned.</summary>
    public PlannerBuilder WithMarginsOf(PlanningResult? result) =>
        result?.AcSafety is { } safety ? WithGridMargins(safety.Margins) : this;

    /// <summary>Takes over the variant and the margins of a result. An ambiguity set or support of your own stays.</summary>
    public PlannerBuilder WithModelOf(PlanningResult? result)
    {
        var variant = Enum.GetValues<Variant>()
            .FirstOrDefault(known => known.ToString().Equals(result?.Variant, StringComparison.OrdinalIgnoreCase));
        return (Formulation.Variant == Formulation.Custom ? this : Use(variant)).WithMarginsOf(result);
    }

    /// <summary>Ends each solve as soon as a plan costs no more than this, or it is proven that none does.</summary>
    public PlannerBuilder WithThreshold(double cost) => With(Settings with { Threshold = cost });

    /// <summary>Solves once more without the spacing rules, for <see cref="PlanningResult.RuleCost"/>. That solve has the time limit too.</summary>
    public PlannerBuilder WithRuleCost() => With(Surroundings with { PricesRules = true });

    /// <summary>Adds an <see cref="IInvestmentComponent"/>, an <see cref="IOperatingComponent"/>, or something that is both.</summary>
    public PlannerBuilder Add(IModelComponent component)
    {
        if (Given(component) is not (IInvestmentComponent or IOperatingComponent))
        {
            throw new ArgumentException(
                $"A component must implement {nameof(IInvestmentComponent)} or {nameof(IOperatingComponent)}.",
                nameof(component)
            );
        }

        var investments = component is IInvestmentComponent investment
            ? [.. Formulation.Investments, investment]
            : Formulation.Investments;
        var operations = component is IOperatingComponent operation
            ? [.. Formulation.Operations, operation]
            : Formulation.Operations;
        return With(Formulation with { Investments = investments, Operations = operations });
    }

    /// <summary>The search strategy; the accelerated Benders by default.</summary>
    public PlannerBuilder SolveWith(ISolutionStrategy strategy) => With(Settings with { Strategy = Given(strategy) });

    /// <summary>The LP and MIP solver; HiGHS by default.</summary>
    public PlannerBuilder UseSolver(ISolver solver) => With(Settings with { Solver = Given(solver) });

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
            ? With(Settings with { TimeLimit = limit.TotalDays < LongestLimitDays ? limit : null })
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
    public PlannerBuilder WithLogger(ILogger logger) => With(Settings with { Logger = Given(logger) });

    /// <summary>Starts from an earlier plan. One that this case does not allow still serves as a hint.</summary>
    public PlannerBuilder StartFrom(Plan plan) =>
        With(Settings with { StartPlan = Given(plan), StartIsOnlyAHint = false });

    /// <summary>The same for a plan of a neighbouring case, with no warning if it does not fit.</summary>
    public PlannerBuilder WithHint(Plan plan) =>
        With(Settings with { StartPlan = Given(plan), StartIsOnlyAHint = true });

    /// <summary>Sends the solves of studies, and the subproblems that price plans, to other machines.</summary>
    public PlannerBuilder UseWorkers(IWorkers workers) => With(Surroundings with { Workers = Given(workers) });

    /// <summary>Keeps the state of a solve or study in a file, and goes on from that file if it exists.</summary>
    public PlannerBuilder WithCheckpoint(string path) => With(Surroundings with { CheckpointPath = Given(path) });

    /// <summary>Adds a rule that can end a solve early.</summary>
    public PlannerBuilder StopWhen(IStoppingRule rule) =>
        With(Settings with { StoppingRules = [.. Settings.StoppingRules, Given(rule)] });

    /// <summary>Validates the case and composes the problem. Later changes to the case's lists do not reach the planner.</summary>
    /// <exception cref="InputException">The case cannot be planned. The exception lists all reasons.</exception>
    public FcsPlanner Build(CancellationToken cancellationToken = default)
    {
        var own = For(Case.Snapshot());
        return new FcsPlanner(own, own.Compose(Settings.Solver, cancellationToken));
    }

    /// <summary>The problem alone, without the check that some plan has a distribution. That is enough to work with a given plan.</summary>
    /// <exception cref="InputException">The case has other faults.</exception>
    public PlanningProblem Compose(CancellationToken cancellationToken = default) =>
        For(Case.Snapshot()).Compose(checker: null, cancellationToken);

    /// <summary>The true cost of any plan under the chosen variant.</summary>
    /// <exception cref="InputException">The case is faulty, or the plan breaks one of its rules.</exception>
    /// <exception cref="NoPlanException">The plan's ambiguity set is empty, or it cannot be operated.</exception>
    public Task<PlanningResult> EvaluateAsync(Plan plan, CancellationToken cancellationToken = default) =>
        EvaluateWithProgressAsync(plan, progress: null, cancellationToken);

    /// <summary>The same, with word of each day that is priced.</summary>
    public Task<PlanningResult> EvaluateWithProgressAsync(
        Plan plan,
        IProgress<StudyProgress>? progress,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(plan);
        return SolverThread.RunAlone(() => Evaluate(plan, progress, cancellationToken));
    }

    internal PlannerBuilder With(Formulation formulation) => Copy(Case, formulation, Settings);

    internal PlannerBuilder With(SolveSettings settings) => Copy(Case, Formulation, settings);

    private static T Given<T>(T argument, [CallerArgumentExpression(nameof(argument))] string? name = null)
        where T : class => argument ?? throw new ArgumentNullException(name);

    private PlanningResult Evaluate(Plan plan, IProgress<StudyProgress>? progress, CancellationToken cancellationToken)
    {
        var problem = Compose(cancellationToken);
        using var team = new SolverTeam(problem, Settings.Solver, Settings.Threads);
        var done = 0;
        return new PlanPricer(problem, Settings.Solver, Workers?.PoolFor(this) ?? team, DayDone).Evaluate(
            plan,
            cancellationToken
        );

        void DayDone() =>
            progress?.Report(
                new StudyProgress(
                    "Pricing days",
                    Interlocked.Increment(ref done),
                    problem.Periods * problem.Days.Length
                )
            );
    }

    /// <summary>On a thread of its own, so that cancellation need not wait for a step that does not look at it.</summary>
    private PlanningProblem Compose(ISolver? checker, CancellationToken cancellationToken)
    {
        var composing = SolverThread.RunAlone(() =>
            PlanningProblem.Compose(Case, Formulation, checker, cancellationToken)
        );
        return composing.WaitAsync(cancellationToken).GetAwaiter().GetResult();
    }

    private PlannerBuilder With(SolveSurroundings surroundings) =>
        new(Case, Formulation, Settings) { Surroundings = surroundings };

    private PlannerBuilder Copy(PlanningCase planning, Formulation formulation, SolveSettings settings) =>
        new(planning, formulation, settings) { Surroundings = Surroundings };

    /// <summary>The choices that a single solve does not see.</summary>
    private sealed record SolveSurroundings(
        string? CheckpointPath = null,
        IWorkers? Workers = null,
        bool IsAcSafe = false,
        bool PricesRules = false
    );
}
