using static System.FormattableString;

namespace DoseGrain.Studies;

/// <summary>How to read a data file, from the study's key <c>data</c> or from the options of a command.</summary>
public sealed record DataOptions
{
    /// <summary>The header of the doses, where it is not <c>dose</c>.</summary>
    public string? DoseColumn { get; init; }

    /// <summary>
    /// The headers of the responses in the model's order, where they are not the responses' names. For a model with one
    /// response, several are replicates side by side.
    /// </summary>
    public IReadOnlyList<string> ResponseColumns { get; init; } = [];

    /// <summary>The header of the number of patients that a row stands for.</summary>
    public string? NColumn { get; init; }

    public string? MeanColumn { get; init; }

    /// <summary>The header of estimates from another analysis, where it is not <c>estimate</c>.</summary>
    public string? EstimateColumn { get; init; }

    /// <summary>The path of a file with the estimates' covariance matrix, under a header row.</summary>
    public string? CovarianceFile { get; init; }

    /// <summary>
    /// The covariance file's bytes, if it is not on disk. <see cref="CovarianceFile"/> is then only its name.
    /// </summary>
    public ReadOnlyMemory<byte>? CovarianceContent { get; init; }

    /// <summary>The residual standard deviation of one patient's outcome behind the estimates.</summary>
    public double? ResidualSd { get; init; }

    public string? SdColumn { get; init; }

    /// <summary>The header of the means' standard errors.</summary>
    public string? SeColumn { get; init; }

    /// <summary>The header of the means' lower confidence limits.</summary>
    public string? LowerColumn { get; init; }

    /// <summary>The header of the means' upper confidence limits.</summary>
    public string? UpperColumn { get; init; }

    /// <summary>The level of the confidence limits. By default the one in their header, or else 0.95.</summary>
    public double? Confidence { get; init; }

    public string? RespondersColumn { get; init; }

    /// <summary>The header of the patients' IDs. None may repeat, except from visit to visit.</summary>
    public string? SubjectColumn { get; init; }

    /// <summary>The header of the stage that enrolled each patient, counted from 0 or from 1.</summary>
    public string? StageColumn { get; init; }

    /// <summary>For a study with visits: the header of each row's visit, a time or a label such as Week 12.</summary>
    public string? VisitColumn { get; init; }

    /// <summary>For a study whose visits have a baseline: the header of each patient's baseline value.</summary>
    public string? BaselineColumn { get; init; }

    /// <summary>The header of each count's time at risk, where it is not <c>exposure</c>.</summary>
    public string? ExposureColumn { get; init; }

    /// <summary>
    /// The header of the natural logarithm of each count's time at risk, in place of the time itself.
    /// </summary>
    public string? OffsetColumn { get; init; }

    /// <summary>
    /// Cells that look missing and are values in their column: a factor's level such as NA for North America, or the
    /// empty cells of a binary outcome, which then mean no.
    /// </summary>
    public IReadOnlyList<RowFilter> NotMissing { get; init; } = [];

    /// <summary>Columns that mean nothing to the analysis, whatever they look like.</summary>
    public IReadOnlyList<string> IgnoredColumns { get; init; } = [];

    /// <summary>A row is kept if, in every column named here, it has one of the values given for that column.</summary>
    public IReadOnlyList<RowFilter> Where { get; init; } = [];

    /// <summary>The doses of arms that have names or codes.</summary>
    public IReadOnlyDictionary<string, double> Arms { get; init; } = new Dictionary<string, double>();

    /// <summary>For a study with arms: by a label of the data, the name of the arm that it means.</summary>
    public IReadOnlyDictionary<string, string> ArmNames { get; init; } = new Dictionary<string, string>();

    /// <summary>Further codes for a missing outcome, such as -99.</summary>
    public IReadOnlyList<string> MissingCodes { get; init; } = [];

    /// <summary>The sheet of a workbook or the data set of a transport file, where several hold data.</summary>
    public string? Sheet { get; init; }

    /// <summary>Whether 1,234 is a little over one. By default the file's other numbers decide.</summary>
    public bool? DecimalComma { get; init; }

    /// <summary>Each label of <see cref="Arms"/> and <see cref="ArmNames"/>, with its dose or its arm.</summary>
    internal IEnumerable<(string Label, string Target)> ArmTargets =>
        Arms.Select(arm => (arm.Key, Invariant($"{arm.Value}"))).Concat(ArmNames.Select(arm => (arm.Key, arm.Value)));

    internal bool NamesOutcome =>
        ResponseColumns.Count > 0 || (MeanColumn ?? RespondersColumn ?? EstimateColumn) is not null;

    internal bool NamesEstimates => (EstimateColumn ?? CovarianceFile) is not null;

    internal bool NamesScatter => (SdColumn ?? SeColumn ?? LowerColumn ?? UpperColumn) is not null;

    /// <summary>Each option that gives a column a role, with that column.</summary>
    internal IEnumerable<(string Option, string Header)> NamedColumns => Stated(
    [
        ("--dose-column", DoseColumn),
        .. Each("--response-column", ResponseColumns),
        ("--n-column", NColumn),
        ("--mean-column", MeanColumn),
        ("--estimate-column", EstimateColumn),
        ("--sd-column", SdColumn),
        ("--se-column", SeColumn),
        ("--lower-column", LowerColumn),
        ("--upper-column", UpperColumn),
        ("--responders-column", RespondersColumn),
        ("--subject-column", SubjectColumn),
        ("--stage-column", StageColumn),
        ("--visit-column", VisitColumn),
        ("--baseline-column", BaselineColumn),
        ("--exposure-column", ExposureColumn),
        ("--offset-column", OffsetColumn),
    ]);

    /// <summary>These options, and the defaults for whatever they leave open.</summary>
    /// <remarks>
    /// Filters are replaced column by column, and arms name by name. To name the outcome, the scatter or the time at
    /// risk in one way replaces the other ways too.
    /// </remarks>
    public DataOptions Over(DataOptions defaults)
    {
        DataOptions outcome = NamesOutcome ? this : defaults;
        DataOptions scatter = NamesScatter ? this : defaults;
        DataOptions exposure = (ExposureColumn ?? OffsetColumn) is null ? defaults : this;
        return new DataOptions
        {
            DoseColumn = DoseColumn ?? defaults.DoseColumn,
            ResponseColumns = outcome.ResponseColumns,
            MeanColumn = outcome.MeanColumn,
            EstimateColumn = outcome.EstimateColumn,
            CovarianceFile = CovarianceFile ?? defaults.CovarianceFile,
            CovarianceContent = CovarianceFile is null ? defaults.CovarianceContent : CovarianceContent,
            ResidualSd = ResidualSd ?? defaults.ResidualSd,
            RespondersColumn = outcome.RespondersColumn,
            NColumn = NColumn ?? defaults.NColumn,
            SdColumn = scatter.SdColumn,
            SeColumn = scatter.SeColumn,
            LowerColumn = scatter.LowerColumn,
            UpperColumn = scatter.UpperColumn,
            Confidence = Confidence ?? defaults.Confidence,
            SubjectColumn = SubjectColumn ?? defaults.SubjectColumn,
            StageColumn = StageColumn ?? defaults.StageColumn,
            VisitColumn = VisitColumn ?? defaults.VisitColumn,
            BaselineColumn = BaselineColumn ?? defaults.BaselineColumn,
            ExposureColumn = exposure.ExposureColumn,
            OffsetColumn = exposure.OffsetColumn,
            NotMissing = [.. defaults.NotMissing.Union(NotMissing)],
            IgnoredColumns = [.. defaults.IgnoredColumns.Union(IgnoredColumns)],
            Where = [.. defaults.Where.Where(old => !Where.Any(own => Same(own.Column, old.Column))), .. Where],
            Arms = defaults.Arms.Where(old => !MapsLabel(old.Key)).Concat(Arms).ToDictionary(),
            ArmNames = defaults.ArmNames.Where(old => !MapsLabel(old.Key)).Concat(ArmNames).ToDictionary(),
            MissingCodes = [.. defaults.MissingCodes.Union(MissingCodes)],
            Sheet = Sheet ?? defaults.Sheet,
            DecimalComma = DecimalComma ?? defaults.DecimalComma,
        };
    }

    /// <summary>These options as the arguments of <c>fit</c> and <c>interim</c>.</summary>
    public IEnumerable<string> ToArguments()
    {
        IEnumerable<(string Option, string Value)> others = Stated(
        [
            ("--confidence", Confidence is { } level ? Invariant($"{level}") : null),
            .. Each("--ignore-column", IgnoredColumns),
            .. Each("--where", Where.Select(filter => $"{filter.Column}={filter.Value}")),
            .. Each("--arm", ArmTargets.Select(arm => $"{arm.Label}={arm.Target}")),
            .. Each("--missing", MissingCodes),
            .. Each("--not-missing", NotMissing.Select(cell => $"{cell.Column}={cell.Value}")),
            ("--covariance", Path.GetFileName(CovarianceFile)),
            ("--residual-sd", ResidualSd is { } sd ? Invariant($"{sd}") : null),
            ("--sheet", Sheet),
            ("--decimal", DecimalComma switch { true => "comma", false => "point", null => null }),
        ]);
        return NamedColumns.Concat(others).SelectMany(pair => new[] { pair.Item1, pair.Item2 });
    }

    private bool MapsLabel(string label) => ArmTargets.Any(own => Same(own.Label, label));

    private static bool Same(string a, string b) => a.Equals(b, StringComparison.OrdinalIgnoreCase);

    private static IEnumerable<(string, string?)> Each(string option, IEnumerable<string> values) =>
        values.Select(value => (option, (string?)value));

    private static IEnumerable<(string, string)> Stated((string Option, string? Value)[] options) =>
        options.Where(pair => pair.Value is not null).Select(pair => (pair.Option, pair.Value!));
}
