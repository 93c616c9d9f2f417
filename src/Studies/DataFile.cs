using System.Security.Cryptography;
using DoseGrain.Statistics;
using DoseGrain.Studies.Data;
using DoseGrain.Studies.Text;

namespace DoseGrain.Studies;

/// <summary>The patients of a CSV, TSV, Excel or SAS transport file.</summary>
/// <param name="Source">The path or name under which the file was read.</param>
/// <param name="Responses">The names of the model's responses, in the order of the means.</param>
/// <param name="Warnings">The reader's warnings. They name every row that gave no outcome to the fit.</param>
public sealed record DataFile(
    string Source,
    string Sha256,
    TrialData Data,
    IReadOnlyList<string> Responses,
    IReadOnlyList<string> Warnings)
{
    /// <summary>The file's name, without its folder.</summary>
    public string Name => Path.GetFileName(Source);

    /// <summary>The options with which the file was read.</summary>
    public DataOptions Options { get; init; } = new();

    /// <summary>How the file was read. Null only where the record was made by hand.</summary>
    public DataFileReading? Reading { get; init; }

    /// <summary>The SHA-256 hash of the file with the estimates' covariance, if there is one.</summary>
    public string? CovarianceSha256 { get; init; }

    /// <summary>Null unless the file gives each patient's own outcomes.</summary>
    internal IReadOnlyList<PatientValues>? Patients { get; init; }

    /// <summary>What another program needs to read the same file. Null where the record was made by hand.</summary>
    internal Lazy<ResolvedTable>? Resolved { get; init; }

    public int Enrolled => Data.Groups.Sum(group => group.Enrolled);

    /// <summary>The patients who have a dose and no outcome: not yet, or because they dropped out.</summary>
    /// <remarks>With visits, these are the patients without the last visit.</remarks>
    public int Pending => Data.Groups.Sum(group => group.Enrolled - group.Observed);

    /// <summary>Reads the file as the study's <c>data</c> says.</summary>
    /// <exception cref="InputException">The file cannot be read, or is ambiguous.</exception>
    public static DataFile Load(string path, Study study) => Load(path, study.Design, study.Data);

    /// <param name="scenario">Decides which columns are needed, and which values they may hold.</param>
    /// <exception cref="InputException">The file cannot be read, or is ambiguous.</exception>
    public static DataFile Load(string path, Scenario scenario, DataOptions? options = null) =>
        Parse(InputFile.Read(path, StudyLimits.DataBytes), path, scenario, options);

    /// <inheritdoc cref="Load(string, Study)"/>
    public static DataFile Parse(byte[] bytes, string source, Study study) =>
        Parse(bytes, source, study.Design, study.Data);

    /// <inheritdoc cref="Load(string, Scenario, DataOptions)"/>
    public static DataFile Parse(byte[] bytes, string source, Scenario scenario, DataOptions? options = null)
    {
        options ??= new DataOptions();
        var notes = new Notes(source);
        (Sheet sheet, Header header) = TableSearch.Find(bytes, new DataSpecification(scenario, options), notes);
        var table = new Table(sheet, header);
        Layout layout = header.Layout.Confirm(table);
        List<Row[]> rowsByPatient = layout is VisitLayout ? RowsByPatient.Gather(table, layout) : [];
        table.Covariates?.Check(layout);
        MixedRows.Check(table, layout);
        Percentages.Check(table, layout);
        HeaderNotes.Check(table, layout);
        SummarySections.Check(table, layout, sheet.Sections);
        var estimates = layout as EstimateLayout;
        if (options.ResidualSd is not null && estimates is null)
        {
            throw notes.Fault(
                0,
                $"--residual-sd is for estimates from another analysis, and the file was read as {layout.Meaning}.",
                "Leave it out, or name the estimates with --estimate-column.");
        }

        (TrialData data, PatientValues[]? patients) = layout switch
        {
            VisitLayout visits => new VisitReader(table, visits).Read(rowsByPatient),
            EstimateLayout supplied => (supplied.ReadAll(table), null),
            _ => PatientReader.ReadAll(table, layout),
        };
        if (new StudyDoses(table, layout).Check())
        {
            PlannedAllocation.Check(table, layout, data);
        }

        string hash = Convert.ToHexStringLower(SHA256.HashData(bytes));
        data = data with { MissingValuesAreReported = true };
        return new DataFile(source, hash, data, scenario.Model.Responses, notes.Warnings)
        {
            Options = options,
            Patients = patients,
            CovarianceSha256 = estimates?.Covariance?.Sha256,
            Reading = ReadingDescription.Of(table, layout),
            Resolved = new(() => new TableResolver(sheet, table, layout).Resolve(FileForm.Of(bytes, sheet))),
        };
    }
}
