using System.Diagnostics;

namespace FcsPlanning.Cli;

/// <summary>One line that is redrawn on a terminal; when piped, a plain line at most every two seconds.</summary>
internal sealed class ProgressLine : IProgress<SolveProgress>, IProgress<StudyProgress>, IDisposable
{
    private static readonly TimeSpan PipedPause = TimeSpan.FromSeconds(2);

    private readonly Terminal terminal;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private readonly Timer timer;
    private readonly NativeOutput? silence;
    private (string Text, TimeSpan At) shown = ("", -PipedPause);
    private string text = "";
    private bool isClosed;

    public ProgressLine(Terminal terminal)
    {
        this.terminal = terminal;
        silence = terminal.OwnsProcess ? NativeOutput.Silence() : null;
        timer = new Timer(_ => Draw(isLast: false), null, 250, 250);
    }

    public static async Task<T> During<T>(Terminal terminal, Func<ProgressLine, Task<T>> work)
    {
        using var progress = new ProgressLine(terminal);
        return await work(progress);
    }

    public void Report(SolveProgress value) =>
        Show(
            $"cost {Figures.Money(value.UpperBound)}  bound {Figures.Money(value.LowerBound)}  gap {Figures.Gap(value.Gap)}  {value.Phase}".TrimEnd()
        );

    public void Report(StudyProgress value) =>
        Show(
            $"[{value.Done}/{value.Total}] {Terminal.Harmless(value.Step)}{(value.Solve is { } now ? $": gap {Figures.Gap(now.Gap)}" : "")}"
        );

    public void Show(string status)
    {
        Volatile.Write(ref text, status);
        if (!terminal.IsLive)
        {
            Draw(isLast: false);
        }
    }

    public void Dispose()
    {
        timer.Dispose();
        Draw(isLast: true);
        silence?.Dispose();
    }

    private void Draw(bool isLast)
    {
        lock (gate)
        {
            var now = clock.Elapsed;
            var status = Volatile.Read(ref text);
            var line = Invariant($"{now.TotalSeconds, 7:0.0} s  {status}");
            if (isClosed)
            {
                return;
            }

            if (terminal.IsLive)
            {
                var width = Console.WindowWidth > 1 ? Console.WindowWidth - 1 : line.Length;
                terminal.Messages.Write($"\r{line.PadRight(width)[..width]}{(isLast ? "\n" : "")}");
            }
            else if (status != shown.Text && (isLast || now - shown.At >= PipedPause))
            {
                terminal.Say(line);
                shown = (status, now);
            }

            isClosed = isLast;
        }
    }
}
