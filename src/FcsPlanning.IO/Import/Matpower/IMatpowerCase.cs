namespace FcsPlanning.IO;

/// <summary>MATPOWER's matrices, from a case file or from tables.</summary>
internal interface IMatpowerCase
{
    /// <summary>A field of the case, such as bus; null if it is not set to numbers.</summary>
    Matrix? Field(string name);

    /// <summary>A fault at a line of one of the fields.</summary>
    InputException Fault(string field, string message, int? line);
}
