namespace DoseGrain.Statistics;

/// <summary>The direction in which a change of the response helps the patient.</summary>
public enum Benefit
{
    Higher,

    Lower,
}
