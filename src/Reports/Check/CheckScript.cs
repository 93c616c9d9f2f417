namespace DoseGrain.Reports.Check;

/// <summary>
/// The R script that repeats a fit from the user's data file and compares the numbers. Its code is the same for every
/// study, and one block of constants holds the study, the file's layout and the reported numbers.
/// </summary>
internal static class CheckScript
{
    public const string FileName = "check.R";

    private static readonly string[] Parts =
        ["comparing", "files", "data", "regression", "visits", "tests", "models", "fitting", "targets", "running"];

    public static void Write(TextWriter writer, FitDocument document)
    {
        writer.Write(Part("opening"));
        writer.Write($"\n{"# ---- 1. From DoseGrain ".PadRight(120, '-')}\n\n");
        writer.Write($"study <- {StudyValues.Of(document)}\n\n");
        writer.Write("# Columns count from 1, and rows from 1 among those that are not empty.\n");
        writer.Write($"layout <- {LayoutValues.Of(document)}\n\n");
        writer.Write($"reported <- {new ReportedValues(document).All()}\n");
        foreach (string part in Parts)
        {
            writer.Write($"\n{Part(part)}");
        }
    }

    private static string Part(string name)
    {
        using var reader = new StreamReader(typeof(CheckScript).Assembly.GetManifestResourceStream($"check/{name}")!);
        return reader.ReadToEnd();
    }
}
