namespace FcsPlanning.Cli;

/// <summary>The options of the random distributions.</summary>
internal sealed class SamplingOptions
{
    private readonly Option<int> draws = new("--draws")
    {
        Description = "The number of random distributions.",
        DefaultValueFactory = _ => new Sampling().Draws,
        HelpName = "N",
    };
    private readonly Option<int> seed = new("--seed")
    {
        Description = "Their seed.",
        DefaultValueFactory = _ => new Sampling().Seed,
        HelpName = "N",
    };

    public SamplingOptions(Command command)
    {
        command.Add(draws);
        command.Add(seed);
    }

    public Sampling Of(ParseResult line) => new(line.GetValue(draws), line.GetValue(seed));
}
