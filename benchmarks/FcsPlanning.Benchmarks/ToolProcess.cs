using System.Diagnostics;

namespace FcsPlanning.Benchmarks;

/// <summary>One run of <c>fcsplan</c>, timed and weighed as a whole process.</summary>
internal sealed record ToolProcess(double Seconds, double Megabytes, int Status, PlanningResult? Result = null)
{
    /// <summary>Whether the tool turned its input down.</summary>
    public bool WasRefused => Status == 2;

    public static Process Start(params string[] arguments) =>
        Process.Start(
            new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "fcsplan.dll"), .. arguments])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;

    public static ToolProcess Run(params string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        var peak = 0L;
        using var process = Start(arguments);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        while (!process.WaitForExit(50))
        {
            try
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It has just ended.
            }
        }

        return new ToolProcess(clock.Elapsed.TotalSeconds, peak / 1e6, process.ExitCode);
    }

    public static ToolProcess Solve(PlanningCase planning, params string[] options) =>
        InFolder(folder =>
        {
            var input = Path.Combine(folder, "case.json");
            var output = Path.Combine(folder, "result.json");
            CaseFile.Save(planning, input);
            return Run(["solve", input, "--out", output, .. options]) with
            {
                Result = File.Exists(output) ? ResultFile.Load(output) : null,
            };
        });

    public static T InFolder<T>(Func<string, T> work)
    {
        var folder = Directory.CreateTempSubdirectory("fcsplanning-");
        try
        {
            return work(folder.FullName);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private double? SecondsOutsideSolve => Seconds - Result?.Convergence[^1].Seconds;

    /// <summary>When something first held. All time outside the solve itself counts as coming before it.</summary>
    public double? SecondsUntil(Func<SolveProgress, bool> holds) =>
        Result?.Convergence.FirstOrDefault(holds)?.Seconds + SecondsOutsideSolve;

    /// <summary>The gap at a moment of the process, by the same clock.</summary>
    public double? GapAt(double seconds) =>
        Result?.Convergence.LastOrDefault(now => now.Seconds + SecondsOutsideSolve <= seconds)?.Gap;

    public string Describe(Func<SolveProgress, bool> holds) =>
        SecondsUntil(holds) is { } seconds ? $"{seconds:0.0}" : "-";
}
