using DoseGrain.Statistics;

namespace DoseGrain.Studies.Stress;

/// <summary>The settings that restore the type I error under a departure.</summary>
internal static class Mends
{
    public const string AdjustStages = "fit.stages: adjusted";
    public const string VarianceByArm = "test.variance: byArm";
    public const string Calibrate = "test.method: calibrated";
    public const string NegativeBinomial = "response.size";

    /// <returns>Null where no setting helps, or where the study already has it or would refuse it.</returns>
    public static string? For(string departure, Scenario planned)
    {
        TestSettings test = planned.Test!;
        (string Setting, Scenario Mended)? mend = departure switch
        {
            // A combination test already compares the arms only within each stage.
            Departure.Drift when planned.AllocationFollowsData && test.Method == TestMethod.Combination => null,
            Departure.Drift when planned is { SharesCanDiffer: true, AdjustsStages: false } =>
                (AdjustStages, planned with { Fit = planned.Fit with { Stages = StageModel.Adjusted } }),
            Departure.Variance when test.Variance == TestVariance.Pooled =>
                (VarianceByArm, planned with { Test = test with { Variance = TestVariance.ByArm } }),
            Departure.Dispersion when planned.Response is CountResponse { Size: null } =>
                (NegativeBinomial, planned with { Response = new CountResponse(Size: 1) }),

            // A calibration assumes equal variances, normal errors and no drift, and so mends none of those.
            Departure.Drift or Departure.Variance or Departure.Errors or Departure.Dispersion => null,
            _ when test.Method == TestMethod.Pooled && CanBeCalibrated(planned) =>
                (Calibrate, planned with { Test = test with { Method = TestMethod.Calibrated } }),
            _ => null,
        };
        return mend is var (setting, mended) && IsValid(mended) ? setting : null;
    }

    private static bool CanBeCalibrated(Scenario planned) =>
        planned.AllocationFollowsData || planned is { Arms.Count: > 0, Response: not NormalResponse };

    private static bool IsValid(Scenario scenario)
    {
        try
        {
            _ = scenario.Validate();
            return true;
        }
        catch (InvalidScenarioException)
        {
            return false;
        }
    }
}
