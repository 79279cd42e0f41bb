namespace FcsPlanning.Cli;

internal static class EvaluateCommand
{
    public static Command Create(Terminal terminal)
    {
        var caseFile = Inputs.Case();
        var planFile = Inputs.Result();
        var output = Inputs.Out("Where to write the result.");
        var command = new Command("evaluate", "Give any plan its true cost.") { caseFile, planFile, output };
        var model = new ModelOptions(command, withAssets: false);
        var machine = new MachineOptions(command);
        var cluster = new ClusterOptions(command);
        command.SetAction(
            async (line, cancellationToken) =>
            {
                var path = Inputs.Writable(line.GetValue(output), line.GetValue(caseFile));
                var choices = machine.Apply(line, model.Apply(line, Inputs.Builder(line, caseFile)), terminal);
                (choices, var plan) = Inputs.WithPlan(choices, line.GetRequiredValue(planFile), terminal);
                var result = await cluster.RunAsync(
                    line,
                    choices,
                    builder =>
                        ProgressLine.During(terminal, progress =>
                            builder.EvaluateWithProgressAsync(plan, progress, cancellationToken)
                        ),
                    cancellationToken
                );
                SolveCommand.Deliver(terminal, result, path);
            }
        );
        return command;
    }
}
