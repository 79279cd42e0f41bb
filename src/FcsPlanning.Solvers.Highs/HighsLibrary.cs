using System.Runtime.InteropServices;

namespace FcsPlanning.Solvers.Highs;

/// <summary>Finds the native library, whose file name differs by system.</summary>
internal static class HighsLibrary
{
    public const string Name = "highs";

    private static readonly Lazy<nint> Handle = new(() =>
    {
        var handle = Load(
            OperatingSystem.IsWindows() ? "highs.dll"
            : OperatingSystem.IsMacOS() ? "libhighs.1.dylib"
            : "libhighs.so.1"
        );
        NativeLibrary.SetDllImportResolver(typeof(HighsLibrary).Assembly, (name, _, _) => name == Name ? handle : 0);
        return handle;
    });

    public static void EnsureLoaded() => _ = Handle.Value;

    internal static nint Load(string file)
    {
        var system =
            OperatingSystem.IsWindows() ? "win"
            : OperatingSystem.IsMacOS() ? "osx"
            : "linux";
        var runtime = $"{system}-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}";
        var assembly = typeof(HighsLibrary).Assembly;
        // A plug-in host does not read our dependency list, so look beside the assembly too.
        var folder = Path.GetDirectoryName(assembly.Location) ?? AppContext.BaseDirectory;
        if (
            NativeLibrary.TryLoad(file, assembly, null, out var handle)
            || NativeLibrary.TryLoad(Path.Combine(folder, "runtimes", runtime, "native", file), out handle)
        )
        {
            return handle;
        }

        var prerequisite = system switch
        {
            "win" => " It also needs the Microsoft Visual C++ Redistributable (x64).",
            "linux" =>
                " It also needs glibc and libstdc++ (Debian package libstdc++6); musl systems such as Alpine are not supported.",
            _ => "",
        };
        throw new SolverException(
            $"The HiGHS library '{file}' could not be loaded for {runtime}. Install the NuGet package Google.OrTools.runtime.{runtime} "
                + $"(there is one for linux-x64, linux-arm64, osx-x64, osx-arm64 and win-x64), or put HiGHS 1.12 in '{folder}'.{prerequisite}"
        );
    }
}
