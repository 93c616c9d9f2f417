using DoseGrain.Statistics;
using DoseGrain.Studies.Building;
using DoseGrain.Studies.Data;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Grammar;

/// <summary>The key <c>data</c>. It says how a data file is read, and is no part of any scenario.</summary>
internal static class DataGrammar
{
    /// <summary>A cell's content. It is kept as text, but the schema lets editors accept a number too.</summary>
    private static readonly Shape CellValue = new EitherShape(_ => true, Values.Word, Values.Number);

    private static readonly Shape CellValues =
        new EitherShape(node => node is Sequence, new ListShape(CellValue, "[a, b]"), CellValue);

    /// <summary>
    /// Text that has a letter is the name of one of the study's arms, unless it is a number like 1e3.
    /// </summary>
    private static readonly Shape DoseOrArm = new EitherShape(
        node => node is Scalar { Text: var text } && text.Any(char.IsLetter) && double.IsNaN(Cell.Of(text).AsNumber),
        Values.Word,
        Values.Number);

    public static Key Key { get; } = new(
        "data",
        new Section(
            new Key("dose", Values.Word, "The header of the doses"),
            new Key("response", Values.Words, "The header of the outcomes, or one for each response or replicate"),
            new Key("n", Values.Word, "The header of the number of patients in a row"),
            new Key("mean", Values.Word, "The header of the groups' means"),
            new Key("estimate", Values.Word, "The header of estimates from another analysis"),
            new Key("sd", Values.Word, "The header of the groups' standard deviations"),
            new Key("se", Values.Word, "The header of the means' standard errors"),
            new Key("lower", Values.Word, "The header of the means' lower confidence limits"),
            new Key("upper", Values.Word, "The header of the means' upper confidence limits"),
            new Key("confidence", Values.Number, "The level of those limits, such as 0.9"),
            new Key("responders", Values.Word, "The header of the groups' numbers of responders"),
            new Key("subject", Values.Word, "The header of the patients' IDs"),
            new Key("stage", Values.Word, "The header of the stage that enrolled each patient, from 0 or from 1"),
            new Key("visit", Values.Word, "The header of the visits: their times, or labels such as Week 12"),
            new Key("baseline", Values.Word, "The header of each patient's value before treatment"),
            new Key("exposure", Values.Word, "The header of each count's time at risk"),
            new Key("offset", Values.Word, "The header of the natural logarithm of each count's time at risk"),
            new Key("ignore", Values.Words, "Columns that mean nothing to the analysis"),
            new Key("where", new NamedShape(CellValues, "{AVISIT: Week 12}"), "Only the rows with these values"),
            new Key("arms", new NamedShape(DoseOrArm, "{Control: 0, Low: 10}"), "The dose or the arm of each label"),
            new Key("missing", CellValues, "Further codes for a missing outcome"),
            new Key("notMissing", new NamedShape(CellValues, "{REGION: NA}"), "Cells that look missing and are values"),
            new Key("sheet", Values.Word, "The sheet of a workbook, or the data set of a transport file"),
            new Key("decimal", new TextShape(["point", "comma"]), "The decimal mark")),
        "How fit and interim read the data file");

    /// <param name="study">A whole study that the grammar has read.</param>
    public static DataOptions Options(Mapping study) => study.Build(Key.Name, Build) ?? new DataOptions();

    private static DataOptions Build(Mapping node) => new()
    {
        DoseColumn = node["dose"]?.AsText(),
        ResponseColumns = node["response"]?.AsWords() ?? [],
        NColumn = node["n"]?.AsText(),
        MeanColumn = node["mean"]?.AsText(),
        EstimateColumn = node["estimate"]?.AsText(),
        SdColumn = node["sd"]?.AsText(),
        SeColumn = node["se"]?.AsText(),
        LowerColumn = node["lower"]?.AsText(),
        UpperColumn = node["upper"]?.AsText(),
        Confidence = Level(node["confidence"]?.AsNumber()),
        RespondersColumn = node["responders"]?.AsText(),
        SubjectColumn = node["subject"]?.AsText(),
        StageColumn = node["stage"]?.AsText(),
        VisitColumn = node["visit"]?.AsText(),
        BaselineColumn = node["baseline"]?.AsText(),
        ExposureColumn = node["exposure"]?.AsText(),
        OffsetColumn = node["offset"]?.AsText(),
        NotMissing = [.. Entries(node["notMissing"]).SelectMany(entry => Cells("notMissing", entry))],
        IgnoredColumns = node["ignore"]?.AsWords() ?? [],
        Where = [.. Entries(node["where"]).SelectMany(entry => Cells("where", entry))],
        Arms = Entries(node["arms"]).Where(IsDose).ToDictionary(entry => entry.Key, entry => entry.Value.AsNumber()),
        ArmNames = Entries(node["arms"]).Where(entry => !IsDose(entry)).ToDictionary(
            entry => entry.Key, entry => entry.Value.AsText()),
        MissingCodes = node["missing"]?.AsWords() ?? [],
        Sheet = node["sheet"]?.AsText(),
        DecimalComma = node["decimal"] is { } mark ? mark.AsText() == "comma" : null,
    };

    private static bool IsDose(Entry entry) => entry.Value is Scalar { Number: not null };

    private static IReadOnlyList<Entry> Entries(Node? node) => (node as Mapping)?.Entries ?? [];

    private static IEnumerable<RowFilter> Cells(string key, Entry entry) => entry.Value.Items.Count > 0
        ? entry.Value.AsWords().Select(value => new RowFilter(entry.Key, value))
        : throw new InvalidScenarioException($"{key}.{entry.Key}", "The list is empty.", "Give a value to keep.");

    private static double? Level(double? level) => level is null or (> 0 and < 1)
        ? level
        : throw new InvalidScenarioException("confidence", "This is no confidence level.", "Write 90% as 0.9.");
}
