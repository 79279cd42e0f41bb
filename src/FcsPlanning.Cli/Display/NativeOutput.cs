using System.Runtime.InteropServices;

namespace FcsPlanning.Cli;

/// <summary>Native solvers print past .NET. While one of these lives, that lands on standard error and not among the results.</summary>
internal sealed partial class NativeOutput : IDisposable
{
    private const int StandardOutput = 1;
    private const int StandardError = 2;

    private readonly int saved = Duplicate(StandardOutput);

    private NativeOutput()
    {
        if (saved >= 0)
        {
            _ = Replace(StandardError, StandardOutput);
        }
    }

    public static NativeOutput? Silence() => OperatingSystem.IsWindows() ? null : new NativeOutput();

    public void Dispose()
    {
        if (saved >= 0)
        {
            _ = FlushAll(0);
            _ = Replace(saved, StandardOutput);
            _ = Close(saved);
        }
    }

    [LibraryImport("libc", EntryPoint = "dup")]
    private static partial int Duplicate(int descriptor);

    [LibraryImport("libc", EntryPoint = "dup2")]
    private static partial int Replace(int source, int target);

    [LibraryImport("libc", EntryPoint = "close")]
    private static partial int Close(int descriptor);

    [LibraryImport("libc", EntryPoint = "fflush")]
    private static partial int FlushAll(nint stream);
}
