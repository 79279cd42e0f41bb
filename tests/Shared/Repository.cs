namespace FcsPlanning.Tests;

/// <summary>Where the tests find their files.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static string CasePath(string name) => Path.Combine(Root, "cases", name + ".json");

    public static PlanningCase LoadCase(string name) => CaseFile.Load(CasePath(name));

    /// <summary>A public data file that may not be redistributed. The test is skipped where it is absent.</summary>
    public static string PublicData(string name)
    {
        var path = Path.GetFullPath(
            Path.Combine(
                Environment.GetEnvironmentVariable("FCSPLANNING_DATA") ?? Path.Combine(Root, "..", "shared", "data"),
                name
            )
        );
        Assert.SkipUnless(
            Path.Exists(path),
            $"The public file {name} is absent. Set FCSPLANNING_DATA to the folder that holds it."
        );
        return path;
    }

    public static void AssertClose(double expected, double actual, double relative) =>
        Assert.Equal(expected, actual, relative * Math.Abs(expected));

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "FcsPlanning.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}
