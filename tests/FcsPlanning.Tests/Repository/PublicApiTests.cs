namespace FcsPlanning.Tests;

public sealed class PublicApiTests
{
    // The analyzers hold the code to each project's lists. This holds the lists to the release, so that editing one hides nothing.
    [Fact]
    public void Every_member_of_release_1_is_still_there()
    {
        var released = File.ReadAllLines(Path.Combine(Root, "tests", "fixtures", "public-api-v1.txt"));
        var listed = Directory
            .GetDirectories(Path.Combine(Root, "src"))
            .SelectMany(project =>
                Directory
                    .GetFiles(project, "PublicAPI.*.txt")
                    .SelectMany(File.ReadLines)
                    .Select(member => $"{Path.GetFileName(project)} {member}")
            )
            .ToList();

        Assert.NotEmpty(released);
        Assert.Empty(released.Except(listed));
        Assert.DoesNotContain(listed, member => member.Contains("*REMOVED*", StringComparison.Ordinal));
    }
}
