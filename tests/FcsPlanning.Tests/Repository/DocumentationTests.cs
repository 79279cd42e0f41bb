using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace FcsPlanning.Tests;

public sealed partial class DocumentationTests
{
    private const string Usings = """
        global using System; global using System.Collections.Generic; global using System.Linq; global using System.Threading; global using System.Threading.Tasks;
        global using FcsPlanning; global using FcsPlanning.Ambiguity; global using FcsPlanning.IO; global using FcsPlanning.Modeling; global using FcsPlanning.Solvers;
        """;

    public static TheoryData<string> Pages =>
        [
            .. Directory
                .GetFiles(Root, "*.md")
                .Concat(Directory.GetFiles(Path.Combine(Root, "docs"), "*.md"))
                .Select(path => Path.GetRelativePath(Root, path)),
        ];

    public static TheoryData<string> PagesWithCode =>
        [.. Pages.Select(row => row.Data).Where(page => Blocks(page, "csharp").Any())];

    [Theory]
    [MemberData(nameof(PagesWithCode))]
    public void Every_snippet_compiles_against_the_public_API(string page)
    {
        foreach (var snippet in Blocks(page, "csharp"))
        {
            var faults = Compile(snippet)
                .GetDiagnostics(Token)
                .Where(note => note.Severity >= DiagnosticSeverity.Warning && note.Location.IsInSource);
            Assert.Empty(faults.Select(note => note.ToString()));
        }
    }

    [Fact]
    public void The_packages_that_stand_alone_print_what_their_page_says()
    {
        // Stands in for the console, which all tests share.
        const string Recorder = """

            public static class Console
            {
                public static string Text = "";
                public static void WriteLine(FormattableString line) => Text += FormattableString.Invariant(line) + "\n";
            }
            """;

        var printed = Blocks("docs/parts.md", "csharp").Select(snippet => Run(snippet + Recorder));

        Assert.Equal(Blocks("docs/parts.md", "text"), printed);
        Assert.Equal(3, Blocks("docs/parts.md", "text").Count());
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_link_leads_to_a_file(string page) =>
        Assert.DoesNotContain(
            Links().Matches(File.ReadAllText(Path.Combine(Root, page))).Select(link => link.Groups[1].Value),
            target => !Path.Exists(Path.Combine(Root, Path.GetDirectoryName(page)!, target))
        );

    [Fact]
    public async Task The_guide_goes_from_raw_tables_to_a_report()
    {
        using var scratch = new Scratch();
        var commands = Blocks("docs/your-data.md", "sh")
            .SelectMany(block => block.Replace("\\\n", "", StringComparison.Ordinal).Split('\n'))
            .Where(line => line.StartsWith("fcsplan ", StringComparison.Ordinal))
            .ToList();

        foreach (var command in commands)
        {
            await ToolRun.Successful([
                .. command
                    .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    .Skip(1)
                    .Select(word =>
                        word.StartsWith("docs/", StringComparison.Ordinal) ? Path.Combine(Root, word)
                        : word.StartsWith("valley", StringComparison.Ordinal) ? scratch[word]
                        : word
                    ),
            ]);
        }

        Assert.Contains("What to build", await File.ReadAllTextAsync(scratch["valley.html"], Token));
    }

    private static CSharpCompilation Compile(string snippet)
    {
        var references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path => Libraries().IsMatch(Path.GetFileName(path)))
            .Select(path => MetadataReference.CreateFromFile(path));
        var tree = CSharpSyntaxTree.ParseText(snippet, cancellationToken: Token);
        var isProgram = tree.GetCompilationUnitRoot(Token)
            .Members.Any(member => member.IsKind(SyntaxKind.GlobalStatement));
        var kind = isProgram ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary;
        return CSharpCompilation.Create(
            "Snippet",
            [tree, CSharpSyntaxTree.ParseText(Usings, cancellationToken: Token)],
            references,
            new CSharpCompilationOptions(kind, nullableContextOptions: NullableContextOptions.Enable)
        );
    }

    private static string Run(string snippet)
    {
        using var image = new MemoryStream();
        var emitted = Compile(snippet).Emit(image, cancellationToken: Token);
        Assert.True(emitted.Success, string.Join('\n', emitted.Diagnostics));
        var program = System.Reflection.Assembly.Load(image.ToArray());
        program.EntryPoint!.Invoke(null, [Array.Empty<string>()]);
        return (string)program.GetType("Console")!.GetField("Text")!.GetValue(null)!;
    }

    private static IEnumerable<string> Blocks(string page, string language) =>
        Fenced()
            .Matches(File.ReadAllText(Path.Combine(Root, page)))
            .Where(block => block.Groups[1].Value == language)
            .Select(block => block.Groups[2].Value);

    [GeneratedRegex(@"^```(\w*)\n(.*?)^```", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex Fenced();

    [GeneratedRegex(@"\]\((?!https?:|#)([^)#]+)")]
    private static partial Regex Links();

    [GeneratedRegex(@"^(System|Microsoft\.Extensions|FcsPlanning(?!\.Tests))\.")]
    private static partial Regex Libraries();
}
