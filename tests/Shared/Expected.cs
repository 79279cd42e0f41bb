using System.Text.Json;
using FcsPlanning.Benders;

namespace FcsPlanning.Tests;

/// <summary>A row of expected.json: an optimum from a separate implementation.</summary>
internal sealed record Expected(
    string Case,
    string Strategy,
    string Variant,
    bool Solar,
    bool Storage,
    double TotalCost,
    Plan Plan
)
{
    public static Expected[] All { get; } = Load("expected");

    /// <summary>The rows of expected-corridors.json.</summary>
    public static Expected[] Corridors { get; } = Load("expected-corridors");

    public double? CostUnderD3r { get; init; }

    public double[]? Coverage { get; init; }

    public PlannerBuilder Builder
    {
        get
        {
            var builder = FcsPlanner.For(LoadCase(Case)).Use(Enum.Parse<Variant>(Variant, ignoreCase: true));
            builder = Solar ? builder : builder.WithoutSolar();
            return Storage ? builder : builder.WithoutStorage();
        }
    }

    public static Expected Of(string name, string strategy = "I") =>
        All.Concat(Corridors).Single(row => row.Case == name && row.Strategy == strategy);

    private static Expected[] Load(string name) =>
        JsonSerializer.Deserialize<Expected[]>(File.ReadAllText(CasePath(name)), JsonFile.Options)!;
}

internal static class Solving
{
    public static ISolutionStrategy Engine(string name) =>
        name switch
        {
            "benders" => new BendersStrategy(),
            "textbook" => new TextbookStrategy(),
            _ => new ExtensiveStrategy(),
        };

    public static Task<PlanningResult> Solve(this PlannerBuilder builder, string engine) =>
        builder.SolveWith(Engine(engine)).Solve();

    public static Task<PlanningResult> Solve(this PlannerBuilder builder) =>
        builder.Build(Token).SolveAsync(cancellationToken: Token);

    /// <summary>Has a small case take the paths of a national one.</summary>
    public static PlannerBuilder AsIfLarge(this PlannerBuilder builder) =>
        builder.UseFormulation(builder.Formulation with { LargeFromStops = 0 });

    /// <summary>The result is optimal, within the gap of the true optimum, and its bound is a bound.</summary>
    public static void AssertOptimum(this PlanningResult result, double optimum, double gap = 1e-4)
    {
        var slack = 1e-6 * Math.Abs(optimum);
        Assert.Equal(PlanStatus.Optimal, result.Status);
        Assert.InRange(result.TotalCost, optimum - slack, optimum + gap * Math.Abs(optimum) + slack);
        Assert.True(
            result.LowerBound <= optimum + slack,
            $"The bound {result.LowerBound} is above the optimum {optimum}."
        );
    }

    /// <summary>Both engines find the same optimum, which is returned.</summary>
    public static async Task<PlanningResult> SolveBothWays(this PlannerBuilder builder)
    {
        var exact = await builder.WithGap(1e-6).Solve("extensive");
        (await builder.WithGap(1e-5).Solve("benders")).AssertOptimum(exact.TotalCost, 1e-5);
        return exact;
    }
}
