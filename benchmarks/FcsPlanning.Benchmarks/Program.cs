using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using FcsPlanning.Benchmarks;

switch (args)
{
    case ["micro", .. var options]:
        BenchmarkRunner.Run<Micro>(
            DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance)),
            options
        );
        return 0;
    case ["race", .. var cases]:
        Race.Run(cases.Length > 0 ? cases : ["corridor", "sioux-falls-small", "sioux-falls"]);
        return 0;
    case ["national", var seconds, .. var cases]:
        National.Run(seconds, cases);
        return 0;
    case ["variants", .. var filter]:
        Variants.Run(filter);
        return 0;
    case ["cluster", .. var filter]:
        Cluster.Run(filter);
        return 0;
    default:
        Console.Error.WriteLine(
            """
            micro                  model building, cover sets and re-solves, under BenchmarkDotNet
            race [CASE...]         the three strategies on the cases: time to each gap, memory and ratios
            national SECONDS CASE[:TRIPS]...   the default engine on large case files, or on their busiest trips
            variants [WORD...]     the default engine on variations of Sioux Falls, or on those whose names hold a word
            cluster [WORD...]      one and two workers against one process, on an "evaluation" and a "sweep"
            """
        );
        return 2;
}
