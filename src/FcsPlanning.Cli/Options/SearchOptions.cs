using FcsPlanning.Benders;

namespace FcsPlanning.Cli;

/// <summary>The options that steer a search.</summary>
internal sealed class SearchOptions
{
    private readonly Option<string> engine = Inputs.Choice("--engine", "The solution strategy.", "benders", "textbook", "extensive");
    private readonly Option<double> gap = new("--gap") { Description = "The relative gap at which to stop; 0.01 is 1%.", DefaultValueFactory = _ => 1e-4 };
    private readonly Option<double?> timeLimit = new("--time-limit") { Description = "End each solve after this long, with the best plan so far.", HelpName = "SECONDS" };

    public SearchOptions(Command command)
    {
        command.Add(engine);
        command.Add(gap);
        command.Add(timeLimit);
    }

    public PlannerBuilder Apply(ParseResult line, PlannerBuilder builder)
    {
        builder = builder.WithGap(line.GetValue(gap)).SolveWith(line.GetValue(engine) switch
        {
            "textbook" => new TextbookStrategy(),
            "extensive" => new ExtensiveStrategy(),
            _ => new BendersStrategy(),
        });
        return line.GetValue(timeLimit) switch
        {
            null => builder,
            >= 0 and var seconds => builder.WithTimeLimit(TimeSpan.FromSeconds(Math.Min(seconds, 1e9))),
            _ => throw new InputException("--time-limit", "Give a number of seconds above 0."),
        };
    }
}
