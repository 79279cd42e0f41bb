namespace FcsPlanning.Solvers;

/// <summary>Writes a model for other solvers, the same under any culture. Names keep letters and digits, and brackets become parentheses.</summary>
public static class ModelWriter
{
    /// <summary>Writes free-format MPS.</summary>
    /// <param name="model">The model.</param>
    /// <param name="writer">Where it goes.</param>
    /// <param name="objectiveFactor">Multiplies the objective, to give it in other units.</param>
    public static void WriteMps(Model model, TextWriter writer, double objectiveFactor = 1)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(writer);
        MpsFormat.Write(new PortableModel(model, objectiveFactor), writer);
    }

    /// <summary>Writes the CPLEX LP format.</summary>
    /// <inheritdoc cref="WriteMps" path="/param"/>
    public static void WriteLp(Model model, TextWriter writer, double objectiveFactor = 1)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(writer);
        LpFormat.Write(new PortableModel(model, objectiveFactor), writer);
    }
}
