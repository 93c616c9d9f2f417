namespace DoseGrain.Studies.Data;

/// <summary>A fault in a cell, on its way up to where the row and the header are known.</summary>
/// <param name="column">Among <see cref="Header.Columns"/>.</param>
internal sealed class CellFault(int column, string problem, string remedy) : Exception(problem)
{
    public int Column => column;

    public string Remedy => remedy;
}
