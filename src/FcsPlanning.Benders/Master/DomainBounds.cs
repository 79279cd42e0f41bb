namespace FcsPlanning.Benders;

/// <summary>Holds a copy of the first stage, with its integers relaxed, within a node's domain.</summary>
internal sealed class DomainBounds
{
    private readonly BranchingVariables variables;
    private readonly Model model;

    // By branching variable: the row of its sum, or null if it is one column.
    private readonly Row?[] sums;

    public DomainBounds(BranchingVariables variables, Model model)
    {
        this.variables = variables;
        this.model = model;
        foreach (var column in model.Variables)
        {
            column.IsInteger = false;
        }

        sums = [.. variables.All.Select(AddSum)];
    }

    public void Enter(Domain domain)
    {
        for (var k = 0; k < sums.Length; k++)
        {
            if (sums[k] is { } row)
            {
                row.SetBounds(domain.Lower[k], domain.Upper[k]);
            }
            else
            {
                model.Variables[variables.All[k].Columns[0]].SetBounds(domain.Lower[k], domain.Upper[k]);
            }
        }
    }

    private Row? AddSum(BranchingVariable variable) =>
        variable.Columns.Length == 1
            ? null
            : model.Add("sum", variable.Columns.Sum(column => model.Variables[column]) >= 0);
}
