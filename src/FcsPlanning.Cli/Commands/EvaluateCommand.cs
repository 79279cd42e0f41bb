namespace FcsPlanning.Cli;

internal static class EvaluateCommand
{
    public static Command Create(Terminal terminal)
    {
        var (caseFile, planFile, output) = (Inputs.Case(), Inputs.Result(), Inputs.Out("Where to write the result."));
        var command = new Command("evaluate", "Give any plan its true cost.") { caseFile, planFile, output };
        var (model, machine) = (new ModelOptions(command, withAssets: false), new MachineOptions(command));
        command.SetAction(async (line, cancellationToken) =>
        {
            var path = Inputs.Writable(line.GetValue(output), line.GetValue(caseFile));
            var builder = machine.Apply(line, model.Apply(line, FcsPlanner.For(CaseFile.Load(line.GetRequiredValue(caseFile)))), terminal);
            var plan = ResultFile.LoadPlan(line.GetRequiredValue(planFile));
            SolveCommand.Deliver(terminal, await builder.EvaluateAsync(plan, cancellationToken), path);
        });
        return command;
    }
}
