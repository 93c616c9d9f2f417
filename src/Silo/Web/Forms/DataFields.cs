using DoseGrain.Reports.Html;
using DoseGrain.Silo.Web.Editing;
using DoseGrain.Studies.Data;

namespace DoseGrain.Silo.Web.Forms;

/// <summary>What the form needs to know of the user's data file. The page holds it between two edits.</summary>
/// <param name="DoseColumn">The column that the doses are taken from, if one has been found.</param>
/// <param name="Arms">The study's arms or dose levels; empty where any dose in a range may be given.</param>
internal sealed record DataChoices(
    IReadOnlyList<string> Sheets, IReadOnlyList<FileColumn> Columns, string? DoseColumn, IReadOnlyList<string> Arms);

/// <summary>The form that writes the study's key <c>data</c>, from lists of the file's columns and values.</summary>
internal sealed class DataFields(StudyForm form, DataChoices file)
{
    /// <summary>The label of each key of <c>data</c>, and the command's option that means the same.</summary>
    private static readonly (string Key, string Option, string Label)[] Labels =
    [
        ("dose", "dose-column", "Dose or arm"),
        ("response", "response-column", "Outcome"),
        ("subject", "subject-column", "Patient ID"),
        ("stage", "stage-column", "Stage"),
        ("visit", "visit-column", "Visit"),
        ("baseline", "baseline-column", "Baseline"),
        ("exposure", "exposure-column", "Time at risk"),
        ("offset", "offset-column", "Log of time at risk"),
        ("n", "n-column", "Patients in the row"),
        ("mean", "mean-column", "Mean"),
        ("sd", "sd-column", "SD"),
        ("se", "se-column", "Standard error"),
        ("lower", "lower-column", "Lower limit"),
        ("upper", "upper-column", "Upper limit"),
        ("responders", "responders-column", "Responders"),
        ("estimate", "estimate-column", "Estimate"),
        ("confidence", "confidence", "Level of the limits"),
        ("where", "where", "Rows to keep"),
        ("arms", "arm", "Arms in the file"),
        ("ignore", "ignore-column", "Ignored columns"),
        ("missing", "missing", "Codes for missing"),
        ("notMissing", "not-missing", "Not missing"),
        ("sheet", "sheet", "Sheet"),
        ("decimal", "decimal", "Decimal mark"),
    ];

    private readonly ListFields lists = new(form);

    private StudyText Study => form.Study;

    private IEnumerable<Choice> Columns => file.Columns.Select(column => Choice.Of(column.Name));

    /// <returns>The label of the field that stands for an option of the command; null if none does.</returns>
    public static string? LabelOfOption(string option) => option switch
    {
        "covariance" => "Covariance file",
        "interim" => "Interim records",
        "residual-sd" => "Residual SD",
        _ => Labels.FirstOrDefault(each => each.Option == option).Label,
    };

    public Markup Render()
    {
        Markup fields = $"""
            {StudyForm.Section("Columns", MainColumns())}
            {StudyForm.Section("Filters", lists.Cells(Of("where"), file.Columns))}
            {StudyForm.Section(Of("arms").Label, Arms())}
            {StudyForm.Section("Adjustment", lists.Words(new("fit.covariates", "Covariates"), Columns))}
            <details data-key="groups"><summary>If each row is a dose group</summary>
            <div class="fields pairs">
            {Markup.Each(["n", "mean", "sd", "se", "responders", "estimate", "lower", "upper"], Column)}
            {form.Number(Of("confidence") with { Empty = "0.95" })}
            </div></details>
            <details data-key="cells"><summary>Missing values, ignored columns and decimals</summary>
            <div class="fields pairs">
            {lists.Words(Of("missing"), null)}
            {lists.Cells(Of("notMissing"), [.. file.Columns.Select(OnlyMissing)])}
            {lists.Words(Of("ignore"), Columns)}
            {form.Select(Of("decimal"), new("", "As the file shows"), new("point", "Point"), new("comma", "Comma"))}
            </div></details>
            """;
        form.Shows(Study.Entries(StudyKey.Root).Where(key => key.Last != "data"));
        return $"{OtherKeys.Render(form)}{fields}";
    }

    private static Field Of(string key) => new(new("data", key), Labels.First(each => each.Key == key).Label);

    private static bool Same(string a, string? b) => a.Equals(b, StringComparison.OrdinalIgnoreCase);

    private static FileColumn OnlyMissing(FileColumn column) =>
        column with { Values = [.. column.Values.Where(value => Cell.Of(value).IsMissing)] };

    private Markup MainColumns()
    {
        string[] visits = Study["visits"] is null ? [] : ["visit", "baseline"];
        string[] counts = Study.Word("response.type") == "count" ? ["exposure", "offset"] : [];
        Markup sheet = file.Sheets.Count > 1 || Study["data.sheet"] is not null
            ? form.Select(Of("sheet"), [new("", "The one with data"), .. file.Sheets.Select(Choice.Of)])
            : Markup.Empty;
        return $"{sheet}{Markup.Each(["dose", "response", "subject", "stage", .. visits, .. counts], Column)}";
    }

    private Markup Column(string key) => form.Select(Of(key), [new("", "By its usual name"), .. Columns]);

    /// <summary>A list of the study's arms for each label in the column of doses.</summary>
    private Markup Arms()
    {
        StudyKey arms = Of("arms").Key;
        string? header = Study.Word("data.dose") ?? file.DoseColumn;
        IEnumerable<string> inFile = file.Columns.FirstOrDefault(column => Same(column.Name, header))?.Values ?? [];
        string[] stated = [.. Study.Entries(arms).Select(key => key.Last)];
        string AsStated(string label) => stated.FirstOrDefault(key => Same(key, label), label);
        string[] labels = [.. inFile.Where(label => label != "").Select(AsStated).Union(stated)];
        return labels.Length == 0
            ? StudyForm.Note($"The labels of the column of doses appear here, each with the arm that it means.")
            : Markup.Each(labels, label => Arm(new Field(arms.Under(label), label) { Empty = "its dose" }));
    }

    private Markup Arm(Field label) => file.Arms.Count == 0
        ? form.Number(label)
        : form.Select(label, [new("", "As the label says"), .. file.Arms.Select(Choice.Of)]);
}
