namespace FcsPlanning.Cli;

internal static class ValidateCommand
{
    public static Command Create(Terminal terminal)
    {
        var caseFile = Inputs.Case();
        var command = new Command("validate", "Check a case, and list all its faults.") { caseFile };
        var model = new ModelOptions(command, withAssets: false);
        command.SetAction(
            async (line, cancellationToken) =>
            {
                var builder = model.Apply(line, Inputs.Builder(line, caseFile));
                FcsPlanner planner;
                try
                {
                    planner = builder.Build(cancellationToken);
                }
                catch (InputException error) when (error.Faults.All(fault => fault.Item == "adoption"))
                {
                    throw new InputException([
                        .. error.Faults,
                        new Fault(
                            "adoption",
                            Mend(await builder.SampleAmbiguityAsync(cancellationToken: cancellationToken))
                        ),
                    ]);
                }

                var planning = builder.Case;
                terminal.Print(
                    $"The case can be planned: {planning.Trips.Count} trips, {planning.Sites.Count} sites, {planning.Grid.Buses.Count} buses, {planning.Days.Count} days."
                );
                if (
                    planning.Days.Sum(day =>
                        day.DaysPerYear * day.HoursPerStep * day.Profiles.Values.Max(profile => profile.Count)
                    ) / 24
                    is (< 360 or > 370)
                        and var days
                )
                {
                    terminal.Say(
                        Invariant(
                            $"warning: Its days cover {days:0.#} days of a year, and operation is priced for those alone. Check daysPerYear and hoursPerStep."
                        )
                    );
                }

                if (await planner.SampleAmbiguityAsync(cancellationToken) is { Empty: > 0 } advice)
                {
                    terminal.Say(
                        $"warning: {advice.Empty} of {advice.Sampled} sampled opening schedules have an empty ambiguity set, so no plan may use them. In one, {advice.Example} {Mend(advice)}"
                    );
                }
            }
        );
        return command;
    }

    private static string Mend(AmbiguityAdvice advice)
    {
        string?[] changes =
        [
            advice.MeanTolerance is { } tolerance ? Invariant($"adoption.meanTolerance to {tolerance}") : null,
            advice.SecondMomentRange is var (low, high)
                ? Invariant($"adoption.secondMomentRange to [{low}, {high}]")
                : null,
        ];
        return changes is [null, null]
            ? "No tolerance mends that; add scenarios that reach further."
            : $"Setting {string.Join(" and ", changes.OfType<string>())} gives every sampled schedule a distribution.";
    }
}
