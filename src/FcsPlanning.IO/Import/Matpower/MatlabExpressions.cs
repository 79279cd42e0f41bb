using System.Globalization;

namespace FcsPlanning.IO;

/// <summary>Evaluates the arithmetic that case files use, with MATLAB's precedence. Anything else is a fault.</summary>
internal sealed class MatlabExpressions(TokenStream tokens, Dictionary<string, Matrix> variables)
{
    private const int MostDepth = 64;

    private static readonly Dictionary<string, Func<double, double>> Functions = new()
    {
        ["sqrt"] = Math.Sqrt,
        ["abs"] = Math.Abs,
        ["sin"] = Math.Sin,
        ["cos"] = Math.Cos,
        ["tan"] = Math.Tan,
        ["asin"] = Math.Asin,
        ["acos"] = Math.Acos,
        ["atan"] = Math.Atan,
    };

    private (int Depth, bool InBrackets, int? End) context;

    public Matrix Read() => Nested(inBrackets: false, context.End);

    /// <summary>The rows and columns, from 0, that "(rows, columns)" picks.</summary>
    public (int[] Rows, int[] Columns) ReadIndices(Matrix of)
    {
        tokens.Expect("(");
        var rows = Indices(of.Rows);
        tokens.Expect(",");
        var columns = Indices(of.Columns);
        tokens.Expect(")");
        tokens.Afford((double)rows.Length * columns.Length);
        return (rows, columns);
    }

    private int[] Indices(int count) =>
        tokens.TryTake(":")
            ? [.. Enumerable.Range(0, tokens.Afford(count))]
            : Array.ConvertAll(Nested(inBrackets: false, count).Cells, index =>
                index >= 1 && index <= count && double.IsInteger(index)
                    ? (int)index - 1
                    : throw tokens.Fault(
                        Invariant($"The index {index} is not a whole number from 1 to {count}. Correct it.")
                    )
            );

    private Matrix Nested(bool inBrackets, int? end)
    {
        var outer = context;
        context =
            outer.Depth < MostDepth
                ? (outer.Depth + 1, inBrackets, end)
                : throw tokens.Fault(
                    $"Brackets are nested deeper than the limit of {MostDepth}. Simplify the statement."
                );
        var value = Sum();
        if (tokens.TryTake(":"))
        {
            var first = value;
            var last = Sum();
            var count =
                first.IsScalar && last.IsScalar
                    ? tokens.Afford(Math.Max(0, Math.Floor(last.Cells[0] - first.Cells[0]) + 1))
                    : throw tokens.NotUnderstood("A range between matrices");
            value = new Matrix(1, count, [.. Enumerable.Range(0, count).Select(k => first.Cells[0] + k)]);
        }

        context = outer;
        return value;
    }

    private Matrix Sum()
    {
        var value = Product();

        // In brackets, "a -b" is two values and "a - b" is one.
        while (
            (tokens.Next.Is("+") || tokens.Next.Is("-"))
            && !(context.InBrackets && tokens.Next.AfterSpace && !tokens.AfterNext.AfterSpace)
        )
        {
            value =
                tokens.Take().Text == "+"
                    ? Combine(value, Product(), (a, b) => a + b)
                    : Combine(value, Product(), (a, b) => a - b);
        }

        return value;
    }

    private Matrix Product()
    {
        var value = Signed(Power);
        while (tokens.Next is { Kind: TokenKind.Symbol, Text: "*" or "/" or ".*" or "./" })
        {
            var symbol = tokens.Take().Text;
            var other = Signed(Power);
            var isMatrixProduct = symbol == "*" && !value.IsScalar && !other.IsScalar;
            if (isMatrixProduct || (symbol == "/" && !other.IsScalar))
            {
                throw tokens.NotUnderstood("Matrix algebra");
            }

            value = Combine(value, other, symbol.EndsWith('*') ? (a, b) => a * b : (a, b) => a / b);
        }

        return value;
    }

    private Matrix Signed(Func<Matrix> operand)
    {
        var sign = 1;
        while (tokens.Next.Is("+") || tokens.Next.Is("-"))
        {
            sign *= tokens.Take().Text == "-" ? -1 : 1;
        }

        return sign == 1 ? operand() : Combine(operand(), Matrix.Of(-1), (a, b) => a * b);
    }

    private Matrix Power()
    {
        var value = Atom();
        while (tokens.Next.Is("^") || tokens.Next.Is(".^"))
        {
            var symbol = tokens.Take().Text;
            var exponent = Signed(Atom);
            value =
                symbol == ".^" || (value.IsScalar && exponent.IsScalar)
                    ? Combine(value, exponent, Math.Pow)
                    : throw tokens.NotUnderstood("Matrix algebra");
        }

        return value;
    }

    private Matrix Atom()
    {
        if (tokens.Next.Kind == TokenKind.Number)
        {
            return Matrix.Of(double.Parse(tokens.Take().Text, CultureInfo.InvariantCulture));
        }

        if (tokens.Next.Is("(") || tokens.Next.Is("["))
        {
            return tokens.Next.Is("(") ? InParentheses() : Literal();
        }

        var name = tokens.TakeName();
        var hasArguments = tokens.Next.Is("(") && !(context.InBrackets && tokens.Next.AfterSpace);
        if (variables.TryGetValue(name, out var known))
        {
            return hasArguments && ReadIndices(known) is var (rows, columns)
                ? new Matrix(
                    rows.Length,
                    columns.Length,
                    [.. rows.SelectMany(row => columns.Select(column => known[row, column]))]
                )
                : known;
        }

        if (hasArguments && Functions.TryGetValue(name, out var function))
        {
            return Combine(InParentheses(), Matrix.Of(0), (a, _) => function(a));
        }

        return name == "end" && context.End is { } last
            ? Matrix.Of(last)
            : throw tokens.NotUnderstood($"'{TextFile.Excerpt(name)}'");
    }

    private Matrix InParentheses()
    {
        tokens.Expect("(");
        var value = Read();
        tokens.Expect(")");
        return value;
    }

    private Matrix Literal()
    {
        List<double> cells = [];
        List<int> lines = [];
        var width = 0;
        tokens.Expect("[");
        while (!tokens.TryTake("]"))
        {
            var line = tokens.Next.Line;
            var row = Row();
            if (row.Count == 0)
            {
                continue;
            }

            if (lines.Count > 0 && row.Count != width)
            {
                throw tokens.Fault(
                    $"This row has {row.Count} values, and the rows above it have {width}. Complete or shorten it.",
                    line
                );
            }

            width = row.Count;
            cells.AddRange(row);
            lines.Add(line);
        }

        return new Matrix(lines.Count, width, [.. cells], [.. lines]);
    }

    private List<double> Row()
    {
        List<double> cells = [];
        while (!tokens.Next.Is("]") && !tokens.TryTake(";") && !tokens.TryTake("\n"))
        {
            var part = Nested(inBrackets: true, context.End);
            tokens.Afford(part.Cells.Length);
            cells.AddRange(part.Rows <= 1 ? part.Cells : throw tokens.NotUnderstood("Joining matrices"));
            tokens.Require(tokens.TryTake(",") || tokens.Next.AfterSpace || tokens.Next.Is(";") || tokens.Next.Is("]"));
        }

        return cells;
    }

    private Matrix Combine(Matrix left, Matrix right, Func<double, double, double> operation)
    {
        if (!left.IsScalar && !right.IsScalar && (left.Rows, left.Columns) != (right.Rows, right.Columns))
        {
            throw tokens.NotUnderstood("Arithmetic on matrices of different sizes");
        }

        var shape = left.IsScalar ? right : left;
        var cells = new double[tokens.Afford(shape.Cells.Length)];
        for (var k = 0; k < cells.Length; k++)
        {
            cells[k] = operation(left.Cells[left.IsScalar ? 0 : k], right.Cells[right.IsScalar ? 0 : k]);
        }

        return shape with
        {
            Cells = cells,
        };
    }
}
