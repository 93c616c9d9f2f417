namespace DoseGrain.Statistics;

public sealed partial record Scenario
{
    /// <summary>The direction in which a one-sided test looks: the benefit's, or else the candidates'.</summary>
    public Benefit TestedDirection() =>
        new CandidateEffects(this).Direction > 0 ? Statistics.Benefit.Higher : Statistics.Benefit.Lower;
}
