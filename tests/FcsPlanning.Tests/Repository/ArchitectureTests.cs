using System.Reflection;

namespace FcsPlanning.Tests;

public sealed class ArchitectureTests
{
    private const string Model = ".Solvers .Network .Ambiguity .Grid .Modeling";
    private const string Library = Model + " .Benders .IO .Solvers.Highs";

    [Theory]
    [InlineData(".Solvers", "", "")]
    [InlineData(".Solvers.Highs", ".Solvers", "")]
    [InlineData(".Solvers.OrTools", ".Solvers", "Google")]
    [InlineData(".Network", ".Solvers", "")]
    [InlineData(".Ambiguity", ".Solvers", "MathNet")]
    [InlineData(".Grid", ".Solvers", "")]
    [InlineData(".Modeling", Model, "Microsoft.Extensions.Logging")]
    [InlineData(".Benders", Model, "Microsoft.Extensions.Logging")]
    [InlineData(".IO", Model, "MathNet CsvHelper ExcelDataReader NetTopologySuite")]
    [InlineData("", Library, "MathNet Microsoft.Extensions.Logging")]
    [InlineData(".Reporting", Library + " .", "OxyPlot Microsoft.Msagl")]
    [InlineData(
        ".Orleans",
        Library + " .",
        "Microsoft.Extensions Microsoft.AspNetCore.Connections Orleans StackExchange"
    )]
    public void An_assembly_uses_only_what_it_may(string name, string ours, string others)
    {
        var used = Assembly
            .Load("FcsPlanning" + name)
            .GetReferencedAssemblies()
            .Select(reference => reference.Name!)
            .Where(reference => !reference.StartsWith("System", StringComparison.Ordinal));

        Assert.Empty(
            used.Except(Split(ours).Select(suffix => "FcsPlanning" + suffix.TrimEnd('.')))
                .Except(used.Where(reference => Split(others).Any(reference.StartsWith)))
        );
    }

    private static string[] Split(string names) => names.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
