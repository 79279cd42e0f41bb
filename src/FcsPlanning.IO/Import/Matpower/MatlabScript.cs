namespace FcsPlanning.IO;

/// <summary>Runs the assignments of a MATPOWER case file. No statement is ever skipped: one that is not understood is a fault.</summary>
internal sealed class MatlabScript : IMatpowerCase
{
    // What MATPOWER's index functions return, in their order, which for branches and generators is not that of the columns.
    private static readonly Dictionary<string, (string Names, int[] Values)> IndexFunctions = new()
    {
        ["idx_bus"] = (
            "PQ PV REF NONE BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN LAM_P LAM_Q MU_VMAX MU_VMIN",
            [1, 2, 3, 4, .. Enumerable.Range(1, 17)]
        ),
        ["idx_brch"] = (
            "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS PF QF PT QT MU_SF MU_ST ANGMIN ANGMAX MU_ANGMIN MU_ANGMAX",
            [.. Enumerable.Range(1, 11), .. Enumerable.Range(14, 6), 12, 13, 20, 21]
        ),
        ["idx_gen"] = (
            "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN MU_PMAX MU_PMIN MU_QMAX MU_QMIN PC1 PC2 QC1MIN QC1MAX QC2MIN QC2MAX RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF",
            [.. Enumerable.Range(1, 10), .. Enumerable.Range(22, 4), .. Enumerable.Range(11, 11)]
        ),
    };

    private readonly Dictionary<string, Matrix> variables = new()
    {
        ["pi"] = Matrix.Of(Math.PI),
        ["Inf"] = Matrix.Of(double.PositiveInfinity),
        ["inf"] = Matrix.Of(double.PositiveInfinity),
        ["NaN"] = Matrix.Of(double.NaN),
    };
    private readonly TokenStream tokens;
    private readonly MatlabExpressions expressions;
    private string result = "mpc";

    public MatlabScript(string source, string name)
    {
        tokens = new TokenStream(MatlabToken.Split(source, name), name);
        expressions = new MatlabExpressions(tokens, variables);
        SkipSeparators();
        ReadHeader();
        SkipSeparators();
        while (tokens.Next.Kind != TokenKind.End)
        {
            Run();
            tokens.Require(IsSeparator(tokens.Next) || tokens.Next.Kind == TokenKind.End);
            SkipSeparators();
        }
    }

    public Matrix? Field(string name) => variables.GetValueOrDefault($"{result}.{name}");

    public InputException Fault(string field, string message, int? line) => tokens.Fault(message, line);

    private static bool IsSeparator(MatlabToken token) => token.Is("\n") || token.Is(";") || token.Is(",");

    private void SkipSeparators()
    {
        while (IsSeparator(tokens.Next))
        {
            tokens.Take();
        }
    }

    private void ReadHeader()
    {
        if (tokens.Next is { Kind: TokenKind.Name, Text: "function" })
        {
            tokens.Take();
            result = tokens.Next.Is("[")
                ? throw tokens.Fault("This is MATPOWER's case format 1. Save it in format 2 with savecase.")
                : tokens.TakeName();
            tokens.Expect("=");
            tokens.TakeName();
            if (tokens.TryTake("(") && !tokens.TryTake(")"))
            {
                throw tokens.NotUnderstood("A function with arguments");
            }
        }
    }

    private void Run()
    {
        var line = tokens.Next.Line;
        if (tokens.TryTake("["))
        {
            AssignIndices();
            return;
        }

        var name = tokens.TakeName();
        if (name is "end" or "return")
        {
            while (
                IsSeparator(tokens.Next) && (IsSeparator(tokens.AfterNext) || tokens.AfterNext.Kind == TokenKind.End)
            )
            {
                tokens.Take();
            }

            var isLast = tokens.Next.Kind == TokenKind.End || (name == "return" && tokens.AfterNext.Text == "end");
            if (!isLast)
            {
                throw tokens.NotUnderstood($"Code after '{name}'", line);
            }
        }
        else if (name == "define_constants")
        {
            IndexFunctions.Values.ToList().ForEach(function => Define(function.Names.Split(' '), function.Values));
        }
        else if (tokens.Next.Is("(") && variables.TryGetValue(name, out var whole))
        {
            AssignPart(name, whole);
        }
        else if (name != result && tokens.TryTake("="))
        {
            Assign(name);
        }
        else
        {
            throw tokens.NotUnderstood($"'{TextFile.Excerpt(name)}'", line);
        }
    }

    private void Assign(string name)
    {
        if (tokens.Next.Kind != TokenKind.Text && !tokens.Next.Is("{"))
        {
            variables[name] = expressions.Read();
            return;
        }

        // Text and lists of names hold no figures. Any later use of them is a fault.
        variables.Remove(name);
        if (tokens.Take().Is("{"))
        {
            while (!tokens.TryTake("}"))
            {
                tokens.Require(tokens.Next.Kind is TokenKind.Text or TokenKind.Number || IsSeparator(tokens.Next));
                tokens.Take();
            }
        }
    }

    private void AssignPart(string name, Matrix whole)
    {
        var (rows, columns) = expressions.ReadIndices(whole);
        tokens.Expect("=");
        var part = expressions.Read();
        var isVector =
            Math.Min(rows.Length, columns.Length) == 1
            && Math.Min(part.Rows, part.Columns) == 1
            && part.Cells.Length == rows.Length * columns.Length;
        if (!part.IsScalar && !isVector && (part.Rows, part.Columns) != (rows.Length, columns.Length))
        {
            throw tokens.NotUnderstood(
                $"Putting {part.Rows}×{part.Columns} values into {rows.Length}×{columns.Length} places"
            );
        }

        var cells = whole.Cells[..tokens.Afford(whole.Cells.Length)];
        foreach (
            var (k, cell) in rows.SelectMany(row => columns.Select(column => row * whole.Columns + column)).Index()
        )
        {
            cells[cell] = part.Cells[part.IsScalar ? 0 : k];
        }

        variables[name] = whole with { Cells = cells };
    }

    private void AssignIndices()
    {
        List<string> names = [];
        while (!tokens.TryTake("]"))
        {
            names.Add(tokens.TryTake("~") ? "~" : tokens.TakeName());
            tokens.TryTake(",");
        }

        tokens.Expect("=");
        var function = tokens.TakeName();
        Define(
            names,
            IndexFunctions.TryGetValue(function, out var known) && names.Count <= known.Values.Length
                ? known.Values
                : throw tokens.NotUnderstood($"'{TextFile.Excerpt(function)}'")
        );
    }

    private void Define(IEnumerable<string> names, int[] values)
    {
        foreach (var (name, value) in names.Zip(values))
        {
            variables[name] = Matrix.Of(value);
        }
    }
}
