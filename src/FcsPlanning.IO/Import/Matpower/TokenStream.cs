namespace FcsPlanning.IO;

/// <summary>Walks through a file's tokens, and words faults with their line.</summary>
internal sealed class TokenStream(List<MatlabToken> tokens, string name)
{
    private const long MostCells = 30_000_000;

    private int place;
    private long cells;

    public MatlabToken Next => tokens[place];

    public MatlabToken AfterNext => tokens[Math.Min(place + 1, tokens.Count - 1)];

    public MatlabToken Take() => Next.Kind == TokenKind.End ? throw Unexpected() : tokens[place++];

    public bool TryTake(string symbol)
    {
        var isThere = Next.Is(symbol);
        place += isThere ? 1 : 0;
        return isThere;
    }

    public void Expect(string symbol) => Require(TryTake(symbol));

    /// <summary>Refuses the next token unless it is as expected.</summary>
    public void Require(bool isExpected)
    {
        if (!isExpected)
        {
            throw Unexpected();
        }
    }

    /// <summary>A name with its fields, such as mpc.bus.</summary>
    public string TakeName()
    {
        List<string> parts = [];
        do
        {
            parts.Add(Next.Kind == TokenKind.Name ? Take().Text : throw Unexpected());
        } while (TryTake("."));
        return string.Join('.', parts);
    }

    /// <summary>Counts the cells of every matrix that is made, which bounds both memory and time.</summary>
    public int Afford(double count)
    {
        if (!(count <= MostCells - cells))
        {
            throw Fault(
                Invariant(
                    $"The file computes more than the limit of {MostCells:N0} values. Write the data out plainly."
                )
            );
        }

        cells += (long)count;
        return (int)count;
    }

    public InputException Fault(string message, int? line = null) =>
        new(Invariant($"{name}, line {line ?? Next.Line}"), message);

    public InputException Unexpected() =>
        NotUnderstood(Next.Is("\n") ? "The end of the line" : $"'{TextFile.Excerpt(Next.Text)}'");

    public InputException NotUnderstood(string what, int? line = null) =>
        Fault(
            $"{what} is not understood here, and could change the data. Rewrite the statement as plain arithmetic, or save the case again with MATPOWER's savecase.",
            line
        );
}
