using DoseGrain.Reports.Decisions;
using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Tables;
using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Reports;

/// <summary>A study's model fitted to a data file.</summary>
public sealed record FitDocument(Study Study, DataFile Data, FitResult Fit) : Document(Study)
{
    /// <summary>Fits the data, and checks the trial against the records of any interims.</summary>
    /// <exception cref="InputException">The study, the data and the records do not go together.</exception>
    public static FitDocument Of(
        Study study,
        DataFile data,
        IReadOnlyList<InterimFile> interims,
        IProgress<double>? progress,
        CancellationToken cancellation)
    {
        IReadOnlyList<string> changes = InterimFile.Check(interims, study, data);
        InterimRecord[] records = [.. interims.Select(file => file.Record)];
        FitResult fit =
            study.Located(null, () => Analysis.Fit(study.Design, data.Data, records, progress, cancellation));
        return new FitDocument(study, data, fit with { Warnings = [.. changes, .. fit.Warnings] });
    }

    internal Subject<FitResult> Subject => new(Study, null, Fit);

    internal override Passage Opening => DecisionSentences.Lead(Study.Design, Fit, FitSentences.Opening(this));

    internal override DataFile DataFile => Data;

    private protected override IEnumerable<string> ResultWarnings() => [.. Data.Warnings, .. Fit.Warnings];
}
