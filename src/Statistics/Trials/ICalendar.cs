namespace DoseGrain.Statistics;

/// <summary>Enrols a protocol's stages over time, and lets their outcomes in when they are due.</summary>
internal interface ICalendar
{
    /// <summary>Enrols a trial's next stage, and takes the trial on to the interim or stage after it.</summary>
    /// <param name="weights">The stage's shares, from which its <paramref name="patients"/> were rounded.</param>
    void Enrol(SimulatedTrial trial, DesignMeasure weights, DesignMeasure patients);

    /// <summary>Follows the patients of a trial that has stopped to their outcomes.</summary>
    void FollowUp(SimulatedTrial trial);
}
