namespace FcsPlanning.Solvers.OrTools;

/// <summary>OR-Tools says only that Gurobi is unavailable. This names the places in which it looks, as its gurobi_environment.cc has them.</summary>
internal static class GurobiSearch
{
    public static string Explain()
    {
        var (file, folder, usual) = UsualPlaces();
        var home = Environment.GetEnvironmentVariable("GUROBI_HOME") is { Length: > 0 } set
            ? Path.Combine(set, folder)
            : null;
        var found = Directory.Exists(home)
            ? Directory.EnumerateFiles(home, file).Order(StringComparer.Ordinal).FirstOrDefault()
            : null;
        if (found is not null)
        {
            return $"Gurobi is at {found}, but would not start: it is newer than version 13.0, or has no valid licence. "
                + $"That was looked for at {LicencePlaces()}. Check it with gurobi_cl --license, or use the solver highs or scip.";
        }

        return $"Gurobi was not found, or has no licence. Its library {file} (up to version 13.0) was looked for under GUROBI_HOME ({home ?? "not set"}), then in {usual}; "
            + $"its licence at {LicencePlaces()}. Install Gurobi and set GUROBI_HOME, or use the solver highs or scip.";
    }

    private static (string File, string FolderInHome, string Elsewhere) UsualPlaces()
    {
        if (OperatingSystem.IsWindows())
        {
            return ("gurobi*.dll", "bin", @"C:\gurobi<version>\win64\bin, the same under C:\Program Files, and PATH");
        }

        return OperatingSystem.IsMacOS()
            ? ("libgurobi*.dylib", "lib", "/Library/gurobi<version>/macos_universal2/lib and mac64/lib")
            : ("libgurobi*.so", "lib", "/opt/gurobi<version>/linux64/lib and /opt/gurobi/linux64/lib");
    }

    private static string LicencePlaces() =>
        Environment.GetEnvironmentVariable("GRB_LICENSE_FILE") is { Length: > 0 } path
            ? $"GRB_LICENSE_FILE ({path}, which {(File.Exists(path) ? "exists" : "does not exist")})"
            : "GRB_LICENSE_FILE (not set), then as gurobi.lic in your home folder and Gurobi's own";
}
