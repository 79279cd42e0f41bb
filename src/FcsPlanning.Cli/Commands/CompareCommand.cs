namespace FcsPlanning.Cli;

internal static class CompareCommand
{
    public static Command Create(Terminal terminal)
    {
        var (caseFile, output, csv) = (Inputs.Case(), Inputs.Out("Where to write the comparison."), Inputs.Csv());
        var command = new Command("compare", "Solve the paper's Strategies I to V, and set them side by side.")
        {
            caseFile,
            output,
            csv,
        };
        var (search, sampling, machine, cluster) = (
            new SearchOptions(command),
            new SamplingOptions(command),
            new MachineOptions(command),
            new ClusterOptions(command)
        );
        command.SetAction(
            async (line, cancellationToken) =>
            {
                var (path, folder) = (
                    Inputs.Writable(line.GetValue(output), line.GetValue(caseFile), search.CheckpointOf(line)),
                    Inputs.Folder(line.GetValue(csv))
                );
                var comparison = await cluster.RunAsync(
                    line,
                    machine.Apply(line, search.Apply(line, Inputs.Builder(line, caseFile)), terminal),
                    builder =>
                        ProgressLine.During(terminal, progress =>
                            builder.CompareAsync(sampling.Of(line), progress, cancellationToken)
                        ),
                    cancellationToken
                );
                Inputs.IfGiven(path, file => StudyFile.Save(comparison, file));
                Inputs.IfGiven(folder, tables => CsvExport.Save(comparison, tables));
                terminal.Print("Plans and costs", StrategyTables.Planning(comparison));
                terminal.Print("Out of sample, under D³R", StrategyTables.Tests(comparison));
                terminal.Print("Electric share by period, %", StrategyTables.Diffusion(comparison));
                foreach (var strategy in comparison.Strategies)
                {
                    Inputs.IfGiven(strategy.NoPlan ?? strategy.OutOfSample?.EmptySet, reason =>
                        terminal.Print($"Strategy {strategy.Strategy}: {reason}")
                    );
                }

                terminal.Print(StrategyTables.Describe(comparison.Value));
                return comparison.Strategies.Any(strategy => strategy.Result is not null) ? 0 : Tool.NoPlan;
            }
        );
        return command;
    }
}
