namespace DoseGrain.Statistics;

/// <summary>The largest scenario that is accepted. Each limit lies well above real use.</summary>
public static class Limits
{
    public const int FormulaLength = 2_000;
    public const int FormulaNesting = 50;
    public const int Parameters = 40;
    public const int Responses = 10;
    public const int Levels = 10_001;

    /// <summary>Doses of one fixed design or stage, and levels that carry share bounds.</summary>
    public const int DesignDoses = 200;

    /// <summary>Distinct doses in real data.</summary>
    public const int DataDoses = 2_000;

    /// <summary>Distinct doses in data with covariates, or among estimates.</summary>
    public const int AdjustedDoses = 100;

    /// <summary>Numeric covariates, and the levels of factors beyond their first.</summary>
    public const int CovariateColumns = 200;
    public const int Visits = 30;
    public const int MixedModelColumns = 500;

    /// <summary>A simulated trial's patients times their measurements. A batch of trials holds all of them.</summary>
    public const int SimulatedMeasurements = 200_000;
    public const int Stages = 100;

    public const int Arms = 40;

    /// <summary>The allocation ratio of one arm.</summary>
    public const int Ratio = 1_000;
    public const int AccrualPeriods = 1_000;
    public const int ComparedDesigns = 100;
    public const int Candidates = 100;
    public const int Ranges = 6;

    /// <summary>Simple criteria in one compound, with each EDp counted.</summary>
    public const int CriterionParts = 100;
    public const int Patients = 100_000_000;

    /// <summary>The events that one patient may have.</summary>
    public const long Events = 1_000_000_000_000;
    public const long Trials = 100_000_000_000;
}
