// Declared ahead of their implementations so that the other projects can compile.
using DoseGrain.Statistics;

namespace DoseGrain.Reports;

public static class JsonReport
{
    /// <summary>Writes synchronously, flushing as it goes.</summary>
    public static void Write(Stream stream, Document document) => throw new NotImplementedException();
}

/// <param name="FileName">Such as design.csv.</param>
public sealed record CsvTable(string FileName)
{
    public void Write(TextWriter writer) => throw new NotImplementedException();
}

public static class CsvReport
{
    public static IReadOnlyList<CsvTable> Tables(Document document) => throw new NotImplementedException();
}

public static class OutputFolder
{
    public static IReadOnlyList<string> Write(string folder, Document document) => throw new NotImplementedException();
}

/// <summary>Numbers and names as people read them, the same in tables and reports.</summary>
public static class Wording
{
    /// <summary>To significant digits; "inf" for infinity and "-" for NaN.</summary>
    public static string Number(double value, int digits = 4) => throw new NotImplementedException();
    /// <summary>0.9412 gives "94.1%".</summary>
    public static string Percent(double share, int decimals = 1) => throw new NotImplementedException();
    /// <summary>converged, at-bound or failed.</summary>
    public static string Status(FitStatus status) => throw new NotImplementedException();
    /// <summary>fitAtBound gives "fit at bound".</summary>
    public static string Words(string camelCase) => throw new NotImplementedException();
}
