using System.Text.RegularExpressions;

namespace FcsPlanning.IO;

internal enum TokenKind
{
    Number,
    Name,
    Text,
    Symbol,
    End,
}

/// <summary>A piece of MATLAB text. Inside brackets a space can separate two values, so it is remembered.</summary>
internal readonly partial record struct MatlabToken(TokenKind Kind, string Text, int Line, bool AfterSpace)
{
    private const int MostTokens = 10_000_000;

    /// <summary>The tokens without comments and continuations, closed by an end token.</summary>
    public static List<MatlabToken> Split(string source, string name)
    {
        var tokens = new List<MatlabToken>();
        var commentDepth = 0;
        var lines = source.Split('\n');
        foreach (var (k, line) in lines.Index())
        {
            var mark = line.Trim();
            commentDepth += mark == "%{" ? 1 : 0;
            if (commentDepth == 0)
            {
                SplitLine(line, k + 1, tokens);
            }

            commentDepth -= mark == "%}" && commentDepth > 0 ? 1 : 0;
            if (tokens.Count > MostTokens)
            {
                throw new InputException(
                    $"{name}, line {k + 1}",
                    Invariant(
                        $"The file has more than the limit of {MostTokens:N0} values and symbols. Import one feeder at a time."
                    )
                );
            }
        }

        tokens.Add(new MatlabToken(TokenKind.End, "the end of the file", lines.Length, true));
        return tokens;
    }

    public bool Is(string symbol) => Kind == TokenKind.Symbol && Text == symbol;

    private static void SplitLine(string line, int number, List<MatlabToken> tokens)
    {
        var at = 0;
        var afterSpace = true;
        while (at < line.Length && line[at] != '%' && tokens.Count <= MostTokens)
        {
            if (char.IsWhiteSpace(line[at]))
            {
                at = at + 1;
                afterSpace = true;
                continue;
            }

            if (line.AsSpan(at).StartsWith("..."))
            {
                return;
            }

            // Straight after a value, a quote is a transpose.
            var isTranspose =
                line[at] == '\''
                && !afterSpace
                && (tokens[^1].Kind != TokenKind.Symbol || tokens[^1].Text is ")" or "]" or "}" or "'");
            var match = isTranspose ? Match.Empty : Piece().Match(line, at);
            var kind = match.Success
                ? Enum.GetValues<TokenKind>().First(known => match.Groups[(int)known + 1].Success)
                : TokenKind.Symbol;
            tokens.Add(new MatlabToken(kind, match.Success ? match.Value : line[at].ToString(), number, afterSpace));
            at = at + tokens[^1].Text.Length;
            afterSpace = false;
        }

        tokens.Add(new MatlabToken(TokenKind.Symbol, "\n", number, true));
    }

    [GeneratedRegex(
        """\G(?:((?>[0-9]+(?:\.(?![*/^]|\.\.)[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)|([A-Za-z][A-Za-z0-9_]*)|('(?>[^']+|'')*'|"(?>[^"]+|"")*")|(\.[*/^]))"""
    )]
    private static partial Regex Piece();
}
