namespace FcsPlanning.Cli;

/// <summary>The options that choose a model variant.</summary>
internal sealed class ModelOptions
{
    private readonly Option<string> variant = Inputs.Choice(
        "--variant",
        "How uncertain adoption is modelled.",
        "d3r",
        "dr",
        "sdd"
    );
    private readonly Option<bool> noSolar = new("--no-solar") { Description = "Build no solar panels." };
    private readonly Option<bool> noStorage = new("--no-storage") { Description = "Build no batteries." };

    public ModelOptions(Command command, bool withAssets)
    {
        command.Add(variant);
        if (withAssets)
        {
            command.Add(noSolar);
            command.Add(noStorage);
        }
    }

    public PlannerBuilder Apply(ParseResult line, PlannerBuilder builder) => ApplyOver(line, builder.UseD3R());

    /// <summary>Keeps the builder's variant unless the line names one.</summary>
    public PlannerBuilder ApplyOver(ParseResult line, PlannerBuilder builder)
    {
        if (line.GetResult(variant) is { Implicit: false })
        {
            builder = builder.Use(Enum.Parse<Variant>(line.GetRequiredValue(variant), ignoreCase: true));
        }

        builder = line.GetValue(noSolar) ? builder.WithoutSolar() : builder;
        return line.GetValue(noStorage) ? builder.WithoutStorage() : builder;
    }
}
