using System.Security.Cryptography;
using System.Text.Json;
using FcsPlanning.Grid;
using FcsPlanning.IO;
using FcsPlanning.Network;

namespace FcsPlanning.Clustering;

/// <summary>A part of a model by the name of its type, with its public properties as JSON.</summary>
[GenerateSerializer, Immutable, Alias("fcs.part")]
internal sealed record PartSpec(string Name, string Settings)
{
    public static PartSpec Of(object part)
    {
        try
        {
            return WorkerCatalog.NameOfBuiltIn(part) is { } name
                ? new(name, "{}")
                : new(part.GetType().FullName!, JsonSerializer.Serialize(part, part.GetType()));
        }
        catch (Exception error) when (error is NotSupportedException or JsonException)
        {
            throw new InputException(
                part.GetType().Name,
                $"It cannot be sent to workers as JSON: {error.Message} Make it a record of plain values."
            );
        }
    }
}

/// <summary>A problem as data, from which a worker composes its own copy.</summary>
[GenerateSerializer, Immutable, Alias("fcs.problem")]
internal sealed record ProblemSpec(
    string Case,
    string Variant,
    bool Solar,
    bool Storage,
    PartSpec Ambiguity,
    PartSpec Support,
    PartSpec Diffusion,
    PartSpec[] Investments,
    PartSpec[] Operations,
    string Solver,
    string? Fingerprint,
    PartSpec Grid,
    PartSpec SiteConnection,
    PartSpec? ChargingRule,
    string? GridMargins,
    bool IsAcSafe
)
{
    public static ProblemSpec Of(PlannerBuilder builder, CancellationToken cancellationToken)
    {
        var model = builder.Formulation;
        object?[] parts =
        [
            model.Ambiguity,
            model.Support,
            model.Diffusion,
            model.Grid,
            model.SiteConnection,
            model.ChargingRule,
            .. model.Investments,
            .. model.Operations,
        ];
        var areBuiltIn = parts.All(part => part is null || WorkerCatalog.NameOfBuiltIn(part) is not null);
        var fingerprint = areBuiltIn ? null : builder.Compose(cancellationToken).Fingerprint();
        return new ProblemSpec(
            CaseFile.ToJson(builder.Case),
            model.Variant,
            model.Solar,
            model.Storage,
            PartSpec.Of(model.Ambiguity),
            PartSpec.Of(model.Support),
            PartSpec.Of(model.Diffusion),
            [.. model.Investments.Select(PartSpec.Of)],
            [.. model.Operations.Select(PartSpec.Of)],
            builder.Settings.Solver.ToString() ?? "",
            fingerprint,
            PartSpec.Of(model.Grid),
            PartSpec.Of(model.SiteConnection),
            model.ChargingRule is { } rule ? PartSpec.Of(rule) : null,
            model.GridMargins is { } margins ? JsonSerializer.Serialize(margins) : null,
            builder.IsAcSafe
        );
    }

    public string ComputeKey() => Convert.ToHexString(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(this)));

    public PlannerBuilder ToBuilder(WorkerCatalog catalog, int threads, CancellationToken cancellationToken)
    {
        var builder = FcsPlanner
            .For(CaseFile.Parse(Case))
            .UseSolver(catalog.SolverNamed(Solver))
            .WithThreads(threads)
            .UseFormulation(
                new Formulation(Variant, catalog.Create<IAmbiguitySet>(Ambiguity), catalog.Create<ISupport>(Support))
                {
                    Diffusion = catalog.Create<IDiffusionModel>(Diffusion),
                    Grid = catalog.Create<IGridModel>(Grid),
                    SiteConnection = catalog.Create<IGridModel>(SiteConnection),
                    ChargingRule = ChargingRule is null ? null : catalog.Create<IChargingRule>(ChargingRule),
                    GridMargins = GridMargins is null ? null : JsonSerializer.Deserialize<GridMargins>(GridMargins),
                    Solar = Solar,
                    Storage = Storage,
                    Investments = Array.ConvertAll(Investments, catalog.Create<IInvestmentComponent>),
                    Operations = Array.ConvertAll(Operations, catalog.Create<IOperatingComponent>),
                }
            );

        builder = IsAcSafe ? builder.RequireAcSafety() : builder;

        // A setting in a private field would be lost on the way, and give wrong numbers without a sign.
        return Fingerprint is null || Fingerprint == builder.Compose(cancellationToken).Fingerprint()
            ? builder
            : throw new InputException(
                "components",
                "The worker builds another model from them than the client does. Keep all their settings in public properties, and run the same release on both."
            );
    }
}

/// <summary>How a worker is to solve.</summary>
[GenerateSerializer, Immutable, Alias("fcs.search")]
internal sealed record SearchSpec(
    PartSpec Strategy,
    double Gap,
    TimeSpan? TimeLimit,
    string? StartPlan,
    double? Threshold
)
{
    public static SearchSpec Of(SolveSettings settings) =>
        settings.StoppingRules.Count == 0
            ? new(
                PartSpec.Of(settings.Strategy),
                settings.RelativeGap,
                settings.TimeLimit,
                settings.StartPlan is null ? null : JsonSerializer.Serialize(settings.StartPlan, JsonFile.Options),
                settings.Threshold
            )
            : throw new InputException(
                "stopping rules",
                "They cannot be sent to workers. Use a gap or a time limit for a study on a cluster."
            );

    public PlannerBuilder ApplyTo(PlannerBuilder builder, WorkerCatalog catalog)
    {
        builder = builder.SolveWith(catalog.Create<ISolutionStrategy>(Strategy)).WithGap(Gap);
        builder = TimeLimit is { } limit ? builder.WithTimeLimit(limit) : builder;
        builder = Threshold is { } cost ? builder.WithThreshold(cost) : builder;
        return StartPlan is null
            ? builder
            : builder.WithHint(JsonSerializer.Deserialize<Plan>(StartPlan, JsonFile.Options)!);
    }
}
