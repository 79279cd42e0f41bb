using System.Runtime.InteropServices;

namespace FcsPlanning.Solvers.Highs;

/// <summary>Finds the native library. It has a name of our own, so that it can lie beside the copy that OR-Tools brings.</summary>
internal static class HighsLibrary
{
    public const string Name = "highs";

    private static readonly Lazy<nint> Handle = new(() =>
    {
        var handle = Load(Current.File);
        NativeLibrary.SetDllImportResolver(typeof(HighsLibrary).Assembly, (name, _, _) => name == Name ? handle : 0);
        return handle;
    });

    private static Platform Current
    {
        get
        {
            if (OperatingSystem.IsWindows())
            {
                return new("win", "highs-fcs.dll", " It also needs the Microsoft Visual C++ Redistributable (x64).");
            }

            return OperatingSystem.IsMacOS()
                ? new("osx", "libhighs-fcs.dylib", "")
                : new(
                    "linux",
                    "libhighs-fcs.so",
                    " It also needs glibc and libstdc++ (Debian package libstdc++6); musl systems such as Alpine are not supported."
                );
        }
    }

    public static void EnsureLoaded() => _ = Handle.Value;

    internal static nint Load(string file)
    {
        var runtime = $"{Current.System}-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}";
        var assembly = typeof(HighsLibrary).Assembly;
        if (NativeLibrary.TryLoad(file, assembly, null, out var handle))
        {
            return handle;
        }

        // A plug-in host does not read our dependency list, so look beside the assembly too. In a single file it has no place.
        var folder = assembly.Location == "" ? AppContext.BaseDirectory : Path.GetDirectoryName(assembly.Location)!;
        if (NativeLibrary.TryLoad(Path.Combine(folder, "runtimes", runtime, "native", file), out handle))
        {
            return handle;
        }

        throw new SolverException(
            $"The HiGHS library '{file}' could not be loaded for {runtime}. The package FcsPlanning.Solvers.Highs has it for linux-x64, linux-arm64, "
                + $"osx-x64, osx-arm64 and win-x64. On another system, put HiGHS 1.12 in '{folder}' under that name.{Current.Prerequisite}"
        );
    }

    private sealed record Platform(string System, string File, string Prerequisite);
}
