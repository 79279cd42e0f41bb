namespace FcsPlanning;

/// <summary>The paper's case study, for any case. Each study takes its case, components, solver and limits from a builder.</summary>
public static class Studies
{
    /// <summary>Tests any plan out of sample under the builder's ambiguity set, stresses the grid with it, and checks it by AC power flow.</summary>
    /// <exception cref="InputException">The case is faulty, or the plan breaks one of its rules.</exception>
    public static Task<Assessment> AssessAsync(
        this PlannerBuilder builder,
        Plan plan,
        Sampling? sampling = null,
        IProgress<StudyProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentNullException.ThrowIfNull(plan);
        var assessor = new Assessor(builder, plan, progress, cancellationToken);
        sampling ??= new Sampling();
        return builder.Workers?.AssessAsync(builder, plan, sampling, cancellationToken)
            ?? SolverThread.RunAlone(() => assessor.Assess(sampling));
    }

    /// <summary>Every station's operation, step by step, on one day.</summary>
    /// <param name="builder">The case and variant.</param>
    /// <param name="plan">The plan.</param>
    /// <param name="period">Counted from 1; the last by default.</param>
    /// <param name="scenario">Counted from 1; the one with the most traffic by default.</param>
    /// <param name="day">A day's name, or its number in the case; the one with the busiest step by default.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">The case has no such period, scenario or day.</exception>
    public static Task<DayOperation> OperateAsync(
        this PlannerBuilder builder,
        Plan plan,
        int? period = null,
        int? scenario = null,
        string? day = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentNullException.ThrowIfNull(plan);
        return SolverThread.RunAlone(() =>
            DayOperator.Operate(builder, plan, (period, scenario, day), cancellationToken)
        );
    }

    /// <summary>Solves the paper's Strategies I to V, and tests each plan under D³R. An ambiguity set or support of your own takes the place of D³R's.</summary>
    /// <exception cref="OperationCanceledException">It was cancelled. A checkpoint keeps what was done.</exception>
    public static Task<Comparison> CompareAsync(
        this PlannerBuilder builder,
        Sampling? sampling = null,
        IProgress<StudyProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(builder);
        return StrategyComparer.CompareAsync(builder, sampling ?? new Sampling(), progress, cancellationToken);
    }

    /// <summary>VD³RS at each traffic level and incentive factor. Each point starts from its neighbour's plan. An ambiguity set or support of your own takes the place of D³R's.</summary>
    /// <param name="builder">The case, and how to solve it.</param>
    /// <param name="trafficLevels">Factors on all traffic.</param>
    /// <param name="incentiveFactors">Factors on every district's incentive.</param>
    /// <param name="path">A file that gets each point as it finishes. If it exists, the sweep goes on from it.</param>
    /// <param name="progress">Told as solves move and finish.</param>
    /// <param name="cancellationToken">Ends the sweep, which then throws.</param>
    /// <exception cref="InputException">The file belongs to another case or other options.</exception>
    public static Task<Sweep> SweepAsync(
        this PlannerBuilder builder,
        IReadOnlyList<double> trafficLevels,
        IReadOnlyList<double> incentiveFactors,
        string? path = null,
        IProgress<StudyProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentNullException.ThrowIfNull(trafficLevels);
        ArgumentNullException.ThrowIfNull(incentiveFactors);
        return new Sweeper(builder, trafficLevels, incentiveFactors, path, progress).RunAsync(cancellationToken);
    }

    /// <summary>Samples opening schedules, and says how many have an empty ambiguity set and which tolerance would mend that.</summary>
    /// <exception cref="InputException">The case has other faults.</exception>
    public static Task<AmbiguityAdvice> SampleAmbiguityAsync(
        this PlannerBuilder builder,
        Sampling? sampling = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(builder);
        return SolverThread.RunAlone(() =>
            new AmbiguitySampler(builder.Compose(cancellationToken), builder.Settings.Solver, cancellationToken).Sample(
                sampling ?? new Sampling()
            )
        );
    }
}

/// <summary>How random samples are drawn. The same seed gives the same samples.</summary>
/// <param name="Draws">How many.</param>
/// <param name="Seed">The seed.</param>
public sealed record Sampling(int Draws = 100, int Seed = 1)
{
    internal Random Start() =>
        Draws is >= 1 and <= 100_000
            ? new MathNet.Numerics.Random.MersenneTwister(Seed, threadSafe: false)
            : throw new InputException("draws", Invariant($"{Draws} is out of range. Give a number from 1 to 100000."));
}
