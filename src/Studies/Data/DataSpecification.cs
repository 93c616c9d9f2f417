using DoseGrain.Statistics;
using static System.FormattableString;

namespace DoseGrain.Studies.Data;

/// <summary>The outcomes that a study needs from a data file, and the user's options on how to read it.</summary>
internal sealed class DataSpecification
{
    private readonly Dictionary<string, double> arms = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<double, double> codedArms = [];

    /// <exception cref="InputException">The options contradict the study or each other.</exception>
    public DataSpecification(Scenario scenario, DataOptions options)
    {
        Scenario = scenario;
        Options = options;
        Responses = scenario.Model.Responses is [var only]
            ? [[only, .. ColumnNames.Response, .. Counts ? ColumnNames.Events : []]]
            : [.. scenario.Model.Responses.Select(name => new[] { name })];
        if ((ContradictionOfVisits() ?? Contradiction()) is { } contradiction)
        {
            throw new InputException(contradiction);
        }

        Arms = scenario.Arms.Count > 0 ? new StudyArms(scenario.TrialArms) : null;
        foreach ((string name, string target) in options.ArmTargets)
        {
            double dose = Arms?.Meant(name, target).Key ?? (options.Arms.TryGetValue(name, out double stated)
                ? stated
                : throw new InputException(
                    $"--arm needs NAME=DOSE, as in Low=2.5, not {Suggestion.Quote($"{name}={target}")}."));
            Cell cell = Cell.Of(name);
            double code = cell.AsNumber;
            if (!arms.TryAdd(cell.Text, dose) || (!double.IsNaN(code) && !codedArms.TryAdd(code, dose)))
            {
                throw new InputException($"The arm {Suggestion.Quote(name)} is given twice. Keep one of the two.");
            }
        }
    }

    public Scenario Scenario { get; }

    public DataOptions Options { get; }

    /// <summary>Null for a study with doses. With arms, the "doses" that are read are the arms' keys.</summary>
    public StudyArms? Arms { get; }

    public bool Binary => Scenario.Response.Terms.Values == OutcomeValues.YesOrNo;

    public bool Counts => Scenario.Response.Terms.Values == OutcomeValues.Count;

    /// <summary>Whether a patient without an outcome counts as a non-responder.</summary>
    public bool ImputesNonResponse => Binary && Scenario.Fit.Missing == MissingOutcomes.NonResponder;

    /// <summary>For each of the model's responses, the headers that stand for it by default, the best first.</summary>
    public string[][] Responses { get; }

    /// <summary>
    /// Whether --arm gives a dose to a numeric code. Any other bare number could then be a code too, and is refused.
    /// </summary>
    public bool HasCodedArms => codedArms.Count > 0;

    /// <returns>Null unless the cell names one of the user's arms.</returns>
    public double? ArmDose(Cell cell) =>
        arms.TryGetValue(cell.Text, out double dose) || (HasCodedArms && codedArms.TryGetValue(cell.AsNumber, out dose))
            ? dose
            : Arms?.Named(cell)?.Key;

    /// <summary>A dose that was read, for a message: "dose 10", or "arm 'Low'".</summary>
    public string Describe(double dose) =>
        Arms is null ? Invariant($"dose {dose}") : $"arm {Suggestion.Quote(Arms.NameOf(dose))}";

    public bool IsDose(Cell cell) => DoseLabel.Parse(cell) is not null || ArmDose(cell) is not null;

    /// <summary>A sentence on the layouts that the study accepts, for an error message.</summary>
    public string Describe()
    {
        if (Scenario.Visits is { } visits)
        {
            string baseline = visits.Baseline ? "baseline, " : "";
            return visits.Times.Count == 1
                ? $"The study needs one row per patient (dose, {baseline}response)."
                : $"The study has visits, and needs one row per patient and visit (subject, dose, visit, {baseline}"
                    + "response), or one per patient with a column for each visit.";
        }

        string patients = $"one row per patient (dose, {string.Join(", ", Responses.Select(names => names[0]))})";
        string groups = Counts
            ? ", with a column exposure where that differs"
            : $" or one per dose group (dose, n, {(Binary ? "responders" : "mean, sd")})";
        return $"The study needs {patients}{(Responses.Length == 1 ? groups : "")}.";
    }

    private string? ContradictionOfVisits() => (Scenario.Visits, Options) switch
    {
        (null, { VisitColumn: not null } or { BaselineColumn: not null }) =>
            "A column of visits or baselines is named, but the study has no visits. Give it their times, as in "
                + "visits: {times: [4, 8, 12], baseline: true}. To fit one visit alone, keep its rows with --where.",
        (null, _) or (_, { NamesEstimates: true }) => null,
        ({ Baseline: false }, { BaselineColumn: not null }) =>
            "A column of baselines is named, but the study's visits have no baseline. Set visits.baseline to true.",
        (_, { NamesScatter: true } or { MeanColumn: not null } or { NColumn: not null }) =>
            "The study has visits, which group summaries do not give. Give each patient's outcomes, or estimates with "
                + "their covariance.",
        ({ Times.Count: var visits }, { ResponseColumns.Count: > 1 and var named }) when named != visits =>
            Invariant($"{named} columns of outcomes are named, and the study has {visits} in visits.times. Give ")
                + "--response-column once, or once for each visit in order.",
        (_, { ResponseColumns.Count: > 1, VisitColumn: not null }) =>
            "The visits are named twice. Keep --visit-column for a row for each visit, or one --response-column for "
                + "each visit.",
        _ => null,
    };

    private string? Contradiction()
    {
        DataOptions o = Options;
        bool means = !o.NamesEstimates && (o.MeanColumn is not null || o.NamesScatter);
        int scatters = new[] { o.SdColumn, o.SeColumn, o.LowerColumn ?? o.UpperColumn }.Count(name => name is not null);
        string responses = string.Join(", ", Scenario.Model.Responses);
        return Responses.Length switch
        {
            > 1 when o.ResponseColumns.Count > 0 && o.ResponseColumns.Count != Responses.Length =>
                $"Give --response-column once for each of the model's responses, in order: {responses}.",
            > 1 when o.NamesEstimates => "Estimates by dose are of one response, and the model has several.",
            _ when o.NamesEstimates
                && (o.SdColumn ?? o.LowerColumn ?? o.UpperColumn ?? o.RespondersColumn) is not null =>
                "Estimates go with --covariance or --se-column, and with no other column of group summaries.",
            > 1 when means || o.RespondersColumn is not null =>
                "Group summaries do not give the correlation of several responses. Give one row per patient.",
            _ when Counts && means =>
                "The study's outcome is a count, which a group's mean and scatter do not give. Give each patient's.",
            _ when !Counts && (o.ExposureColumn ?? o.OffsetColumn) is not null =>
                "An exposure is named, but the study's outcome is no count. Add response: {type: count}.",
            _ when o is { ExposureColumn: not null, OffsetColumn: not null } =>
                "The time at risk is named twice. Keep --exposure-column for times, or --offset-column for logarithms.",
            _ when Binary && means =>
                "The study's outcome is binary, so groups have no mean or scatter to name. Use --responders-column.",
            _ when !Binary && o.RespondersColumn is not null =>
                "Responders are named, but the study's outcome is not binary. Add response: {type: binary}.",
            _ when o.ResponseColumns.Count > 0 && (o.MeanColumn ?? o.RespondersColumn) is not null =>
                "The outcomes are named twice. Keep --response-column for patients, or the other for dose groups.",
            _ when scatters > 1 =>
                "The scatter is named twice. Keep one of --sd-column, --se-column and the confidence limits.",
            _ when o.Confidence is not (null or (> 0 and < 1)) =>
                "--confidence must lie between 0 and 1. Write 90% as 0.9.",
            _ when o.Arms.Values.Any(double.IsNaN) => "An arm's dose is not a number.",
            _ => null,
        };
    }
}
