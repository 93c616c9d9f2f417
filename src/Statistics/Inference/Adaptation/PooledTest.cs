namespace DoseGrain.Statistics;

/// <summary>The multiple contrast test on all the data, against the multivariate t of a fixed design.</summary>
/// <param name="method">Its name, which says whether the design was indeed fixed.</param>
internal sealed class PooledTest(Scenario scenario, string method) : FinalTest(scenario)
{
    protected override bool RejectsFlatCurve() => Pooled.Rejects();

    protected override bool HasSignificant(int candidate) => Pooled.IsSignificant(candidate);

    protected override double AdjustedP(int candidate) => Pooled.PValue(Strength(candidate));

    protected override TestResult Complete(TestResult result) => result with
    {
        Method = method,
        CriticalValue = IsPossible ? Pooled.CriticalValue() : double.NaN,
        P = IsPossible ? Pooled.PValue(Pooled.MaxStatistic) : double.NaN,
    };
}
