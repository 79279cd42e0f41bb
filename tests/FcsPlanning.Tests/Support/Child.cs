using System.Diagnostics;
using System.Text;

namespace FcsPlanning.Tests;

/// <summary>A real process, killed when the test ends. Waiting ends on an event; its time limit only keeps a fault from hanging the run.</summary>
internal sealed class Child : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Process process;
    private readonly StringBuilder text = new();

    public Child(string program, params string[] arguments)
    {
        process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        process.OutputDataReceived += Keep;
        process.ErrorDataReceived += Keep;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    /// <summary>All that it has written to either stream.</summary>
    public string Text
    {
        get
        {
            lock (text)
            {
                return text.ToString();
            }
        }
    }

    public static Child Tool(params string[] arguments) =>
        new("dotnet", [Path.Combine(AppContext.BaseDirectory, "fcsplan.dll"), .. arguments]);

    /// <summary>The path of a program that the test needs; the test is skipped without it.</summary>
    public static string Need(params string[] names)
    {
        var found = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .SelectMany(folder => names.Select(name => Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(found is null, $"{names[0]} is not installed.");
        return found;
    }

    public static async Task Until(Func<bool> condition, Func<string>? explain = null)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); await Task.Delay(20, Token))
        {
            Assert.True(clock.Elapsed < Patience, $"Waited in vain. {explain?.Invoke()}");
        }
    }

    public async Task Says(string words)
    {
        await Until(() => Text.Contains(words, StringComparison.Ordinal) || process.HasExited, () => Text);
        _ = Text.Contains(words, StringComparison.Ordinal) ? 0 : await Exit();
        Assert.Contains(words, Text, StringComparison.Ordinal);
    }

    public async Task<int> Exit()
    {
        await process.WaitForExitAsync(Token).WaitAsync(Patience, Token);
        return process.ExitCode;
    }

    public async Task Signal(string name)
    {
        using var kill = new Child(Need("sh"), "-c", Invariant($"kill -{name} {process.Id}"));
        await kill.Exit();
    }

    public void Kill()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    private void Keep(object sender, DataReceivedEventArgs line)
    {
        lock (text)
        {
            text.AppendLine(line.Data);
        }
    }
}
