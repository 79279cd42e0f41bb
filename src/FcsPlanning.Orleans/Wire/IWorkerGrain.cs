namespace FcsPlanning.Clustering;

/// <summary>All that a worker can be asked. It takes numbers and JSON text: never code, and never a path.</summary>
[Alias("fcs.worker")]
internal interface IWorkerGrain : IGrainWithIntegerKey
{
    /// <summary>Tells the worker which of a client's jobs are still wanted, and gives its view of the cluster.</summary>
    [Alias("greet")]
    Task<Greeting> Greet(Guid client, Guid[] wantedJobs);

    // Work may take any time. Greetings, with their short timeout, show whether the worker is alive.
    [Alias("price")]
    [ResponseTimeout("20.00:00:00")]
    Task<Reply> Price(Guid client, Guid job, Batch batch);

    [Alias("solve")]
    [ResponseTimeout("20.00:00:00")]
    Task<Reply> Solve(Guid client, Guid job, ProblemSpec problem, SearchSpec search);

    [Alias("assess")]
    [ResponseTimeout("20.00:00:00")]
    Task<Reply> Assess(Guid client, Guid job, ProblemSpec problem, string plan, int draws, int seed);

    [Alias("appraise")]
    [ResponseTimeout("20.00:00:00")]
    Task<Reply> Appraise(Guid client, Guid job, ProblemSpec problem, string result, double? pricePerKwh);
}

/// <param name="Threads">The worker's solver threads.</param>
/// <param name="Members">The listening addresses of the active workers.</param>
/// <param name="Primary">The silo that holds the membership table; null where Redis does.</param>
[GenerateSerializer, Immutable, Alias("fcs.greeting")]
internal sealed record Greeting(int Threads, string[] Members, string? Primary);

/// <param name="ProblemKey">Identifies the problem.</param>
/// <param name="Problem">The problem itself, sent only to a worker that asks for it.</param>
/// <param name="Periods">The period of each piece.</param>
/// <param name="Days">The day of each piece.</param>
/// <param name="Point">The plan.</param>
/// <param name="WithCuts">Whether each LP gives its cut.</param>
[GenerateSerializer, Immutable, Alias("fcs.batch")]
internal sealed record Batch(
    string ProblemKey,
    ProblemSpec? Problem,
    int[] Periods,
    int[] Days,
    double[] Point,
    bool WithCuts
);

/// <summary>One of: priced blocks, a solve's outcome or an assessment as JSON, a request for the problem, or a fault.</summary>
[GenerateSerializer, Immutable, Alias("fcs.reply")]
internal sealed record Reply(
    WireResult[][]? Blocks = null,
    string? Outcome = null,
    bool NeedsProblem = false,
    string? Fault = null,
    bool IsInputFault = false
);

[GenerateSerializer, Immutable, Alias("fcs.block")]
internal sealed record WireResult(bool IsFeasible, double[] Figures, int[]? CutColumns, double[]? CutCoefficients)
{
    public static WireResult Of(SubproblemResult block) =>
        new(
            block.IsFeasible,
            [
                block.Cost,
                block.Electricity,
                block.Penalties,
                block.SimultaneousKwh,
                block.NeedlessKwh,
                block.Cut?.Constant ?? 0,
                block.LostTrips,
                block.DetourKm,
                block.DetouredTrips,
            ],
            block.Cut?.Columns.ToArray(),
            block.Cut?.Coefficients.ToArray()
        );

    public SubproblemResult ToResult() =>
        new(
            IsFeasible,
            Figures[0],
            Figures[1],
            Figures[2],
            LostTrips: Figures.ElementAtOrDefault(6),
            Figures[3],
            Figures[4],
            CutColumns is null ? null : LinearForm.Of(CutColumns, CutCoefficients, Figures[5])
        )
        {
            DetourKm = Figures.ElementAtOrDefault(7),
            DetouredTrips = Figures.ElementAtOrDefault(8),
        };
}
