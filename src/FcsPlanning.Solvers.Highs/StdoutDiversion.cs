using System.Runtime.InteropServices;

namespace FcsPlanning.Solvers.Highs;

/// <summary>
/// HiGHS 1.12 has a <c>printf</c> in its MIP solver that no option turns off. While any MIP runs, the C library's <c>stdout</c>
/// therefore points at its <c>stderr</c>. .NET writes to the file descriptor itself, so a host's own output stays where it is.
/// Windows has no such variable.
/// </summary>
internal sealed unsafe class StdoutDiversion : IDisposable
{
    private static readonly Lock Gate = new();
    private static readonly nint* Stdout = Variable(OperatingSystem.IsMacOS() ? "__stdoutp" : "stdout");
    private static readonly nint* Stderr = Variable(OperatingSystem.IsMacOS() ? "__stderrp" : "stderr");
    private static int running;
    private static nint original;

    private StdoutDiversion() { }

    /// <summary>Null where the streams cannot be reached.</summary>
    public static StdoutDiversion? Begin()
    {
        if (Stdout is null || Stderr is null)
        {
            return null;
        }

        lock (Gate)
        {
            if (running++ == 0)
            {
                original = *Stdout;
                *Stdout = *Stderr;
            }
        }

        return new StdoutDiversion();
    }

    public void Dispose()
    {
        lock (Gate)
        {
            if (--running == 0)
            {
                *Stdout = original;
            }
        }
    }

    private static nint* Variable(string name)
    {
        NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), name, out var address);
        return (nint*)address;
    }
}
