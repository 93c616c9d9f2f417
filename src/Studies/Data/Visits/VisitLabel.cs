using System.Text.RegularExpressions;

namespace DoseGrain.Studies.Data;

/// <summary>What a row's visit is to the analysis.</summary>
internal enum VisitKind
{
    /// <summary>One of the study's visits.</summary>
    Scheduled,

    Baseline,

    /// <summary>A visit before the baseline.</summary>
    Screening,

    /// <summary>A visit with no place in the schedule, such as "Unscheduled" or "End of treatment".</summary>
    Unscheduled,

    /// <summary>No visit took place: the value was carried forward or otherwise imputed.</summary>
    Imputed,

    /// <summary>A visit that the study lacks, or a label without a time.</summary>
    Unknown,
}

/// <summary>The meaning of a cell or a header that names a visit: a time, or a label such as "Week 12".</summary>
internal sealed partial record VisitLabel(VisitKind Kind)
{
    /// <summary>Covers times that were stored in single precision.</summary>
    private const double Rounding = 1e-6;

    private const string Units = "weeks?|wks?|w|days?|d|months?|mo|m|hours?|hrs?|h|years?|yrs?";
    private const string Amount = @"(?<time>[0-9]+([.,][0-9]+)?)";

    /// <summary>The place of a scheduled visit among the study's times.</summary>
    public int Index { get; private init; } = -1;

    /// <summary>The first letter of the label's unit of time, if it has one.</summary>
    public char? Unit { get; private init; }

    /// <summary>What the label says besides its time, its unit and the word "visit".</summary>
    public string Qualifier { get; private init; } = "";

    /// <summary>Whether the label holds a number.</summary>
    public bool HasTime { get; private init; }

    /// <param name="times">The study's.</param>
    public static VisitLabel Of(Cell cell, IReadOnlyList<double> times)
    {
        if (!double.IsNaN(cell.AsNumber))
        {
            return At(cell.AsNumber, times);
        }

        string text = cell.Text.Replace('\u2212', '-');
        VisitKind? named = cell.IsMissing || NamesUnscheduled().IsMatch(text) ? VisitKind.Unscheduled
            : NamesImputation().IsMatch(text) ? VisitKind.Imputed
            : NamesBaseline().IsMatch(text) ? VisitKind.Baseline
            : NamesScreening().IsMatch(text) ? VisitKind.Screening
            : null;
        return named is { } kind ? new VisitLabel(kind)
            : text.Any(char.IsAsciiDigit) ? ByTime(text, times)
            : new VisitLabel(NamesEnd().IsMatch(text) ? VisitKind.Unscheduled : VisitKind.Unknown);
    }

    /// <summary>Reads the time in a text, whatever its words are, as in the header "CHG_W12".</summary>
    public static VisitLabel ByTime(string text, IReadOnlyList<double> times)
    {
        // In "Visit 4 (Week 8)" the time is the number with a unit.
        IReadOnlyList<Match> found = UnitFirst().Matches(text) is { Count: > 0 } first ? first
            : UnitLast().Matches(text) is { Count: > 0 } last ? last
            : Bare().Matches(text) is [var only] ? [only]
            : [];
        VisitLabel[] readings = [.. found.Select(match => Reading(text, match, times))];
        return readings.Where(reading => reading.Kind == VisitKind.Scheduled).ToArray() switch
        {
            [var scheduled] => scheduled,
            [] when readings is [var other, ..] => other,
            _ => new VisitLabel(VisitKind.Unknown),
        };
    }

    /// <summary>ADaM's DTYPE and some labels name the method, as in LOCF, BOCF and WOCF.</summary>
    [GeneratedRegex(@"(?<!\p{L})([a-z]{1,2}ocf|mi)(?!\p{L})|imput|carried", RegexOptions.IgnoreCase)]
    public static partial Regex NamesImputation();

    private static VisitLabel Reading(string text, Match match, IReadOnlyList<double> times)
    {
        double time = new Cell(match.Groups["time"].Value.Replace(',', '.'), Typed: true).AsNumber;
        string rest = VisitWord().Replace(text.Remove(match.Index, match.Length), "");

        // "Week-2" may lie before the baseline or after it, so its hyphen tells it from "Week 2".
        return At(match.Groups["minus"].Success ? -time : time, times) with
        {
            Unit = match.Groups["unit"].Success ? char.ToLowerInvariant(match.Groups["unit"].Value[0]) : null,
            Qualifier = HeaderRow.Plain(rest) + match.Groups["hyphen"].Value,
        };
    }

    private static VisitLabel At(double time, IReadOnlyList<double> times)
    {
        int index = times.ToList().FindIndex(own => Math.Abs(own - time) <= Rounding * Math.Abs(own));
        VisitKind kind = index >= 0 ? VisitKind.Scheduled
            : time == 0 ? VisitKind.Baseline
            : time < 0 ? VisitKind.Screening
            : VisitKind.Unknown;
        return new VisitLabel(kind) { Index = index, HasTime = true };
    }

    [GeneratedRegex(
        $@"(?<!\p{{L}})(?<unit>{Units})((?<hyphen>-)|[\s_.:]*(?<minus>-)?){Amount}", RegexOptions.IgnoreCase)]
    private static partial Regex UnitFirst();

    [GeneratedRegex($@"(?<minus>(?<!\S)-)?{Amount}[\s_-]*(?<unit>{Units})(?!\p{{L}})", RegexOptions.IgnoreCase)]
    private static partial Regex UnitLast();

    [GeneratedRegex($@"(?<minus>(?<!\S)-)?{Amount}")]
    private static partial Regex Bare();

    [GeneratedRegex(@"(?<!\p{L})(visit|vis|v)(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex VisitWord();

    [GeneratedRegex(@"unsch|unplanned|retest|(?<!\p{L})uns(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex NamesUnscheduled();

    [GeneratedRegex(@"\A(?!.*(post|after|from)).*(base ?line|(?<!\p{L})bl(?!\p{L}))", RegexOptions.IgnoreCase)]
    private static partial Regex NamesBaseline();

    [GeneratedRegex(@"screen|run.?in(?!\p{L})|pre.?treat", RegexOptions.IgnoreCase)]
    private static partial Regex NamesScreening();

    /// <summary>Visits whose time differs from patient to patient, and ADaM's summaries over visits.</summary>
    [GeneratedRegex(
        @"end.?of|end.?point|early|withdraw|discontin|follow.?up|post.?baseline"
            + @"|(?<!\p{L})(eot|eos|et|last|final)(?!\p{L})",
        RegexOptions.IgnoreCase)]
    private static partial Regex NamesEnd();
}
