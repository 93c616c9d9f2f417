using System.Text.RegularExpressions;

namespace DoseGrain.Studies.Data;

/// <summary>
/// The usual headers for each role of a column, in lower case and without punctuation, in order of preference.
/// </summary>
internal static partial class ColumnNames
{
    public static readonly string[] Dose = ["dose", "doses"];

    public static readonly string[] Response = ["response", "responses", "resp", "responder"];

    /// <summary>What else the response may be called where it is a count.</summary>
    public static readonly string[] Events = ["events", "nevents", "count", "counts"];

    public static readonly string[] GroupSize =
    [
        "n", "sampsize", "samplesize", "npatients", "npat", "nsubjects", "nsubj", "nobs", "numberofpatients",
        "numberofsubjects", "numberofparticipants", "patients", "subjects", "participants", "total", "count",
    ];

    /// <summary>What the number of patients with one outcome may be called.</summary>
    public static readonly string[] Frequency = [.. GroupSize.Except(["total"]), "freq", "frequency", "counts", "cnt"];

    /// <summary>
    /// A patient's body weight; but in a table with one row for each dose, more likely that row's weight in a fit.
    /// </summary>
    public static readonly string[] Weight = ["weight", "weights", "wt", "w"];

    public static readonly string[] Mean = ["mean", "lsmean", "lsmeans", "emmean", "average"];

    public static readonly string[] Estimate = ["estimate", "estimates", "est", "coef", "coefficient"];

    public static readonly string[] Sd = ["sd", "std", "stdev", "stddev", "standarddeviation", "stddeviation"];

    public static readonly string[] Se = ["se", "sem", "stderr", "stderror", "standarderror", "stderrormean"];

    /// <summary>Version 5 of SAS's transport format cuts names to eight letters.</summary>
    public static readonly string[] Responders = ["responders", "nresponders", "responde", "events", "successes"];

    /// <summary>Headers that name a patient beyond doubt.</summary>
    public static readonly string[] Subject =
    [
        "usubjid", "subjid", "subjectid", "subject", "subj", "subjectnumber", "subjectno", "subjno", "patientid",
        "patient", "patid", "pat", "patientnumber", "patientno", "patno", "participantid", "participant", "ptid",
        "ptno", "pid", "randno", "uniquesubjectidentifier",
        .. from who in (string[])["subject", "subj", "patient", "pat", "participant"]
           from what in (string[])["id", "identifier", "no", "nr", "num", "number", "code"]
           select who + what,
    ];

    /// <summary>Headers that may name a patient, or number the rows of the table or of a group.</summary>
    public static readonly string[] Label = ["id", "recordid", "animalid", "animal", "mouse", "rat"];

    /// <summary>Headers of sites and the like, within each of which patients may be numbered from 1 again.</summary>
    public static readonly string[] Site =
        ["siteid", "site", "centre", "center", "centreid", "centerid", "studyid", "study", "trial", "cohort", "stage"];

    /// <summary>Headers that say what was measured.</summary>
    public static readonly string[] Endpoint =
    [
        "paramcd", "param", "parameter", "endpoint", "testcd", "lbtestcd", "vstestcd", "qstestcd", "analyte",
        "variable", "measure", "imputation",
    ];

    /// <summary>Headers that say at which visit the outcome was measured.</summary>
    public static readonly string[] Visit =
    [
        "avisit", "avisitn", "visit", "visitnum", "visitn", "visitno", "visitnumber", "visitname", "visitid",
        "timepoint", "atpt", "atptn", "aperiod", "redcapeventname",
    ];

    public static readonly string[] Baseline = ["baseline", "base", "bl", "baseval", "baselinevalue"];

    /// <summary>Headers that may give the time of the measurement, or only the time of enrolment.</summary>
    public static readonly string[] Time =
        ["week", "weeks", "wk", "day", "days", "month", "months", "time", "hour", "hours", "period", "cycle"];

    /// <summary>Headers that may stand for a count's time at risk, even where the rows give no sign of that.</summary>
    public static readonly string[] Exposure =
    [
        "offset", "logexposure", "logtime", "exposuretime", "exposureyears", "expo", "followup", "followuptime",
        "futime", "persontime", "personyears", "patientyears", "pyears", "timeatrisk", "atrisk", "duration", "years",
        .. Time,
    ];

    /// <summary>Headers of columns that weight some rows down, or exclude them.</summary>
    public static readonly string[] RowWeighting = ["exclude", "excluded", "include", "included", "outlier", "weights"];

    public static readonly string[] Drug = ["drug", "compound", "agent", "substance", "curve"];

    public static readonly string[] Arm = ["trtp", "trta", "trt01p", "trt01a", "treatment", "trt", "arm", "regimen"];

    /// <summary>Facts about a patient or a fit, which are neither counts of patients nor further outcomes.</summary>
    public static readonly string[] Covariate =
    [
        "age", "sex", "gender", "race", "bodyweight", "bw", "height", "bmi", "base", "baseline", "year", "plate",
        "batch", "block", "cage", "fitted", "predicted", "pred", "true", "truth", "exposure", .. Site, .. Time,
    ];

    /// <summary>
    /// Headers of strata: rows that differ in such a column are different patients, and may be pooled.
    /// </summary>
    public static readonly string[] Stratum =
    [
        "stratum", "strata", "region", "country", "agegroup", "agegr1", "experiment", "run", "lab", "rep", "replicate",
        .. Covariate.Except(Time),
    ];

    /// <summary>A word for a number of patients within a longer header, as in "No. of cases".</summary>
    [GeneratedRegex(
        @"(?<!\p{L})(n|no|num|number|count|freq|cases|patients|pts|subjects|size)(?!\p{L})", RegexOptions.IgnoreCase)]
    public static partial Regex CountWord();

    /// <summary>A word for a time within a longer header, as in "Visit date" or ADaM's ADT and ADY.</summary>
    [GeneratedRegex(@"visit|date|week|month|time|day\z|\A(adt|adtm|ady)\z")]
    public static partial Regex TimeWord();

    /// <summary>A cell that names a visit, as "Week 4" and "Baseline" do.</summary>
    [GeneratedRegex(@"\A((visit|week|wk|day|month|cycle)\d+|baseline|screening|endof(treatment|study)|followup)\z")]
    public static partial Regex VisitName();

    /// <summary>A header that says that its numbers are percentages or rates.</summary>
    [GeneratedRegex(@"%|(?<!\p{L})(percent|percentage|pct|rate|proportion|cv)(?!\p{L})", RegexOptions.IgnoreCase)]
    public static partial Regex Percentage();

    /// <summary>As in "Lower 95% CL", "conf.low" or "LCL".</summary>
    [GeneratedRegex(@"\A\d*(ci|cl|conf|asymp)?\d*(lower|low|lo|lwr|lcl|lclm|lci|ll|lb)" + LimitEnding)]
    public static partial Regex LowerLimit();

    [GeneratedRegex(@"\A\d*(ci|cl|conf|asymp)?\d*(upper|high|hi|upr|ucl|uclm|uci|ul|ub)" + LimitEnding)]
    public static partial Regex UpperLimit();

    /// <summary>Both limits in one cell, as under "95% CI".</summary>
    [GeneratedRegex(@"\A\d*(ci|confidenceinterval|confidencelimits)\d*\z")]
    public static partial Regex Interval();

    /// <summary>A word for scatter within a longer header, as in "response_sd" or "SE of change".</summary>
    [GeneratedRegex(@"(?<!\p{L})(sd|se|sem|std|stdev|stddev|stderr|variance)(?!\p{L})", RegexOptions.IgnoreCase)]
    public static partial Regex Scatter();

    /// <summary>ADaM's flags for the patients and the records that belong to an analysis.</summary>
    [GeneratedRegex(@"\A(m?itt|fas|eff|saf|pprot|rand|anl\d\d)fl\z")]
    public static partial Regex AnalysisFlag();

    /// <summary>What R, pandas, SAS and Excel put in the place of an empty header, as they spell it.</summary>
    [GeneratedRegex(@"\A(|X|(X\.|\.\.\.|VAR|Column ?|Unnamed: )?\d+)\z")]
    public static partial Regex Placeholder();

    private const string LimitEnding = @"\d*(ci|cl|confidence)?(limit|bound)?(formean)?\d*\z";
}
