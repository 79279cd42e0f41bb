using System.Diagnostics;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;

namespace FcsPlanning.Benchmarks;

/// <summary>One and two single-threaded workers on loopback against one single-threaded process. Workers start afresh for each run.</summary>
internal static class Cluster
{
    public static void Run(string[] words) =>
        ToolProcess.InFolder(folder =>
        {
            var planning = Cases.Load("sioux-falls");
            var year = Path.Combine(folder, "year.json");
            var plan = Path.Combine(folder, "plan.json");
            CaseFile.Save(planning.WithDays(365), year);
            ResultFile.Save(ToolProcess.Solve(planning, "--gap", "0.01").Result!, plan);
            PrintHeader();
            (string Name, string[] Command)[] works =
            [
                ("365-day evaluation", ["evaluate", year, plan]),
                (
                    "sweep of Sioux Falls",
                    [
                        "sweep",
                        Cases.PathOf("sioux-falls"),
                        "--traffic",
                        "0.7,0.8,0.9,1",
                        "--incentive",
                        "1,2",
                        "--gap",
                        "2e-3",
                    ]
                ),
                (
                    "sweep of the small case",
                    [
                        "sweep",
                        Cases.PathOf("sioux-falls-small"),
                        "--traffic",
                        "0.6,0.7,0.8,0.9,1",
                        "--incentive",
                        "0.5,1,1.5,2",
                        "--gap",
                        "5e-4",
                    ]
                ),
            ];
            works
                .Where(work => words.Length == 0 || words.Any(work.Name.Contains))
                .ToList()
                .ForEach(work => Measure(work.Name, work.Command));
            return true;
        });

    /// <summary>The pricing of a plan for a case of one's own.</summary>
    public static void RunPricing(string planning, string result)
    {
        PrintHeader();
        Measure($"evaluation of {Path.GetFileName(planning)}", ["evaluate", planning, result]);
    }

    private static void PrintHeader() =>
        Console.WriteLine(
            "| work | in-process, s | one worker, s | two workers, s | overhead | two against one | MB on loopback |\n|---|--:|--:|--:|--:|--:|--:|"
        );

    private static void Measure(string name, string[] command)
    {
        var here = ToolProcess.Run([.. command, "--threads", "1"]);
        var one = OnWorkers(1, command);
        var two = OnWorkers(2, command);
        Console.WriteLine(
            here.Status + one.Run.Status + two.Run.Status != 0
                ? $"| {name} | failed |"
                : $"| {name} | {here.Seconds:0.0} | {one.Run.Seconds:0.0} | {two.Run.Seconds:0.0} | {one.Run.Seconds / here.Seconds - 1:P1} | {one.Run.Seconds / two.Run.Seconds:0.00} | {two.Megabytes:0.0} |"
        );
    }

    private static (ToolProcess Run, double Megabytes) OnWorkers(int count, string[] command)
    {
        List<(string Address, Process Process)> workers = [];
        try
        {
            while (workers.Count < count)
            {
                var address = FreeAddress();
                workers.Add(
                    (
                        address,
                        ToolProcess.Start([
                            "worker",
                            "--listen",
                            address,
                            "--threads",
                            "1",
                            .. workers.Take(1).SelectMany(first => new[] { "--join", first.Address }),
                        ])
                    )
                );
                workers[^1].Process.StandardError.ReadLine();
            }

            var before = LoopbackBytes();
            return (
                ToolProcess.Run([.. command, "--threads", "1", "--cluster", workers[0].Address]),
                (LoopbackBytes() - before) / 1e6
            );
        }
        finally
        {
            workers.ForEach(worker => worker.Process.Kill());
        }
    }

    private static long LoopbackBytes() =>
        NetworkInterface
            .GetAllNetworkInterfaces()
            .Where(one => one.NetworkInterfaceType == NetworkInterfaceType.Loopback)
            .Sum(one => one.GetIPStatistics().BytesSent);

    private static string FreeAddress()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return listener.LocalEndpoint.ToString()!;
    }
}
