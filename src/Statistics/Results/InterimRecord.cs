namespace DoseGrain.Statistics;

/// <summary>What an interim saw and decided, so that the final analysis can check that the rule was followed.</summary>
/// <param name="Stage">The stage that the interim chose, counted from 0.</param>
/// <param name="Cut">The data that the interim had.</param>
/// <param name="Doses">The doses of that stage. In a study with arms, they are the arms' keys.</param>
/// <param name="Patients">The new patients at each of those doses, in case the trial goes on.</param>
/// <param name="Stop">Whether a rule said to end the trial.</param>
public sealed record InterimRecord(
    int Stage,
    TrialData Cut,
    IReadOnlyList<double> Doses,
    IReadOnlyList<int> Patients,
    bool Stop);

/// <summary>How a finished trial compares with the record of one of its interims.</summary>
public sealed record InterimAudit
{
    /// <summary>The stage that the interim chose, counted from 0.</summary>
    public required int Stage { get; init; }

    /// <summary>The patients in the interim's data cut.</summary>
    public required int Enrolled { get; init; }

    /// <summary>Whether a rule said to end the trial.</summary>
    public required bool Stop { get; init; }

    /// <summary>Whether the study's rules give the recorded decision on the recorded data cut.</summary>
    public required bool Reproduced { get; init; }

    /// <summary>The patients enrolled after the cut and before the next one; null where the data do not say.</summary>
    public int? Later { get; init; }

    /// <summary>
    /// Those of them who were still randomised by the earlier stage's list. Where the data's stages do not show any,
    /// this is the least number that explains the allocation.
    /// </summary>
    public int? OnEarlierList { get; init; }

    /// <summary>Those of the others who are at other doses than the interim chose.</summary>
    public int? Misplaced { get; init; }

    /// <summary>Whether the trial went on to the next stage although a rule said to end it.</summary>
    public bool Overruled { get; init; }

    /// <summary>Whether the decision is the rule's and the allocation kept to it; null where that is unknown.</summary>
    public bool? Followed { get; init; }
}
