using System.Text.RegularExpressions;

namespace FcsPlanning.Tests;

/// <summary>Runs <c>fcsplan import</c> on the files of a scratch folder.</summary>
public abstract partial class ImportTest : IDisposable
{
    private protected Scratch Files { get; } = new();

    /// <summary>All that the last import printed.</summary>
    protected string Said { get; private set; } = "";

    public void Dispose()
    {
        Files.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static int PeakHour(PlanningCase planning, string profile)
    {
        var day = MeanDay.Of(planning.Days, profile);
        return Array.IndexOf(day, day.Max());
    }

    protected static double YearlySum(PlanningCase planning, string profile) =>
        planning.Days.Sum(day => day.DaysPerYear * day.HoursPerStep * day.Profiles[profile].Sum());

    protected async Task<PlanningCase> Import(string options)
    {
        Assert.True(await Run(options) == 0, Said);
        return CaseFile.Load(Files["out.json"]);
    }

    protected async Task AssertRefused(string options, params string[] words)
    {
        Assert.True(await Run(options) == 2, Said);
        AssertSaid(words);
    }

    protected void AssertSaid(params string[] words) =>
        Assert.All(words, word => Assert.Contains(word, Said, StringComparison.Ordinal));

    [GeneratedRegex("\"([^\"]*)\"|(\\S+)")]
    private static partial Regex Word();

    private async Task<int> Run(string options)
    {
        var words = Word().Matches(options).Select(word => word.Groups[1].Value + word.Groups[2].Value);
        var run = await ToolRun.Of([
            "import",
            "--out",
            Files["out.json"],
            .. words.Select(word => Path.Exists(Files[word.Split('#')[0]]) ? Files[word] : word),
        ]);
        Said = run.Messages + run.Output;
        return run.Status;
    }
}
