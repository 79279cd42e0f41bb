using System.Globalization;
using System.Text.RegularExpressions;
using FcsPlanning.Solvers.Highs;

namespace FcsPlanning.Tests;

public sealed partial class ModelExportTests
{
    [Theory]
    [InlineData("mps")]
    [InlineData("lp")]
    [Trait("Length", "Long")]
    public async Task Cbc_reaches_the_expected_value_from_an_export(string format)
    {
        using var scratch = new Scratch();
        await ToolRun.Successful("export", CasePath("narrow-set"), "--out", scratch["model." + format]);

        Assert.Contains("chargers(C,2)", await File.ReadAllTextAsync(scratch["model." + format], Token));
        AssertClose(Expected.Of("narrow-set").TotalCost, await Cbc(scratch["model." + format]), 1e-4);
    }

    [Theory]
    [InlineData("mps")]
    [InlineData("lp")]
    public async Task Hostile_names_and_all_kinds_of_bounds_survive_under_any_culture(string format)
    {
        CultureInfo.CurrentCulture = CultureInfo.GetCultureInfo("sv-SE");
        using var scratch = new Scratch();
        var model = new Model();
        string[] names =
        [
            "free",
            "e12",
            "1st",
            "a b\nEnd",
            "a_b_End",
            "Bounds",
            "x>=3:",
            "Ω",
            new('x', 300),
            new('x', 301),
        ];
        var x = names
            .Select(
                (name, k) =>
                    model.AddVariable(
                        name,
                        k % 3 == 0 ? double.NegativeInfinity : -1.5,
                        k % 2 == 0 ? double.PositiveInfinity : -0.25
                    )
            )
            .ToList();
        x[2].IsInteger = x[3].IsInteger = true;
        model.AddVariable("unused", 1, 2);
        model.Add("RHS", x, column => (0.5 * column).Between(-2.75, 3.25));
        model.Add("empty", 0 * x[0] <= 1);
        model.Minimize(x.Select((column, k) => (k % 4 - 1.5) * column).Sum() - 12.5);
        Action<Model, TextWriter, double> write = format == "mps" ? ModelWriter.WriteMps : ModelWriter.WriteLp;

        AtomicFile.WriteText(scratch["model." + format], writer => write(model, writer, 2));

        Assert.Equal(
            2 * new HighsSolver().Solve(model, null, Token).Required("the test").Objective,
            await Cbc(scratch["model." + format]),
            1e-6
        );
    }

    private static async Task<double> Cbc(string path)
    {
        using var cbc = new Child(Child.Need("cbc"), path, "solve");
        await cbc.Exit();
        Assert.Contains("Optimal solution found", cbc.Text);
        return double.Parse(Objective().Match(cbc.Text).Groups[1].Value, CultureInfo.InvariantCulture);
    }

    [GeneratedRegex(@"Objective value:\s+(\S+)")]
    private static partial Regex Objective();
}
