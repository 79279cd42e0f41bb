namespace FcsPlanning.IO;

/// <summary>A MATLAB matrix, row by row. One that was written out knows each row's line in the file.</summary>
internal sealed record Matrix(int Rows, int Columns, double[] Cells, int[]? Lines = null)
{
    public bool IsScalar => Cells.Length == 1;

    public double this[int row, int column] => Cells[row * Columns + column];

    public static Matrix Of(double value) => new(1, 1, [value]);
}
