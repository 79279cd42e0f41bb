using Spectre.Console;

namespace FcsPlanning.Cli;

/// <summary>Where results and messages go, and whether a person is watching.</summary>
internal sealed class Terminal(TextWriter output, TextWriter messages)
{
    private const int PipedWidth = 200;

    public TextWriter Output => output;

    public TextWriter Messages => messages;

    /// <summary>Whether messages may redraw a line.</summary>
    public bool IsLive { get; private init; }

    /// <summary>Whether the process's own standard output is ours to protect.</summary>
    public bool OwnsProcess { get; private init; }

    public static Terminal OfProcess() =>
        new(Console.Out, Console.Error)
        {
            IsLive = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb",
            OwnsProcess = true,
        };

    public void Say(string message) => messages.WriteLine(Harmless(message));

    public void Print(string line) => output.WriteLine(Harmless(line));

    public void Print(IEnumerable<Passage> passages)
    {
        foreach (var (text, table) in passages)
        {
            if (table is null)
            {
                Print(text);
            }
            else
            {
                Print(text, table);
            }
        }
    }

    public void Warn(IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            Say($"warning: {warning}");
        }
    }

    private void Print(string title, TextTable content)
    {
        var (headers, rows, textColumns) = content;
        var onScreen = OwnsProcess && !Console.IsOutputRedirected;
        var table = new Table().Border(onScreen ? TableBorder.Rounded : TableBorder.Ascii2);
        foreach (var (k, header) in headers.Index())
        {
            table.AddColumn(
                new TableColumn(new Text(Harmless(header), new Style(decoration: Decoration.Bold)))
                {
                    Alignment = k < textColumns ? Justify.Left : Justify.Right,
                }
            );
        }

        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(Harmless(cell))));
        }

        var console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(output),
                Ansi = onScreen ? AnsiSupport.Detect : AnsiSupport.No,
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            }
        );
        console.Profile.Width = onScreen && console.Profile.Width > 0 ? console.Profile.Width : PipedWidth;
        Print(title);
        if (table.Rows.Count > 0)
        {
            console.Write(table);
        }
    }

    // A name from a file must not be able to send escape sequences to the terminal.
    public static string Harmless(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? '\uFFFD' : letter));
}
