namespace FcsPlanning.Solvers.OrTools;

/// <summary>OR-Tools says only that Gurobi is unavailable. This names the places in which it looks, as its gurobi_environment.cc has them.</summary>
internal static class GurobiSearch
{
    public static string Explain()
    {
        var (file, folder, usual) =
            OperatingSystem.IsWindows()
                ? ("gurobi*.dll", "bin", @"C:\gurobi<version>\win64\bin, the same under C:\Program Files, and PATH")
            : OperatingSystem.IsMacOS()
                ? ("libgurobi*.dylib", "lib", "/Library/gurobi<version>/macos_universal2/lib and mac64/lib")
            : ("libgurobi*.so", "lib", "/opt/gurobi<version>/linux64/lib and /opt/gurobi/linux64/lib");
        var home = Environment.GetEnvironmentVariable("GUROBI_HOME") is { Length: > 0 } set
            ? Path.Combine(set, folder)
            : null;
        var found = Directory.Exists(home)
            ? Directory.EnumerateFiles(home, file).Order(StringComparer.Ordinal).FirstOrDefault()
            : null;
        var licence = Environment.GetEnvironmentVariable("GRB_LICENSE_FILE") is { Length: > 0 } path
            ? $"GRB_LICENSE_FILE ({path}, which {(File.Exists(path) ? "exists" : "does not exist")})"
            : "GRB_LICENSE_FILE (not set), then as gurobi.lic in your home folder and Gurobi's own";
        return found is null
            ? $"Gurobi was not found, or has no licence. Its library {file} (up to version 13.0) was looked for under GUROBI_HOME ({home ?? "not set"}), then in {usual}; "
                + $"its licence at {licence}. Install Gurobi and set GUROBI_HOME, or use the solver highs or scip."
            : $"Gurobi is at {found}, but would not start: it is newer than version 13.0, or has no valid licence. That was looked for at {licence}. Check it with gurobi_cl --license, or use the solver highs or scip.";
    }
}
